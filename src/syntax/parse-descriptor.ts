import { didYouMean } from '../diagnostics/wording'
import { Cursor } from './cursor'
import { type Descriptor, type Modifier, type Name, type Reach, TIERS, type Visibility } from './tree'

const RESTRICTIONS = ['crate', 'self', 'super'] as const

/** Tells whether the next token is the given keyword, and not a module of that name. */
export type KeywordTest = (cursor: Cursor, keyword: string) => boolean

export const isKeywordOfItem: KeywordTest = (cursor, keyword) => cursor.at(keyword)

/** No word is reserved, so in braces it takes one more token to tell `{ flat, a }` from `{ flat a }`. */
export const isKeywordOfMember: KeywordTest = (cursor, keyword) =>
  cursor.at(keyword) &&
  (cursor.at('(', 1) ||
    cursor.at('*', 1) ||
    (cursor.atName(1) && !cursor.at('for', 1) && !cursor.at('as', 1)))

/** descriptor = [ reach ] [ "flat" [ "(" reach ")" ] ] [ "default" [ "(" reach ")" ] ] */
export function parseDescriptor(cursor: Cursor, isKeyword: KeywordTest): Descriptor {
  const reach = ['pub', ...TIERS].some((keyword) => isKeyword(cursor, keyword)) && parseReach(cursor)
  const flat = isKeyword(cursor, 'flat') && parseModifier(cursor)
  const asDefault = isKeyword(cursor, 'default') && parseModifier(cursor)
  if (['pub', 'flat', 'default', ...TIERS].some((keyword) => isKeyword(cursor, keyword))) {
    cursor.fail(isKeyword === isKeywordOfItem ? '`mod`' : 'a module name', {
      help: 'write each part once, in the order `pub flat default`; `flat(pub)` exports the members',
    })
  }
  return { ...(reach && { reach }), ...(flat && { flat }), ...(asDefault && { default: asDefault }) }
}

function parseModifier(cursor: Cursor): Modifier {
  const keyword = cursor.advance()
  if (!cursor.accept('(')) return { span: keyword.span }
  const reach = parseReach(cursor)
  cursor.expect(')')
  return { reach, span: cursor.spanFrom(keyword) }
}

/** reach = visibility | tier */
function parseReach(cursor: Cursor): Reach {
  const name = TIERS.find((tier) => cursor.at(tier))
  return name ? { kind: 'tier', name, span: cursor.advance().span } : parseVisibility(cursor)
}

/** visibility =  "pub" [ "(" ( "crate" | "self" | "super" | "in" path ) ")" ] */
export function parseVisibility(cursor: Cursor): Visibility {
  const keyword = cursor.expect('pub', { help: 'a visibility is `pub`, or restricted as in `pub(crate)`' })
  if (!cursor.accept('(')) return { kind: 'pub', span: keyword.span }
  if (cursor.accept('in')) {
    const path = parseModulePath(cursor)
    cursor.expect(')')
    return { kind: 'in', path, span: cursor.spanFrom(keyword) }
  }
  const kind =
    RESTRICTIONS.find((word) => cursor.accept(word)) ??
    cursor.fail('`crate`, `self`, `super` or `in`', { help: didYouMean(cursor.peek().text, RESTRICTIONS) })
  cursor.expect(')', cursor.at('::') ? { help: 'a path needs `in`: `pub(in crate::a)`' } : {})
  return { kind, span: cursor.spanFrom(keyword) }
}

/** path = ( word | string ) { "::" word } */
export function parseModulePath(cursor: Cursor): Name[] {
  const path = [cursor.expectName('a path, such as `crate::a`')]
  while (cursor.accept('::')) path.push(cursor.expectWord('a module name'))
  return path
}
