import type { Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { Cursor, parseAll } from './cursor'
import { parseOuterAttributes } from './parse-attributes'
import { parseVisibility } from './parse-descriptor'
import { parseUseTree } from './parse-use-tree'
import type { PreludeClause } from './tree'

/** prelude = { clause ";" } */
export const parsePrelude = (span: Span, report: Report): PreludeClause[] =>
  parseAll(span, { separators: [';'], parseElement: parseClause }, report)

/** clause = outer [ [ visibility ] "mod" ] [ visibility ] "use" tree { "," tree } */
function parseClause(cursor: Cursor): PreludeClause {
  const first = cursor.peek()
  const attributes = parseOuterAttributes(cursor)
  const leading = cursor.at('pub') ? parseVisibility(cursor) : undefined
  const declares = cursor.accept('mod') && { reach: leading }
  const reach = !declares ? leading : cursor.at('pub') ? parseVisibility(cursor) : undefined
  cursor.expect('use', {
    help: 'a clause is `pub use a, b;`, or `mod pub use a, b;` to declare the modules too',
  })
  const trees = [parseUseTree(cursor)]
  while (cursor.accept(',')) trees.push(parseUseTree(cursor))
  return { attributes, declares, reach, trees, span: cursor.spanFrom(first) }
}
