import type * as t from '@babel/types'
import { type Span, textOf } from '../../diagnostics/source'
import { endBeforeGuard, WIDTH } from '../../emit/text-style'
import { spanOf } from '../../outline'
import type { Survey } from './reexports'
import type { Phrase } from './spell'

/** An item of a template, or a comment, or a blank line. Several phrases share their head. */
export interface Row {
  phrases: Phrase[]
  comments: string[]
}

/** A statement or a comment of the file. */
interface Piece extends Span {
  readonly type: string
  /** What takes the place of a statement that is converted. */
  readonly phrases?: readonly Phrase[]
}

/** Only a backtick can be escaped and read back, and other tools read some comments where they stand. */
const canMove = (text: string): boolean =>
  !/\\|\$\{|^\/\/\/(?!\/)|^\/\*[^]+\/\*|^\/\*!|@(flow|license|preserve|jsx|ts-)|eslint|tslint|biome-/.test(
    text,
  )

const isComment = ({ type }: Piece): boolean => type.startsWith('Comment')

const hasBlankLine = (gap: string): boolean => /\n\s*\n/.test(gap)

/** Neighbouring re-exports with the comments among them, those just above, and one that ends their last line. */
export function runsOf(
  { source, ast }: Survey,
  phrasesOf: ReadonlyMap<t.Node, readonly Phrase[]>,
): Piece[][] {
  const { text } = source
  const pieces = ([...ast.program.body, ...(ast.comments ?? [])] as t.Node[]).map((node): Piece => {
    const phrases = phrasesOf.get(node)
    const span = spanOf(source, node)
    return { ...span, end: phrases ? endBeforeGuard(span) : span.end, type: node.type, phrases }
  })
  pieces.sort((left, right) => left.start - right.start)
  const runs: Piece[][] = []
  let run: Piece[] | undefined
  let waiting: Piece[] = []
  let reached = 0
  for (const each of pieces) {
    const isInner = each.start < reached
    const endsLine = !text.slice(reached, each.start).includes('\n') && reached > 0
    reached = Math.max(reached, each.end)
    if (isComment(each) && isInner) run?.push(each)
    else if (isComment(each) && canMove(textOf(each))) {
      if (endsLine && waiting.length === 0) run?.push(each)
      else waiting.push(each)
    } else if (!each.phrases) [run, waiting] = [undefined, []]
    else {
      const standsApart = ({ type, end }: Piece, index: number): boolean =>
        type !== 'CommentLine' || hasBlankLine(text.slice(end, (waiting[index + 1] ?? each).start))
      const above = run ? waiting : waiting.slice(waiting.findLastIndex(standsApart) + 1)
      if (!run) runs.push((run = []))
      // The comment that heads a file stays there.
      run.push(...(above[0] === pieces[0] ? [] : above), each)
      waiting = []
    }
  }
  return runs
}

export function rowsOf(run: readonly Piece[], text: string): Row[] {
  const rows: Row[] = []
  let reached = run[0]?.start ?? 0
  // A comment at the end of a line stays with that line's entry.
  const endsInComment = (index: number): boolean => {
    const [own, next] = [run[index], run[index + 1]]
    return (
      own !== undefined &&
      next !== undefined &&
      isComment(next) &&
      !text.slice(own.end, next.start).includes('\n')
    )
  }
  for (const [index, each] of run.entries()) {
    const gap = text.slice(reached, each.start)
    const last = rows.at(-1)
    const phrases = [...(each.phrases ?? [])]
    if (hasBlankLine(gap) && (isComment(each) || phrases.length > 0)) rows.push({ phrases: [], comments: [] })
    if (isComment(each)) {
      const comment = escapeComment(textOf(each))
      if (each.start < reached) rows.splice(-1, 0, { phrases: [], comments: [comment] })
      else if (last && !gap.includes('\n')) last.comments.push(comment)
      else rows.push({ phrases: [], comments: [comment] })
    } else if (phrases.length > 0 && (endsInComment(index) || !joinGroup(rows.at(-1), phrases)))
      rows.push({ phrases, comments: [] })
    reached = Math.max(reached, each.end)
  }
  return rows
}

/** A comment inside a statement has to move, whatever it holds. */
const escapeComment = (comment: string): string =>
  comment
    .replace(/[\\`]/g, '\\$&')
    .replaceAll('${', '$\\{')
    .replace(/^\/\/\/(?!\/)/, '// /')
    .replace(/(?<=^\/\*[^]*)\/\*/g, '/ *')

/** Adds a `mod` to a row that holds others of the same kind. */
function joinGroup(row: Row | undefined, [phrase]: readonly Phrase[]): boolean {
  const fits =
    row?.comments.length === 0 && phrase?.head !== 'pub use' && row.phrases[0]?.head === phrase?.head
  if (fits && phrase) row.phrases.push(phrase)
  return fits
}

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

/** `isOpenAbove`: its group says `open`. */
function linesOfEntry(
  start: string,
  { name, picks, isOpen, except = [] }: Phrase,
  isOpenAbove: boolean,
  indent: string,
  room: number,
): string[] {
  const open = isOpen && !isOpenAbove ? ' for open' : ''
  const [only = '', more] = picks ?? []
  if (except.length > 0)
    return listLines(`${start}${name}${open || ' for'} except(`, except, '),', indent, room)
  if (!picks) return [`${start}${name}${open},`]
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
  lines.push([lines.pop(), ...comments].filter(Boolean).join(' '))
  return lines.map((line) => line && indent + line)
}
