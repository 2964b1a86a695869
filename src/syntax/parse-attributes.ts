import { didYouMean } from '../diagnostics/wording'
import { Cursor } from './cursor'
import { type Debug, type Meta, type Name, type Sealed, TIERS } from './tree'

/** Words that start a declaration. None is an attribute, so after attributes they mean a missing comma. */
const ITEM_STARTS = ['pub', 'flat', 'default', 'mod', 'use', 'layer', ...TIERS]

const INNER_ATTRIBUTES = ['debug', 'sealed'] as const

/** outer = { "#" "[" meta "]" | doc-comment } */
export function parseOuterAttributes(cursor: Cursor): Meta[] {
  const attributes: Meta[] = []
  for (;;) {
    if (cursor.peek().kind === 'doc') {
      const { text, span } = cursor.advance()
      const name = { text: 'doc', quoted: false, span }
      attributes.push({ kind: 'pair', name, value: { text, quoted: true, span }, span })
    } else if (cursor.at('#') && !cursor.at('!', 1)) {
      cursor.advance()
      cursor.expect('[')
      attributes.push(parseMeta(cursor))
      cursor.expect(']')
    } else {
      return attributes
    }
  }
}

/** inner = "#!" "[" ( "debug" | "sealed" [ "(" "except" "(" name { "," name } [ "," ] ")" ")" ] ) "]" */
export function parseInnerAttribute(cursor: Cursor): Debug | Sealed {
  const first = cursor.advance()
  const help = 'the inner attributes are `#![debug]`, `#![sealed]` and `#![sealed(except(a, "b/c"))]`'
  for (const text of ['!', '[']) cursor.expect(text, { help })
  const kind =
    INNER_ATTRIBUTES.find((word) => cursor.accept(word)) ??
    cursor.fail('`debug` or `sealed`', { help: didYouMean(cursor.peek().text, INNER_ATTRIBUTES) ?? help })
  const exceptions: Name[] = []
  if (kind === 'sealed' && cursor.accept('(')) {
    for (const text of ['except', '(']) cursor.expect(text, { help })
    const advice = { help: 'a path or a pattern goes in quotes' }
    do exceptions.push(cursor.expectName('a module name', advice))
    while (cursor.accept(',') && !cursor.at(')'))
    if (!cursor.accept(')')) cursor.fail('`,` or `)`', advice)
    cursor.expect(')', { help })
  }
  cursor.expect(']', { help })
  const span = cursor.spanFrom(first)
  return kind === 'debug' ? { kind, span } : { kind, exceptions, span }
}

/** attributes = "for" meta { meta } */
export function parseTrailingAttributes(cursor: Cursor): Meta[] {
  if (!cursor.accept('for')) return []
  const attributes = [parseMeta(cursor)]
  while (cursor.atName() && !ITEM_STARTS.some((word) => cursor.at(word))) attributes.push(parseMeta(cursor))
  return attributes
}

/** meta = ( word | string ) [ "=" string | "(" [ meta { "," meta } [ "," ] ] ")" ] */
export function parseMeta(cursor: Cursor): Meta {
  const name = cursor.expectName('an attribute or a predicate, such as `cfg(test)`')
  if (cursor.accept('='))
    return { kind: 'pair', name, value: parseString(cursor), span: cursor.spanFrom(name) }
  if (!cursor.accept('(')) return { kind: 'word', name, span: name.span }
  const items: Meta[] = []
  while (!cursor.accept(')')) {
    if (!cursor.at('*')) items.push(parseMeta(cursor))
    const advice = cursor.at('*') || cursor.at('/') ? { help: 'a path or a pattern goes in quotes' } : {}
    if (!cursor.at(')') && !cursor.accept(',')) cursor.fail('`,` or `)`', advice)
  }
  return { kind: 'list', name, items, span: cursor.spanFrom(name) }
}

function parseString(cursor: Cursor): Name {
  const { kind, text } = cursor.peek()
  if (kind !== 'string')
    cursor.fail('a string', kind === 'word' ? { help: `put it in quotes: "${text}"` } : {})
  return cursor.expectName('a string')
}
