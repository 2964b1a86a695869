import type { ItemKind } from './declared-names'

const GAP = String.raw`\s*(?:/\*[^*]*\*/\s*)?`
const WORD = String.raw`[\w$\\\x80-\uffff]+(?![\w$\\\x80-\uffff])`
const bracketed = (depth: number): string =>
  String.raw`\((?:[^()/'"\x60]|'[^'\\]*'|"[^"\\]*"${depth > 0 ? `|${bracketed(depth - 1)}` : ''})*\)`
const ARROW = String.raw`(?:async\s*)?(?:${WORD}|${bracketed(5)})${GAP}=>`
/** Any `function` may be called on the spot. A bracket may open parameters, but not before `a.b` or `a + b`. */
const NO_KEYWORD = String.raw`(?!async\b|function\b)`
const OTHER = String.raw`(?:\(${GAP})+${NO_KEYWORD}${WORD}\s*[^\s=,)/]|${NO_KEYWORD}[^(/\s]`
const VALUE = new RegExp(`${GAP}(?:(${ARROW})|${OTHER})`, 'y')
const EQUALS = /\s*=/y

const KEYWORD_AND_NAME = String.raw`(?:async +)?(function|class|const|let|var)\b[ *]+(${WORD})`
const DECLARATION = new RegExp(KEYWORD_AND_NAME, 'y')
const LINE_DECLARATION = new RegExp(
  String.raw`^(?:/\*[^]*?(?:\*/|(?![^]))|(?:export +(?:default +)?)?${KEYWORD_AND_NAME})`,
  'gm',
)

export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index
  return pattern.exec(text)
}

/** Whether the expression here is a function. As everywhere in this file, what is not plain to see is `undefined`. */
export function kindOfValueAt(text: string, index: number): ItemKind | undefined {
  const value = matchAt(VALUE, text, index)
  return value ? (value[1] ? 'fn' : 'const') : undefined
}

export function declarationAt(text: string, index: number): { name: string; kind?: ItemKind } | undefined {
  const match = matchAt(DECLARATION, text, index)
  return match ? { name: match[2] ?? '', kind: kindOf(text, match) } : undefined
}

/** The kind of each name that one line, and no other, starts by declaring. Comments do not count. */
export function kindsIn(text: string): Map<string, ItemKind | undefined> {
  const kinds = new Map<string, ItemKind | undefined>()
  for (const match of text.matchAll(LINE_DECLARATION)) {
    const name = match[2]
    if (name) kinds.set(name, kinds.has(name) ? undefined : kindOf(text, match))
  }
  return kinds
}

function kindOf(text: string, { 0: whole, 1: keyword, index }: RegExpExecArray): ItemKind | undefined {
  if (keyword !== 'const') return keyword === 'function' ? 'fn' : (keyword as ItemKind)
  const equals = matchAt(EQUALS, text, index + whole.length)
  return equals ? kindOfValueAt(text, equals.index + equals[0].length) : undefined
}
