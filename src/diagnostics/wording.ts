import { loadLevenshtein } from '../support/libraries'

const LONGEST_QUOTE = 120

/** Users' text inside a message: on one line, of a readable length, and with no power over the terminal. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text
  return `\`${printable(short)}\``
}

/** A file's name may hold a line break or a terminal's escape. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, escapeControl)

/** The same for a message, whose own line breaks stay. */
export const printableLines = (text: string): string => text.replace(/[^\n\t]+/g, printable)

/** JSON leaves DEL, the C1 controls and Unicode's line breaks as they are. */
const escapeControl = (control: string): string =>
  control < ' '
    ? JSON.stringify(control).slice(1, -1)
    : `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`

export function listOf(names: Iterable<string>, conjunction: 'and' | 'or'): string {
  const quoted = Array.from(names, quote)
  const last = quoted.pop() ?? ''
  return quoted.length > 0 ? `${quoted.join(', ')} ${conjunction} ${last}` : last
}

export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_QUOTE) return undefined
  const { distance } = loadLevenshtein()
  let nearest: string | undefined
  // Two edits allow for a pair of swapped letters.
  let limit = Math.min(Math.max(2, Math.floor(name.length / 3)), name.length - 1)
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase())
    if (edits <= limit && candidate !== name) [nearest, limit] = [candidate, edits - 1]
  }
  return nearest
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestName(name, candidates)
  return nearest === undefined ? undefined : `did you mean ${quote(nearest)}?`
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
