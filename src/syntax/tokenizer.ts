import type { Span } from '../diagnostics/source'

export interface Token {
  /** A `raw` word is `r#name`, which is never a keyword. An `unclosed` string or comment runs to the end. */
  readonly kind: 'word' | 'raw' | 'string' | 'doc' | 'symbol' | 'unclosed' | 'end'
  readonly text: string
  readonly span: Span
}

interface Lexeme {
  readonly kind: Token['kind'] | 'blank'
  readonly text: string
  readonly length: number
}

/** A letter that was lost in decoding, or a mark that cannot be seen, stays in its word, which then has one fault. */
const WORD_PART = String.raw`[\p{L}\p{N}\p{ID_Continue}$\u00ad\u200b-\u200f\u2060\ufffd]+`
const WORD = new RegExp(`${WORD_PART}(?:[-.]${WORD_PART})*`, 'uy')
const BLANK = /\s+/y
const LINE_COMMENT = /\/\/.*/y
const SYMBOL = /\.\.=?|::|./suy
const ESCAPE = /\\([\\"'`])/g

export const isWord = (text: string): boolean => matchAt(WORD, text, 0) === text

/** Splits a span of a source into tokens. Never fails: a stray character is a symbol for the parser to refuse. */
export function tokenize(span: Span): Token[] {
  const tokens: Token[] = []
  for (const { kind, text, span: at } of lexemesIn(span))
    if (kind !== 'blank') tokens.push({ kind, text, span: at })
  return tokens
}

/** Doc comments too. */
export function commentsIn(span: Span): Span[] {
  return [...lexemesIn(span)].flatMap(({ kind, span: at }) =>
    kind === 'doc' || (kind === 'blank' && at.source.text[at.start] === '/') ? at : [],
  )
}

function* lexemesIn({ source, start, end }: Span): Generator<Omit<Lexeme, 'length'> & { span: Span }> {
  const input = source.text.slice(start, end)
  for (let offset = 0; offset < input.length;) {
    const { kind, text, length } = readLexeme(input, offset)
    yield { kind, text, span: { source, start: start + offset, end: start + offset + length } }
    offset += length
  }
}

function readLexeme(input: string, offset: number): Lexeme {
  const blank = matchAt(BLANK, input, offset)
  if (blank) return { kind: 'blank', text: '', length: blank.length }
  if (input.startsWith('//', offset)) return readLineComment(input, offset)
  if (input.startsWith('/*', offset)) return readBlockComment(input, offset)
  if (input[offset] === '"' || input[offset] === "'") return readString(input, offset)
  const raw = input.startsWith('r#', offset) && matchAt(WORD, input, offset + 2)
  if (raw) return { kind: 'raw', text: raw, length: raw.length + 2 }
  const word = matchAt(WORD, input, offset)
  const text = word ?? matchAt(SYMBOL, input, offset) ?? input.charAt(offset)
  return { kind: word ? 'word' : 'symbol', text, length: text.length }
}

function readLineComment(input: string, offset: number): Lexeme {
  const comment = matchAt(LINE_COMMENT, input, offset) ?? '//'
  const isDoc = comment.startsWith('///') && !comment.startsWith('////')
  return { kind: isDoc ? 'doc' : 'blank', text: unescape(comment.slice(3)), length: comment.length }
}

function readBlockComment(input: string, start: number): Lexeme {
  let depth = 0
  for (let offset = start; offset < input.length;) {
    const change = input.startsWith('/*', offset) ? 1 : input.startsWith('*/', offset) ? -1 : 0
    depth += change
    offset += change === 0 ? 1 : 2
    if (depth === 0) return { kind: 'blank', text: '', length: offset - start }
  }
  return { kind: 'unclosed', text: '*/', length: input.length - start }
}

function readString(input: string, start: number): Lexeme {
  const delimiter = input.charAt(start)
  for (let offset = start + 1; offset < input.length; offset += input[offset] === '\\' ? 2 : 1) {
    if (input[offset] !== delimiter) continue
    const text = unescape(input.slice(start + 1, offset)).replaceAll('\r\n', '\n')
    return { kind: 'string', text, length: offset + 1 - start }
  }
  return { kind: 'unclosed', text: delimiter, length: input.length - start }
}

const unescape = (text: string): string => text.replace(ESCAPE, '$1')

function matchAt(pattern: RegExp, input: string, offset: number): string | undefined {
  pattern.lastIndex = offset
  return pattern.exec(input)?.[0]
}
