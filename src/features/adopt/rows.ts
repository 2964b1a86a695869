import type * as t from '@babel/types'
import { type Span, textOf } from '../../diagnostics/source'
import { endBeforeGuard, outdent } from '../../emit/text-style'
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
    const mayJoin = !endsInComment(index)
    // A blank line that set off the statements of one module has no use once they are one entry.
    const wasMerged = [last?.phrases.at(-1), phrases[0]].some((one) => one && one.reexports.length > 1)
    const isSpacing = wasMerged && mayJoin && fitsGroup(last, phrases)
    if (hasBlankLine(gap) && !isSpacing && (isComment(each) || phrases.length > 0))
      rows.push({ phrases: [], comments: [] })
    if (isComment(each)) {
      const comment = escapeComment(outdent(each, textOf(each)))
      const remarked = each.start < reached && withRemark(last?.phrases.at(-1), each, comment)
      if (remarked) last?.phrases.splice(-1, 1, remarked)
      else if (each.start < reached) rows.splice(-1, 0, { phrases: [], comments: [comment] })
      else if (last && !gap.includes('\n')) last.comments.push(comment)
      else rows.push({ phrases: [], comments: [comment] })
    } else if (mayJoin && fitsGroup(rows.at(-1), phrases)) rows.at(-1)?.phrases.push(...phrases)
    else if (phrases.length > 0) rows.push({ phrases, comments: [] })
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

/** Whether a row holds other `mod`s of the same kind. */
const fitsGroup = (row: Row | undefined, [phrase]: readonly Phrase[]): boolean =>
  row?.comments.length === 0 &&
  phrase !== undefined &&
  phrase.head !== 'pub use' &&
  row.phrases[0]?.head === phrase.head

/** The phrase with a comment among its picks, if the comment stands among the names that they were written from. */
function withRemark(phrase: Phrase | undefined, comment: Span, text: string): Phrase | undefined {
  const { source, start, end } = comment
  const [{ node, partners } = {}] = phrase?.reexports ?? []
  if (!phrase?.picks || !node || partners?.length || !('specifiers' in node)) return undefined
  if (spanOf(source, node).end < end) return undefined
  const before = (node.specifiers ?? [])
    .map((each) => spanOf(source, each))
    .filter((each) => each.start < start)
  const gap = source.text.slice(before.at(-1)?.end ?? start, start)
  const leadsName = gap.includes(',') && /^[ \t]*[^\s}/]/.test(source.text.slice(end))
  const remark = {
    index: before.length,
    text,
    isTrailing: before.length > 0 && !gap.includes('\n') && !leadsName,
  }
  return { ...phrase, remarks: [...(phrase.remarks ?? []), remark] }
}
