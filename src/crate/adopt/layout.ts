import type * as t from '@babel/types'
import MagicString from 'magic-string'
import { textOf } from '../../diagnostics/source'
import { lengthOfGap } from '../../emit/rewrite'
import { continuesLine, guardOf } from '../../emit/semicolons'
import { spanOf } from '../../resolve/ast'
import type { Outline } from '../../resolve/outline'
import { PACKAGE_NAME } from '../../resolve/templates'
import type { Reexport, Survey } from './reexports'
import type { Phrase } from './spell'

const WIDTH = 80

/** A line of a template. */
type Row = { phrases: Phrase[]; comments: string[] }

export interface Layout {
  readonly text: string
  /** The re-exports behind the line of the new text that has this offset. */
  reexportsAt(offset: number): readonly Reexport[]
}

export const quoteMarkOf = ({ source, reexports: [first] }: Survey): string =>
  first && /"\s*;?$/.test(textOf(spanOf(source, first.node))) ? '"' : "'"

/** Only a backtick can be escaped and read back, and other tools read some comments where they stand. */
const canMove = (text: string): boolean =>
  !/\\|\$\{|^\/\/\/(?!\/)|^\/\*[^]+\/\*|^\/\*!|@(flow|license|preserve|jsx|ts-)|eslint|tslint|biome-/.test(
    text,
  )

/** Replaces each stretch of re-exports with a template, in the file's own style, with its comments. */
export function layOut(
  survey: Survey,
  outline: Outline,
  phrases: ReadonlyMap<Reexport, readonly Phrase[]>,
): Layout {
  const { source, ast } = survey
  const { text } = source
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n'
  const indent = /^(\t| {2,4}(?![ *]))/m.exec(text)?.[1] ?? '  '
  const phrasesOf = new Map<t.Node, readonly Phrase[]>(
    [...phrases].flatMap(([{ node, partners }, own]) => [
      ...partners.map((partner): [t.Node, Phrase[]] => [partner, []]),
      [node, own],
    ]),
  )
  const semicolon = [...phrasesOf.keys()].some((node) => /\S;$/.test(textOf(spanOf(source, node)))) ? ';' : ''
  const imported = [...outline.macro.tags].find(([, tag]) => tag === 'moddef')?.[0]
  const tag =
    imported ??
    (/\bmoddef\b(?!\.macro)/.test(text) && outline.locals.has('moddef') ? 'declareModules' : 'moddef')
  const output = new MagicString(text)
  const sources = new Map<string, Reexport[]>()
  let needsImport = !imported

  const pieces = [...ast.program.body, ...(ast.comments ?? [])].map((piece) => {
    const span = spanOf(source, piece as t.Node)
    return {
      piece,
      start: span.start,
      end: span.end - (phrasesOf.has(piece as t.Node) ? guardOf(span).length : 0),
    }
  })
  pieces.sort((left, right) => left.start - right.start)
  for (const run of runsOf(pieces, text, phrasesOf)) {
    const [{ start } = { start: 0 }, end = 0] = [run[0], Math.max(...run.map((each) => each.end))]
    const rows = rowsOf(run, text, phrasesOf)
    if (rows.every((row) => row.phrases.length === 0)) {
      const comments = rows.flatMap((row) => row.comments).map((comment) => comment.replaceAll('\\`', '`'))
      if (comments.length > 0)
        output.update(
          start,
          end,
          comments.join(lineEnd) + (/^[ \t]*(\r?\n|$)/.test(text.slice(end)) ? '' : lineEnd),
        )
      else output.remove(start, end + lengthOfGap(text, start, end))
      continue
    }
    const lines = rows.flatMap((row) => {
      const own = linesOf(row, indent)
      for (const line of own)
        sources.set(
          line.trim(),
          row.phrases.flatMap(({ reexports }) => reexports),
        )
      return own
    })
    const [only = ''] = lines
    const isShort = lines.length === 1 && rows[0]?.comments.length === 0 && only.length + tag.length <= WIDTH
    const body = isShort ? only.trim().slice(0, -1) : ['', ...lines, ''].join(lineEnd)
    if (isShort) sources.set(`${tag}\`${body}\``, sources.get(only.trim()) ?? [])
    const closer =
      semicolon || (continuesLine(text.slice(end)) || /^[ \t]*[^\s/;]/.test(text.slice(end)) ? ';' : '')
    const mark = quoteMarkOf(survey)
    const importLine = `import ${tag} from ${mark}${PACKAGE_NAME}${mark}${semicolon}`
    const lastImport = needsImport
      ? ast.program.body.findLast(
          (node) =>
            node.type === 'ImportDeclaration' && spanOf(source, node).end <= start && !phrasesOf.has(node),
        )
      : undefined
    if (lastImport) {
      const { start: before, end: after } = spanOf(source, lastImport)
      const rest = /^[ \t]*(\/\/.*)?\r?\n/.exec(text.slice(after))?.[0]
      output.appendLeft(rest === undefined ? before : after + rest.length, importLine + lineEnd)
    }
    output.update(
      start,
      end,
      `${needsImport && !lastImport ? importLine + lineEnd + lineEnd : ''}${tag}\`${body}\`${closer}`,
    )
    needsImport = false
  }

  const result = output.toString()
  function reexportsAt(offset: number): readonly Reexport[] {
    const line =
      result
        .slice(result.lastIndexOf('\n', offset) + 1)
        .split('\n', 1)[0]
        ?.trim() ?? ''
    return sources.get(line) ?? sources.get(line.replace(/`;?[^`]*$/, '`')) ?? []
  }
  return { text: result, reexportsAt }
}

interface Piece {
  readonly piece: t.Node | t.Comment
  readonly start: number
  readonly end: number
}

const isComment = ({ piece }: Piece): boolean => piece.type.startsWith('Comment')

/** Neighbouring re-exports with the comments among them, those just above, and one that ends their last line. */
function runsOf(pieces: readonly Piece[], text: string, converted: ReadonlyMap<t.Node, unknown>): Piece[][] {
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

function rowsOf(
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

function linesOf({ phrases, comments }: Row, indent: string): string[] {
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
