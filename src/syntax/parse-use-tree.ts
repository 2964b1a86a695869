import { error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { Cursor, Fault, parseWith } from './cursor'
import { MOST_NESTING } from './limits'
import type { Name, UseTree } from './tree'

/** Parses text that is one tree, such as `a::b::{self, c, d::*}`. */
export function parseLoneUseTree(span: Span, report: Report): UseTree | undefined {
  const rule = (cursor: Cursor): UseTree => {
    const tree = parseUseTree(cursor)
    return cursor.atEnd() ? tree : cursor.fail('`::` or the end')
  }
  return parseWith(span, rule, report)
}

/** tree = [ "type" ] path [ "as" identifier ] | [ path "::" ] ( "*" | "{" [ tree { "," tree } [ "," ] ] "}" ) */
export function parseUseTree(cursor: Cursor, segmentsBefore = 0): UseTree {
  const first = cursor.peek()
  const isType =
    cursor.at('type') &&
    cursor.atName(1) &&
    !cursor.at('as', 1) &&
    !cursor.at('for', 1) &&
    Boolean(cursor.advance())
  const path: Name[] = []
  do {
    if (!isType && cursor.accept('*')) return { kind: 'glob', path, span: cursor.spanFrom(first) }
    if (!isType && cursor.accept('{')) {
      const parseElement = (): UseTree => parseUseTree(cursor, segmentsBefore + path.length)
      const trees = cursor.parseList({ closer: '}', separators: [','], parseElement })
      return { kind: 'nested', path, trees, span: cursor.spanFrom(first) }
    }
    path.push(
      path.length === 0
        ? cursor.expectName('a path, such as `a::b`')
        : cursor.expectWord(isType ? 'a name' : 'a name, `*` or `{`'),
    )
    if (segmentsBefore + path.length > MOST_NESTING)
      throw new Fault(
        error('limit', `a path may have at most ${MOST_NESTING} segments`, cursor.spanFrom(first)),
      )
  } while (cursor.accept('::'))
  const alias = cursor.accept('as') && cursor.expectWord('an identifier')
  return { kind: 'name', path, isType, ...(alias && { alias }), span: cursor.spanFrom(first) }
}

export type UseLeaf = Exclude<UseTree, { kind: 'nested' }>

/** Undoes the braces: each leaf gets its whole path. */
export function leavesOf(tree: UseTree, prefix: readonly Name[] = []): UseLeaf[] {
  const path = [...prefix, ...tree.path]
  return tree.kind === 'nested' ? tree.trees.flatMap((each) => leavesOf(each, path)) : [{ ...tree, path }]
}
