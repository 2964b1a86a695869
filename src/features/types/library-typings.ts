import type * as t from '@babel/types'
import { collectDiagnostics } from '../../diagnostics/diagnostic'
import { ProjectError } from '../../diagnostics/failure'
import type { Source } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { editText } from '../../emit/rewrite'
import type { Binding } from '../../modules'
import { isSidecarSpecifier, outlineOf, PACKAGE_NAME, parseModule, spanOf, specifierIn } from '../../outline'
import {
  ancestorsOf,
  type Context,
  isGenerated,
  isTypeScript,
  isTypesOnly,
  isWithin,
  listFolder,
  listSourceFiles,
  pathInProject,
  type Project,
  withBuild,
  withOutputExtension,
} from '../../project'
import { type Barrel, findBarrels, findOwnFile } from './barrel'
import { environmentFileOf, GENERATED_MARK } from './generated-files'
import { redirectInferredTypes } from './inferred-types'
import type { Typings } from './typings'
import { printExports } from './print-exports'
import { aliased, docComment, isInFile, lazyType, TypingsFile } from './typings-file'

/** The files in `tsc --declaration`'s output that need mending, for the one configuration that is shipped. */
export function libraryTypingsOf(project: Project, outFolder: string): Typings {
  const context = withBuild(project.context, { prefersTypes: true })
  const { disk } = context
  const refusal = (fault: string): ProjectError =>
    new ProjectError(
      `${quote(pathInProject(project, outFolder))} ${fault}: run \`tsc --declaration\` first, and name the folder that it writes to`,
    )
  if (!listFolder(disk, outFolder)) throw refusal('is not a folder')
  const sources = listSourceFiles(project).filter((file) => !isWithin(disk, outFolder, file))
  const checked = findBarrels(project, context, sources)
  const { barrels, tsconfig } = checked

  const emittedFor = (base: string, file: string): string =>
    disk.path.join(
      outFolder,
      withOutputExtension(disk.path.relative(base, file)).replace(/\.([cm]?)js$/, '.d.$1ts'),
    )
  const readEmitted = (base: string, file: string): string | undefined =>
    isWithin(disk, base, file) ? disk.read(emittedFor(base, file)) : undefined
  // tsc's `rootDir` may come from a flag or from its inputs, so take the folder that explains most of its output.
  const rootDir =
    tsconfig?.options.rootDir && disk.path.resolve(tsconfig.file, '..', tsconfig.options.rootDir)
  const bases = [...(rootDir ? [rootDir] : []), ...ancestorsOf(disk, project.root.folder)]
  const [best] = bases
    .map((base) => ({ base, count: sources.filter((file) => readEmitted(base, file) !== undefined).length }))
    .sort((left, right) => right.count - left.count)
  if (!best?.count) throw refusal('has no declarations for this project')

  const { diagnostics, report } = collectDiagnostics()
  checked.diagnostics.forEach(report)
  const files = new Map<string, string | undefined>()
  // The barrels are about to say it all, and for this build alone.
  for (const origin of [...sources, environmentFileOf(project, 'source')].filter(
    (each) => isGenerated(each) && !isTypesOnly(each),
  )) {
    const types = emittedFor(best.base, origin)
    const code = types.replace(/\.d\.([cm]?)ts$/, '.$1js')
    for (const file of [types, code, `${types}.map`, `${code}.map`]) files.set(file, undefined)
  }
  for (const origin of new Set([...sources, ...barrels.keys()])) {
    const file = emittedFor(best.base, origin)
    const before = isTypesOnly(origin) || isGenerated(origin) ? undefined : readEmitted(best.base, origin)
    if (before === undefined) continue
    const emitted = { file, text: withoutAppendix(before) }
    const text = redirectInferredTypes({ ...checked, origin }, emitted, report)
    const barrel = barrels.get(origin)
    const program = barrel && parseModule({ file, text }, report)?.program
    files.set(file, program ? mendDeclarations(context, barrel, { file, text }, program) : text)
    const modules = [...(barrel?.stars ?? []), ...(barrel?.named ?? []).map(({ target }) => target)]
    const missing = modules
      .map((each) => ('module' in each ? findOwnFile(context, each.module) : undefined))
      .find(
        (each) =>
          each && isTypeScript(each) && !isTypesOnly(each) && readEmitted(best.base, each) === undefined,
      )
    if (missing)
      throw new ProjectError(
        `${quote(pathInProject(project, outFolder))} has no declarations for ${quote(pathInProject(project, missing))}. Bundled declarations cannot be mended: run \`moddef types --sidecars\`, build again, and leave --declarations out`,
      )
    // tsc does not copy a module that is only a declaration file.
    for (const { module } of barrel?.expansion.scope.allItems ?? []) {
      if (module.kind === 'file' && isTypesOnly(module.path) && isWithin(disk, best.base, module.path))
        files.set(emittedFor(best.base, module.path), disk.read(module.path) ?? '')
    }
  }
  return { files, diagnostics }
}

const APPENDIX_MARK = `// ${GENERATED_MARK}: what the macro declares.`

/** Takes off what an earlier run added, so that mending twice changes nothing. */
function withoutAppendix(text: string): string {
  const start = text.indexOf(APPENDIX_MARK)
  return start < 0 ? text : text.slice(0, start) + mapLinkOf(text)
}

const mapLinkOf = (text: string): string => /^\/\/# sourceMappingURL=.*\s*$(?![^])/m.exec(text)?.[0] ?? ''

/** Makes the declaration file that `tsc` emitted for a barrel say what the compiled barrel does. */
function mendDeclarations(context: Context, barrel: Barrel, emitted: Source, program: t.Program): string {
  // A declaration map counts lines, so none moves, and editors look for the link to it at the very end.
  const mapLink = mapLinkOf(emitted.text)
  const text = editText(emitted.text.slice(0, emitted.text.length - mapLink.length))
  for (const node of program.body.filter(isTraceOfMacro)) {
    const { start, end } = spanOf(emitted, node)
    text.remove(start, end)
  }
  const kept = text.toString().replace(/(?<=[^\n])$/, '\n')

  const folder = context.disk.path.dirname(barrel.file)
  const typings = new TypingsFile(context, folder, undefined, { isPublished: true })
  const { locals } = outlineOf(emitted, program)
  const mentioned = new Set(kept.match(/[\p{ID_Continue}$]+/gu))
  const needed = barrel.bound.filter(({ name }) => mentioned.has(name) && !locals.has(name))
  const statements = [
    ...needed.map((binding) => printLocal(typings, binding)),
    ...printExports(typings, barrel.stars, barrel.named),
  ]
  // Without `export {}` a declaration file exports every name in it.
  const lines = [...typings.preamble, ...statements, 'export {}'].map((line) =>
    line.endsWith('\n}') ? line : `${line};`,
  )
  return `${kept}${APPENDIX_MARK}\n${lines.join('\n')}\n${mapLink}`
}

function isTraceOfMacro(node: t.Statement): boolean {
  const specifier = specifierIn(node)
  return specifier !== undefined && (specifier === PACKAGE_NAME || isSidecarSpecifier(specifier))
}

function printLocal(typings: TypingsFile, { name, target, declaration }: Binding): string {
  const attributes = declaration?.attributes
  if (target.kind === 'local') return `declare const ${name}: unknown`
  if (!isInFile(target)) return `import ${name} = ${typings.entityOf(target, attributes)}`
  const from = typings.specifierOf(target.module)
  if (target.kind === 'lazy') return `${docComment(attributes)}declare const ${name}: ${lazyType(from)}`
  return target.kind === 'member'
    ? `import { ${aliased(target.name, name)} } from ${from}`
    : `import * as ${name} from ${from}`
}
