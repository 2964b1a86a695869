import type * as t from '@babel/types'
import { arrangeAsWritten } from '../../emit/as-written'
import type { Expansion } from '../../emit/expansion'
import { removeWithGap, rewriteText } from '../../emit/rewrite'
import type { Statement } from '../../emit/statement'
import type { SpecifierStyle } from '../graph/specifier-style'
import { listAnnotations, listEnvironmentImports } from './generated-types'

/** A file as it would have been written without the macro. */
export function plainTextOf(expansion: Expansion, { context, withIndex }: SpecifierStyle): string {
  const { outline, allItems } = expansion.scope
  const arranged = arrangeAsWritten(context, expansion)
  for (const node of listEnvironmentImports(outline)) arranged.set(node, [])

  const quoted = new Set([
    ...allItems.flatMap(({ module }) => (module.kind === 'specifier' ? module.specifier : [])),
    ...outline.imports.map(({ module }) => module.specifier),
  ])
  const respell = (statement: Statement): Statement =>
    'from' in statement && statement.from && !quoted.has(statement.from.text)
      ? { ...statement, from: { ...statement.from, text: withIndex(statement.from.text) } }
      : statement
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
  return text.toString()
}
