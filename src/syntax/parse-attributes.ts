import { Cursor } from './cursor'
import { type Meta, type Name, TIERS } from './tree'

/** Words that start a declaration. None is an attribute, so after attributes they mean a missing comma. */
const ITEM_STARTS = ['pub', 'flat', 'default', 'mod', 'use', 'layer', ...TIERS]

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
    items.push(parseMeta(cursor))
    if (!cursor.at(')') && !cursor.accept(',')) cursor.fail('`,` or `)`')
  }
  return { kind: 'list', name, items, span: cursor.spanFrom(name) }
}

function parseString(cursor: Cursor): Name {
  const { kind, text } = cursor.peek()
  if (kind !== 'string')
    cursor.fail('a string', kind === 'word' ? { help: `put it in quotes: "${text}"` } : {})
  return cursor.expectName('a string')
}
