import type * as t from '@babel/types'
import { type Span, textOf } from '../../diagnostics/source'
import { endBeforeGuard, WIDTH } from '../../emit/text-style'
import { spanOf } from '../../outline'
import type { Survey } from './reexports'
import type { Phrase } from './spell'

/** A line of a template. */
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
  for (const each of run) {
    const gap = text.slice(reached, each.start)
    const last = rows.at(-1)
    const phrases = [...(each.phrases ?? [])]
    if (hasBlankLine(gap) && (isComment(each) || phrases.length > 0)) rows.push({ phrases: [], comments: [] })
    if (isComment(each)) {
      const comment = escapeComment(textOf(each))
      if (each.start < reached) rows.splice(-1, 0, { phrases: [], comments: [comment] })
      else if (last && !gap.includes('\n')) last.comments.push(comment)
      else rows.push({ phrases: [], comments: [comment] })
    } else if (phrases.length > 0 && !joinGroup(rows.at(-1), phrases)) rows.push({ phrases, comments: [] })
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

/** Adds a lone `mod` to a row that holds only a `mod` of the same kind. */
function joinGroup(row: Row | undefined, [phrase, more]: readonly Phrase[]): boolean {
  const [group, other] = row?.phrases ?? []
  if (!row || other || more || row.comments.length > 0) return false
  if (!phrase?.isModule || group?.head !== phrase.head) return false
  const members = [...group.members, ...phrase.members]
  row.phrases = [{ ...group, members, reexports: [...group.reexports, ...phrase.reexports] }]
  return true
}

export function linesOf({ phrases, comments }: Row, indent: string): string[] {
  const inline = ({ head, members }: Phrase): string => {
    const [first = ''] = members
    return members.length === 1 && !/^(type|self) /.test(first)
      ? `${head}${first},`
      : `${head}{ ${members.join(', ')} },`
  }
  const broken = (phrase: Phrase): string[] =>
    indent.length + inline(phrase).length <= WIDTH || phrase.members.length === 1
      ? [inline(phrase)]
      : [`${phrase.head}{`, ...phrase.members.map((member) => `${indent}${member},`), '},']
  const together = phrases.map(inline).join(' ')
  const lines = together.length + indent.length <= WIDTH ? [together] : phrases.flatMap(broken)
  lines.push([lines.pop(), ...comments].filter(Boolean).join(' '))
  return lines.map((line) => line && indent + line)
}
