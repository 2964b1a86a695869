import type { Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean } from '../diagnostics/wording'
import { Cursor, type ListSyntax, parseAll } from './cursor'
import {
  parseInnerAttribute,
  parseMeta,
  parseOuterAttributes,
  parseTrailingAttributes,
} from './parse-attributes'
import { isKeywordOfItem, isKeywordOfMember, parseDescriptor, parseModulePath } from './parse-descriptor'
import { parseUseTree } from './parse-use-tree'
import type { Token } from './tokenizer'
import {
  type Descriptor,
  type Group,
  type Item,
  type Layer,
  type LayerUse,
  type Member,
  type Meta,
  type Selector,
  TIERS,
  type Use,
} from './tree'

/** Parses the text of a `moddef` template. What is faulty is reported and left out of the result. */
export const parseTemplate = (span: Span, report: Report): Item[] => parseAll(span, ITEMS, report)

/** Parses `a, b = "c"`: the text of a `cfg` template, or of `MODDEF_CFG`. */
export const parseMetaList = (span: Span, report: Report): Meta[] =>
  parseAll(span, { separators: [',', ';'], parseElement: parseMeta }, report)

/** input = [ item { ("," | ";") item } [ "," | ";" ] ] */
const ITEMS: ListSyntax<Item> = {
  separators: [',', ';'],
  parseElement: parseItem,
  needsSeparator: (item) =>
    item.kind !== 'debug' &&
    item.kind !== 'sealed' &&
    !('members' in item && item.members.some(({ body, span }) => body && span.end === item.span.end)),
}

/** item = outer ( modules | use | layer ) | inner */
function parseItem(cursor: Cursor): Item {
  if (cursor.at('#') && cursor.at('!', 1)) return parseInnerAttribute(cursor)
  const first = cursor.peek()
  const outer = parseOuterAttributes(cursor)
  if (cursor.accept('layer')) return parseLayer(cursor, first, outer)
  const descriptor = parseDescriptor(cursor, isKeywordOfItem)
  return cursor.at('use')
    ? parseUse(cursor, first, outer, descriptor)
    : parseGroup(cursor, first, outer, descriptor)
}

/** use = [ reach ] "use" tree [ attributes ] */
function parseUse(cursor: Cursor, first: Token, outer: Meta[], { reach, ...rest }: Descriptor): Use {
  if (rest.flat || rest.default)
    cursor.fail('`mod`', {
      help: 'with `use`, write `a::*` for the members or `a::default as b` for the default export',
    })
  cursor.advance()
  const tree = parseUseTree(cursor)
  if (cursor.at('/')) cursor.fail('`::`', { help: 'a specifier goes in quotes: `use "./a/b"::name`' })
  const attributes = [...outer, ...parseTrailingAttributes(cursor)]
  return { kind: 'use', ...(reach && { reach }), tree, attributes, span: cursor.spanFrom(first) }
}

/** layer = "layer" ( entry | "{" entry { "," entry } [ "," ] "}" [ attributes ] | "use" path [ attributes ] ) */
function parseLayer(cursor: Cursor, first: Token, outer: Meta[]): Layer | LayerUse {
  if (isKeywordOfMember(cursor, 'use') && cursor.advance()) {
    const path = parseModulePath(cursor)
    return {
      kind: 'layer-use',
      path,
      attributes: [...outer, ...parseTrailingAttributes(cursor)],
      span: cursor.spanFrom(first),
    }
  }
  const parseElement = (): Member => parseEntry(cursor, cursor.peek(), parseOuterAttributes(cursor), {})
  const members = cursor.accept('{') ? parseMembers(cursor, parseElement) : [parseElement()]
  const attributes = [...outer, ...parseTrailingAttributes(cursor)]
  return { kind: 'layer', attributes, members, span: cursor.spanFrom(first) }
}

const parseMembers = (cursor: Cursor, parseElement: (cursor: Cursor) => Member): Member[] =>
  cursor.parseList({ closer: '}', separators: [','], parseElement, needsSeparator: ({ body }) => !body })

/** modules = descriptor "mod" ( entry | [ attributes ] "{" [ member { "," member } [ "," ] ] "}" [ attributes ] ) */
function parseGroup(cursor: Cursor, first: Token, outer: Meta[], descriptor: Descriptor): Group {
  if (!cursor.accept('mod')) cursor.fail('`mod`', { help: helpWithMissingMod(cursor) })
  if (!cursor.at('for') && !cursor.at('{')) {
    const members = [parseEntry(cursor, cursor.peek(), [], {})]
    return { kind: 'group', descriptor, attributes: outer, members, span: cursor.spanFrom(first) }
  }
  if (cursor.at('for') && !cursor.atName(1)) failAtModuleName(cursor)
  const attributes = [...outer, ...parseTrailingAttributes(cursor)]
  cursor.expect('{', { help: "one module's attributes follow its name: `mod a for cfg(test)`" })
  const members = parseMembers(cursor, parseMember)
  attributes.push(...parseTrailingAttributes(cursor))
  return { kind: 'group', descriptor, attributes, members, span: cursor.spanFrom(first) }
}

function helpWithMissingMod(cursor: Cursor): string | undefined {
  if (cursor.peek(-1).kind === 'doc')
    return 'a `///` comment documents the declaration after it; a plain one starts with `//`'
  if (cursor.at('layer')) return 'a layer is always `pub`, so it takes no descriptor'
  if (!cursor.atName()) return undefined
  const misspelt = cursor.atName(1) || cursor.at('(', 1) || cursor.at('{', 1)
  const suggestion = misspelt
    ? didYouMean(cursor.peek().text, ['mod', 'pub', 'flat', 'default', 'use', 'layer', ...TIERS])
    : undefined
  return (
    suggestion ?? 'every declaration has a `mod`, and several modules share one in braces: `mod { a, b }`'
  )
}

/** member = outer descriptor entry */
function parseMember(cursor: Cursor): Member {
  const first = cursor.peek()
  const outer = parseOuterAttributes(cursor)
  const descriptor = parseDescriptor(cursor, isKeywordOfMember)
  if (isKeywordOfMember(cursor, 'mod')) {
    cursor.fail('a module name', { help: 'the braces have a `mod` already: leave this one out' })
  }
  return parseEntry(cursor, first, outer, descriptor)
}

/** entry = selector [ "::" tree ] [ attributes ] [ "{" input "}" ] */
function parseEntry(
  cursor: Cursor,
  first: { readonly span: Span },
  outer: Meta[],
  descriptor: Descriptor,
): Member {
  const selector = parseSelector(cursor)
  const pick = cursor.accept('::') && parseUseTree(cursor)
  const attributes = [...outer, ...parseTrailingAttributes(cursor)]
  const body = cursor.accept('{') && cursor.parseList({ ...ITEMS, closer: '}' })
  return {
    descriptor,
    selector,
    ...(pick && { pick }),
    attributes,
    ...(body && { body }),
    span: cursor.spanFrom(first),
  }
}

/** selector = name [ "as" identifier ] | word (".." | "..=") word | "*" */
function parseSelector(cursor: Cursor): Selector {
  const star = cursor.accept('*')
  if (star) return { kind: 'wildcard', span: star.span }
  if (!cursor.atName() || cursor.at('for') || cursor.at('as')) failAtModuleName(cursor)
  const name = cursor.expectName('a module name')
  if (cursor.at('/') || cursor.at('\\'))
    cursor.fail('`,`', { help: 'a path goes in quotes: `mod "forms/input"`' })
  const dots = !name.quoted && (cursor.accept('..=') ?? cursor.accept('..'))
  if (dots) {
    const last = cursor.expectWord('the last name of the range')
    return { kind: 'range', first: name, last, inclusive: dots.text === '..=', span: cursor.spanFrom(name) }
  }
  const alias = cursor.accept('as') && cursor.expectWord('an identifier')
  return { kind: 'name', name, ...(alias && { alias }), span: cursor.spanFrom(name) }
}

function failAtModuleName(cursor: Cursor): never {
  const needsQuotes = cursor.atName() || ['.', '..', '/', '@'].some((symbol) => cursor.at(symbol))
  const help = 'a path, or a module named `for` or `as`, goes in quotes'
  return cursor.fail('a module name', needsQuotes ? { help } : {})
}
