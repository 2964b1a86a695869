import type * as t from '@babel/types'
import { WIDTH } from '../../emit/text-style'
import type { Phrase } from './spell'

/** A line of a template. */
export interface Row {
  phrases: Phrase[]
  comments: string[]
}

/** A statement or a comment of the file. */
export interface Piece {
  readonly piece: t.Node | t.Comment
  readonly start: number
  readonly end: number
}

/** Only a backtick can be escaped and read back, and other tools read some comments where they stand. */
const canMove = (text: string): boolean =>
  !/\\|\$\{|^\/\/\/(?!\/)|^\/\*[^]+\/\*|^\/\*!|@(flow|license|preserve|jsx|ts-)|eslint|tslint|biome-/.test(
    text,
  )

const isComment = ({ piece }: Piece): boolean => piece.type.startsWith('Comment')

/** Neighbouring re-exports with the comments among them, those just above, and one that ends their last line. */
export function runsOf(
  pieces: readonly Piece[],
  text: string,
  converted: ReadonlyMap<t.Node, unknown>,
): Piece[][] {
  const runs: Piece[][] = []
  let run: Piece[] | undefined
  let waiting: Piece[] = []
  let reached = 0
  for (const each of pieces) {
    const isInner = each.start < reached
    const endsLine = !text.slice(reached, each.start).includes('\n') && reached > 0
    reached = Math.max(reached, each.end)
    if (isComment(each) && isInner) run?.push(each)
    else if (isComment(each) && canMove(text.slice(each.start, each.end))) {
      if (endsLine && waiting.length === 0) run?.push(each)
      else waiting.push(each)
    } else if (!converted.has(each.piece as t.Node)) [run, waiting] = [undefined, []]
    else {
      // The comment that heads a file stays there.
      const isAbove = (comment: Piece, index: number): boolean =>
        comment.piece.type === 'CommentLine' &&
        waiting
          .slice(index)
          .every(
            (one, offset) =>
              one.piece.type === 'CommentLine' &&
              !/\n\s*\n/.test(text.slice(one.end, (waiting[index + offset + 1] ?? each).start)),
          )
      const above = run ? waiting : waiting.filter(isAbove)
      if (!run) runs.push((run = []))
      run.push(...(above[0] === pieces[0] ? [] : above), each)
      waiting = []
    }
  }
  return runs
}

export function rowsOf(
  run: readonly Piece[],
  text: string,
  phrasesOf: ReadonlyMap<t.Node, readonly Phrase[]>,
): Row[] {
  const rows: Row[] = []
  let reached = run[0]?.start ?? 0
  for (const each of run) {
    const gap = text.slice(reached, each.start)
    const last = rows.at(-1)
    const phrases = [...(phrasesOf.get(each.piece as t.Node) ?? [])]
    if (/\n\s*\n/.test(gap) && (isComment(each) || phrases.length > 0))
      rows.push({ phrases: [], comments: [] })
    if (isComment(each)) {
      const comment = escapeComment(text.slice(each.start, each.end))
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

function joinGroup(row: Row | undefined, [phrase, more]: readonly Phrase[]): boolean {
  const [group, other] = row?.phrases ?? []
  if (
    !row ||
    !group ||
    !phrase ||
    more ||
    other ||
    row.comments.length > 0 ||
    !phrase.isModule ||
    group.head !== phrase.head
  )
    return false
  row.phrases = [
    {
      ...group,
      members: [...group.members, ...phrase.members],
      reexports: [...group.reexports, ...phrase.reexports],
    },
  ]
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
