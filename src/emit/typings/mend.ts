import type * as t from '@babel/types'
import MagicString from 'magic-string'
import { spanOf } from '../../resolve/ast'
import type { Context } from '../../resolve/context'
import type { Binding } from '../../resolve/model'
import { outlineOf } from '../../resolve/outline'
import { isSidecarSpecifier, PACKAGE_NAME } from '../../resolve/templates'
import type { Source } from '../../diagnostics/source'
import { asBinding, type Barrel } from './barrel'
import { aliased, docComment, GENERATED_MARK, literal, typesSpecifier } from './text'
import { lazyType } from './typings-file'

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
  const text = new MagicString(emitted.text.slice(0, emitted.text.length - mapLink.length))
  for (const node of program.body.filter(isTraceOfMacro)) {
    const { start, end } = spanOf(emitted, node)
    text.remove(start, end)
  }
  const kept = text.toString().replace(/(?<=[^\n])$/, '\n')

  const folder = context.disk.path.dirname(barrel.file)
  const fromOf = ({ target }: Binding): string =>
    'module' in target ? literal(typesSpecifier(context, folder, target.module)) : ''
  const { locals } = outlineOf(emitted, program)
  const mentioned = new Set(kept.match(/[\p{ID_Continue}$]+/gu))
  const needed = barrel.expansion.names.bound
    .map(asBinding)
    .filter(({ name }) => mentioned.has(name) && !locals.has(name))
  const lines = [
    ...needed.map((binding) => printLocal(binding, fromOf(binding))),
    ...barrel.stars.map(({ module }) => `export * from ${literal(typesSpecifier(context, folder, module))};`),
    ...barrel.named.flatMap((binding, index) => printNamed(binding, fromOf(binding), `_moddef${index}`)),
    // Without this line a declaration file exports every name in it.
    'export {};',
  ]
  return `${kept}${APPENDIX_MARK}\n${lines.join('\n')}\n${mapLink}`
}

function isTraceOfMacro(node: t.Statement): boolean {
  const specifier = 'source' in node ? node.source?.value : undefined
  return specifier !== undefined && (specifier === PACKAGE_NAME || isSidecarSpecifier(specifier))
}

function printLocal({ name, target, declaration }: Binding, from: string): string {
  if (target.kind === 'lazy')
    return `${docComment(declaration?.attributes)}declare const ${name}: ${lazyType(from)};`
  return target.kind === 'member'
    ? `import { ${aliased(target.name, name)} } from ${from};`
    : `import * as ${name} from ${from};`
}

function printNamed(binding: Binding, from: string, spareName: string): string[] {
  const { name, target, declaration } = binding
  const doc = docComment(declaration?.attributes, ' ')
  if (target.kind === 'member') return [`export { ${doc}${aliased(target.name, name)} } from ${from};`]
  if (target.kind === 'namespace')
    return [`${docComment(declaration?.attributes)}export * as ${name} from ${from};`]
  return [printLocal({ ...binding, name: spareName }, from), `export { ${aliased(spareName, name)} };`]
}
