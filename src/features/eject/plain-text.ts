import type * as t from '@babel/types'
import { arrangeAsWritten } from '../../emit/as-written'
import type { Expansion } from '../../emit/expansion'
import { removeWithGap, rewriteText } from '../../emit/rewrite'
import type { Statement } from '../../emit/statement'
import { isScript, isTypeScript, specifierWriterFor } from '../../project'
import type { SpecifierStyle } from '../graph/specifier-style'
import { listAnnotations, listEnvironmentImports } from './generated-types'

/** A file as it would have been written without the macro. */
export function plainTextOf(expansion: Expansion, style: SpecifierStyle): string {
  const { outline } = expansion.scope
  const arranged = arrangeAsWritten(style.context, expansion)
  for (const node of listEnvironmentImports(outline)) arranged.set(node, [])

  const respell = respellerFor(expansion, style)
  // Linters refuse an `export {}` beside anything else that makes the file a module.
  const isMarker = (each: Statement): boolean => each.kind === 'export' && each.names.length === 0
  const isModule =
    [...arranged.values()].flat().some((each) => /^(im|ex)port/.test(each.kind) && !isMarker(each)) ||
    outline.macro.program?.body.some((node) => !arranged.has(node) && /^(Im|Ex)port/.test(node.type))
  const replacements = new Map<t.Statement, Statement[]>()
  for (const [node, statements] of arranged)
    replacements.set(node, statements.filter((each) => !isModule || !isMarker(each)).map(respell))

  const text = rewriteText({ ...expansion, replacements }, 'people')
  for (const span of listAnnotations(outline)) removeWithGap(text, span)
  // A comment that touched the macro's import stood right above the first re-export.
  const header = /^\ufeff?(\/\/.*\r?\n)+(?=import .*moddef\.macro)/.exec(outline.source.text)?.[0] ?? ''
  return (
    header +
    text
      .toString()
      .slice(header.length)
      .replace(/^\r?\n/, '')
  )
}

/** What the file spells out stays so. The rest gets the project's `/index`. */
function respellerFor(
  { scope }: Expansion,
  { context, withIndex }: SpecifierStyle,
): (statement: Statement) => Statement {
  const write = specifierWriterFor(context, scope.outline.source.file)
  const spelt = new Map(scope.outline.imports.map(({ module: { specifier } }) => [specifier, specifier]))
  for (const { module, name, declaration } of scope.allItems) {
    if (module.kind === 'specifier') spelt.set(module.specifier, module.specifier)
    // `mod "a.ts"` names a file, which the compiler may not let an import do.
    const namesFile = declaration.kind === 'module' && isScript(name) && !isTypeScript(name)
    if (!namesFile || module.kind !== 'file') continue
    const { text } = write(module)
    const whole = text + context.disk.path.extname(module.path)
    if (whole.endsWith(`/${name}`)) spelt.set(text, whole)
  }
  return (statement) => {
    if (!('from' in statement) || !statement.from) return statement
    const { text } = statement.from
    return { ...statement, from: { ...statement.from, text: spelt.get(text) ?? withIndex(text) } }
  }
}
