import type * as t from '@babel/types'
import type { Source } from '../../diagnostics/source'
import { editText } from '../../emit/rewrite'
import type { Attributes } from '../../lower/attributes'
import type { Target } from '../../modules'
import { isSidecarSpecifier, outlineOf, PACKAGE_NAME, spanOf, specifierIn } from '../../outline'
import type { Context } from '../../project'
import { type Barrel, printExport, printStar } from './barrel'
import { GENERATED_MARK } from './generated-files'
import { aliased, docComment, isInFile } from './text'
import { lazyType, TypingsFile } from './typings-file'

const APPENDIX_MARK = `// ${GENERATED_MARK}: what the macro declares.`

/** Takes off what an earlier run added, so that mending twice changes nothing. */
export function withoutAppendix(text: string): string {
  const start = text.indexOf(APPENDIX_MARK)
  return start < 0 ? text : text.slice(0, start) + mapLinkOf(text)
}

const mapLinkOf = (text: string): string => /^\/\/# sourceMappingURL=.*\s*$(?![^])/m.exec(text)?.[0] ?? ''

/** Makes the declaration file that `tsc` emitted for a barrel say what the compiled barrel does. */
export function mendDeclarations(
  context: Context,
  barrel: Barrel,
  emitted: Source,
  program: t.Program,
): string {
  // A declaration map counts lines, so none moves, and editors look for the link to it at the very end.
  const mapLink = mapLinkOf(emitted.text)
  const text = editText(emitted.text.slice(0, emitted.text.length - mapLink.length))
  for (const node of program.body.filter(isTraceOfMacro)) {
    const { start, end } = spanOf(emitted, node)
    text.remove(start, end)
  }
  const kept = text.toString().replace(/(?<=[^\n])$/, '\n')

  const folder = context.disk.path.dirname(barrel.file)
  const typings = new TypingsFile(context, folder, () => true, true)
  const { locals } = outlineOf(emitted, program)
  const mentioned = new Set(kept.match(/[\p{ID_Continue}$]+/gu))
  const needed = barrel.bound.filter(({ name }) => mentioned.has(name) && !locals.has(name))
  const statements = [
    ...needed.map(({ name, target, declaration }) =>
      printLocal(typings, name, target, declaration?.attributes),
    ),
    ...barrel.stars.map((star) => printStar(typings, star)),
    ...barrel.named.map((binding) => printExport(typings, binding)),
  ]
  const lines = [
    ...[...typings.declarations, ...statements].map((line) => (line.endsWith('\n}') ? line : `${line};`)),
    // Without this line a declaration file exports every name in it.
    'export {};',
  ]
  return `${kept}${APPENDIX_MARK}\n${lines.join('\n')}\n${mapLink}`
}

function isTraceOfMacro(node: t.Statement): boolean {
  const specifier = specifierIn(node)
  return specifier !== undefined && (specifier === PACKAGE_NAME || isSidecarSpecifier(specifier))
}

function printLocal(
  typings: TypingsFile,
  name: string,
  target: Target,
  attributes: Attributes | undefined,
): string {
  if (target.kind === 'local') return `declare const ${name}: unknown`
  if (!isInFile(target)) return `import ${name} = ${typings.entityOf(target, attributes)}`
  const from = typings.specifierOf(target.module)
  if (target.kind === 'lazy') return `${docComment(attributes)}declare const ${name}: ${lazyType(from)}`
  return target.kind === 'member'
    ? `import { ${aliased(target.name, name)} } from ${from}`
    : `import * as ${name} from ${from}`
}
