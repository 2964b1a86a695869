export interface Source {
  /** A path, or a label for text that is in no file. */
  readonly file: string
  readonly text: string
}

/** The half-open range `[start, end)` of a source's text. */
export interface Span {
  readonly source: Source
  readonly start: number
  readonly end: number
}

/** Both count from 1. */
export interface Position {
  readonly line: number
  readonly column: number
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g
const lineStartsBySource = new WeakMap<Source, readonly number[]>()

export function lineStartsOf(source: Source): readonly number[] {
  let starts = lineStartsBySource.get(source)
  if (!starts) {
    // Editors do not count a byte-order mark as a column.
    const first = source.text.startsWith('\ufeff') ? 1 : 0
    starts = [
      first,
      ...Array.from(source.text.matchAll(LINE_BREAK), (match) => match.index + match[0].length),
    ]
    lineStartsBySource.set(source, starts)
  }
  return starts
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStartsOf(source)
  let low = 0
  let high = starts.length - 1
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if ((starts[middle] ?? 0) <= offset) low = middle
    else high = middle - 1
  }
  return { line: low + 1, column: Math.max(offset - (starts[low] ?? 0), 0) + 1 }
}

export const startOf = (source: Source): Span => ({ source, start: 0, end: 0 })

/** The first mention of some words, for a file whose reader keeps no positions. */
export function spanOfText(source: Source, words: string): Span {
  const start = source.text.indexOf(words)
  return start < 0 ? startOf(source) : { source, start, end: start + words.length }
}

export const joinSpans = (first: Span, last: Span): Span => ({ ...first, end: last.end })

export const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end)
