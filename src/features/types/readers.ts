import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { startOf } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { editText, type Rewrite } from '../../emit/rewrite'
import { continuesLine, placeAfter, styleOf } from '../../emit/text-style'
import { type Outline, readOutline, spanOf } from '../../outline'
import {
  type Context,
  DEPENDENCY_FIELDS,
  type Disk,
  type ExtensionStyle,
  findOwningTsconfig,
  findWorkspace,
  isTestFile,
  isTypeScript,
  isWithin,
  listDependencies,
  listFolder,
  listImporters,
  type Project,
  readManifest,
  readText,
  withOutputExtension,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { isRecord } from '../../support/text'
import type { CheckedProject } from './barrel'

// moddef-env.ts serves only the program that includes it. Any other reader of a barrel needs a sidecar.

/** Why programs other than the package's own read its barrels, if any do. */
export const findOtherReader = (project: Project): string | undefined =>
  getOrCreate(readersOn(project.context.disk), project.folder, () => searchReaders(project))

const readersOn = memoize((_: Disk) => new Map<string, string | undefined>())

function searchReaders(project: Project): string | undefined {
  const { context, folder, manifest, name } = project
  const { disk } = context
  const files = listImporters(project)
  const typed = files.filter(
    (file) => isTypeScript(file) && !/\.d\.[cm]?ts$/.test(file) && isWithin(disk, project.root.folder, file),
  )
  const sample = project.root.file ?? typed[0] ?? files[0] ?? folder
  const tsconfig = findOwningTsconfig(disk, sample)
  // A tsconfig above the package may be for other files.
  const { declaration, composite, noEmit } = (tsconfig?.includes(sample) && tsconfig.options) || {}
  const fields = [manifest, isRecord(manifest.publishConfig) ? manifest.publishConfig : {}]
  const published = JSON.stringify(
    fields.map(({ types, typings, exports: map, main, module }) => [types, typings, map, main, module]),
  )
  const configs = [...(listFolder(disk, folder)?.files ?? [])].filter(([each]) =>
    /\.config\.[cm]?[jt]s$/.test(each),
  )
  const bundlesTypes = [
    JSON.stringify(manifest.scripts),
    ...configs.map(([, file]) => readText(disk, file)),
  ].some((text) =>
    /--dts\b|--declaration\b|\b(dts|experimentalDts|declaration)\s*(:\s*(?!\s|false)|\()/.test(text ?? ''),
  )
  const namesTypes =
    /\.[cm]?tsx?"|"types":/.test(published) || (manifest.private !== true && /"\w|"\./.test(published))
  if (((declaration || composite) && !noEmit) || bundlesTypes || (typed.length > 0 && namesTypes))
    return 'the package publishes types'

  const members = [...(findWorkspace(disk, folder)?.packages ?? [])].filter(([, each]) => each !== folder)
  const dependent = members.find(([, each]) => {
    const other = findOwningTsconfig(disk, disk.path.join(each, 'src', 'index.ts'))
    const isReferenced = other?.references.some((file) => disk.path.dirname(file) === folder)
    const isAliased = other?.mapSpecifier(name, each).some((path) => isWithin(disk, folder, path))
    const isListed = listDependencies(readManifest(disk, each)?.fields ?? {}, DEPENDENCY_FIELDS).includes(
      name,
    )
    return (
      isReferenced ||
      isAliased ||
      (isListed && (typed.length > 0 || (other !== undefined && isWithin(disk, each, other.file))))
    )
  })
  if (dependent) return `${quote(dependent[0])} depends on this package`
  const readsTypes = (file: string): boolean =>
    file.endsWith('.vue') && /\bdefine(Props|Emits|Model)\s*</.test(readText(disk, file) ?? '')
  return files.some(readsTypes) ? "Vue's compiler reads this package's types" : undefined
}

/** Whether a file is a barrel that other readers cannot see through. */
export function lacksSidecar(project: Project, { source, macro }: Outline): boolean {
  return (
    macro.templates.length > 0 &&
    macro.sidecars.length === 0 &&
    isWithin(project.context.disk, project.root.folder, source.file) &&
    !isTestFile(project, source.file) &&
    findOtherReader(project) !== undefined &&
    // That command mends what tsc emits.
    !/moddef types[^&|;]*--declarations/.test(JSON.stringify(project.manifest.scripts ?? ''))
  )
}

export function explainMissingSidecar(project: Project, { source, macro }: Outline): Diagnostic {
  const message = `${findOtherReader(project)}, and other programs see nothing of a barrel without a sidecar`
  const help = 'run `moddef types --sidecars`, which adds a line to each barrel'
  const span = macro.templates[0] ? spanOf(source, macro.templates[0].expression.tag) : startOf(source)
  return { ...warning('untyped-module', message, span, { help }), subject: `sidecars of ${project.folder}` }
}

/** What even a sidecar does not show to others. */
export function adviseOnReaders({ project, barrels }: CheckedProject): Diagnostic[] {
  return [...barrels.values()].flatMap(({ expansion, named, visible }) => {
    const { outline } = expansion.scope
    if (lacksSidecar(project, outline)) return explainMissingSidecar(project, outline)
    if (outline.macro.sidecars.length === 0 || !findOtherReader(project)?.includes('publishes')) return []
    const help =
      'write that `import` or `export` by hand, or run `moddef types --declarations` on what tsc emits'
    const unseen = [
      ...named.filter(({ name }) => name === 'default'),
      ...visible.filter(({ name }) => expansion.uses.names.get(name)?.isTypeName),
    ]
    return unseen.map(({ name, span }) =>
      warning(
        'untyped-module',
        `a sidecar cannot show ${quote(name)} to those who read this file's published types`,
        span,
        { help },
      ),
    )
  })
}

/** A barrel's text with the line that asks for a sidecar, after its imports. `extension` is how the project writes them. */
export function addSidecarLine(context: Context, file: string, extension: ExtensionStyle = 'none'): Rewrite {
  const { source, macro } = readOutline(context, file)
  const { text } = source
  const first = macro.templates[0]?.statement.start ?? Infinity
  const anchor =
    macro.program?.body.findLast((node) => node.type === 'ImportDeclaration' && (node.start ?? 0) < first) ??
    macro.imports[0]
  const [, mark = "'", semicolon = ''] = /moddef\.macro(['"])(;?)/.exec(text) ?? []
  const [, stem, format = ''] = /([^/\\]+)\.([cm]?)[jt]sx?$/.exec(file) ?? []
  const own = `./${stem}.moddef.${format}ts`
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } =
    findOwningTsconfig(context.disk, file)?.options ?? {}
  const specifier =
    extension === 'none' && !format
      ? own.slice(0, -3)
      : extension === 'source' &&
          isTypeScript(file) &&
          (allowImportingTsExtensions ?? rewriteRelativeImportExtensions)
        ? own
        : withOutputExtension(own)
  const { place, endsLine } = anchor ? placeAfter(spanOf(source, anchor)) : { place: 0, endsLine: false }
  const { lineEnd } = styleOf(text)
  const end = semicolon || (!endsLine || continuesLine(text.slice(place)) ? ';' : '')
  const line = `${lineEnd}${lineEnd}export * from ${mark}${specifier.replace(/['"\\]/g, '\\$&')}${mark}${end}`
  return { file, before: text, after: editText(text).appendLeft(place, line).toString() }
}
