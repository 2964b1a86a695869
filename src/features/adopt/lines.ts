import { WIDTH } from '../../emit/text-style'
import type { Row } from './rows'
import type { Phrase, Remark } from './spell'

// How a row of a template is broken into lines.

/** `open a, b close` on one line if it fits. Else its words fill the lines between, as rustfmt has it. */
export function listLines(
  open: string,
  words: readonly string[],
  close: string,
  indent: string,
  room: number,
): string[] {
  const pad = open.endsWith('{') ? ' ' : ''
  const inline = `${open}${pad}${words.join(', ')}${pad}${close}`
  if (inline.length <= room) return [inline]
  return [
    open,
    ...fill(
      words.map((each) => `${each},`),
      indent,
      room,
    ),
    close,
  ]
}

function fill(words: readonly string[], indent: string, room: number): string[] {
  const lines: string[] = []
  for (const each of words) {
    const longer = `${lines.at(-1)} ${each}`
    if (lines.length > 0 && longer.length <= room) lines[lines.length - 1] = longer
    else lines.push(indent + each)
  }
  return lines
}

/** A pick with a comment at its end has a line to itself. */
function fillAround(
  picks: readonly string[],
  remarks: readonly Remark[],
  indent: string,
  room: number,
): string[] {
  const lines: string[] = []
  let reached = 0
  const fillUpTo = (index: number): void => {
    const words = picks.slice(reached, index).map((each) => `${each},`)
    lines.push(...fill(words, indent, room))
    reached = Math.max(reached, index)
  }
  for (const { index, text, isTrailing } of remarks) {
    if (isTrailing) fillUpTo(index - 1)
    fillUpTo(index)
    const whole = text.replace(/\n(?=.)/g, `\n${indent}`)
    lines.push(...(isTrailing ? `${lines.pop()} ${whole}` : indent + whole).split('\n'))
  }
  fillUpTo(picks.length)
  return lines
}

/** `isOpenAbove`: its group says `open`. */
function linesOfEntry(
  start: string,
  { name, picks, remarks, isOpen, except = [] }: Phrase,
  isOpenAbove: boolean,
  indent: string,
  room: number,
): string[] {
  const open = isOpen && !isOpenAbove ? ' for open' : ''
  const [only = '', more] = picks ?? []
  if (except.length > 0)
    return listLines(`${start}${name}${open || ' for'} except(`, except, '),', indent, room)
  if (!picks) return [`${start}${name}${open},`]
  if (remarks) return [`${start}${name}::{`, ...fillAround(picks, remarks, indent, room), `}${open},`]
  if (!more && !/^(type|self) /.test(only)) return [`${start}${name}::${only}${open},`]
  return listLines(`${start}${name}::{`, picks, `}${open},`, indent, room)
}

/** More entries than this share their head, even if braces take two more lines. */
const MOST_APART = 3

function linesOfItem(phrases: readonly Phrase[], indent: string): string[] {
  const room = WIDTH - indent.length
  const [first, second] = phrases
  if (!first || !second) return first ? linesOfEntry(`${first.head} `, first, false, indent, room) : []
  const isOpen = phrases.every((each) => each.isOpen)
  const opening = `${first.head} ${isOpen ? 'for open ' : ''}{`
  const entries = phrases.map((each) => linesOfEntry('', each, isOpen, indent, room - indent.length))
  const inline = `${opening} ${entries.flat().join(' ').slice(0, -1)} },`
  if (inline.length <= room && entries.every((lines) => lines.length === 1)) return [inline]
  // Plain names share lines, and any other entry has its own.
  const stretches: string[][] = []
  const isPlain = (phrase: Phrase | undefined): boolean =>
    phrase !== undefined && !phrase.picks && !phrase.except
  for (const [index, lines] of entries.entries()) {
    if (isPlain(phrases[index]) && isPlain(phrases[index - 1])) stretches.at(-1)?.push(...lines)
    else stretches.push(...lines.map((line) => [line]))
  }
  const grouped = [opening, ...stretches.flatMap((words) => fill(words, indent, room)), '},']
  const apart =
    phrases.length <= MOST_APART ? phrases.flatMap((each) => linesOfItem([each], indent)) : grouped
  return apart.length < grouped.length ? apart : grouped
}

export function linesOf({ phrases, comments }: Row, indent: string): string[] {
  const lines = linesOfItem(phrases, indent)
  lines.push(...[lines.pop(), ...comments].filter(Boolean).join(' ').split('\n'))
  return lines.map((line) => line && indent + line)
}
