import type * as t from '@babel/types'
import type MagicString from 'magic-string'
import { type Span, textOf } from '../../diagnostics/source'
import { placeAfter, planTag, printTemplate } from '../../emit/new-template'
import { editText, lengthOfGap } from '../../emit/rewrite'
import { continuesLine, guardOf, styleOf, type TextStyle, WIDTH } from '../../emit/text-style'
import { type Outline, spanOf } from '../../outline'
import type { Reexport, Survey } from './reexports'
import { linesOf, type Piece, type Row, rowsOf, runsOf } from './rows'
import type { Phrase } from './spell'

export interface Layout {
  readonly text: string
  /** The re-exports behind the line of the new text that has this offset. */
  reexportsAt(offset: number): readonly Reexport[]
}

export const quoteMarkOf = ({ source, reexports: [first] }: Survey): string =>
  first && /"\s*;?$/.test(textOf(spanOf(source, first.node))) ? '"' : "'"

/** Replaces each stretch of re-exports with a template, in the file's own style, with its comments. */
export function layOut(
  survey: Survey,
  outline: Outline,
  phrases: ReadonlyMap<Reexport, readonly Phrase[]>,
): Layout {
  const { source, ast } = survey
  const { text } = source
  const style = styleOf(text)
  const phrasesOf = new Map<t.Node, readonly Phrase[]>(
    [...phrases].flatMap(([{ node, partners }, own]) => [
      ...partners.map((partner): [t.Node, Phrase[]] => [partner, []]),
      [node, own],
    ]),
  )
  const semicolon = [...phrasesOf.keys()].some((node) => /\S;$/.test(textOf(spanOf(source, node)))) ? ';' : ''
  const { tag, importLine: neededImport } = planTag(outline, quoteMarkOf(survey), semicolon)
  let importLine = neededImport ? neededImport + style.lineEnd : ''
  const output = editText(text)
  const reexportsByLine = new Map<string, Reexport[]>()

  for (const run of runsOf(piecesOf(survey, phrasesOf), text, phrasesOf)) {
    const span = {
      source,
      start: run[0]?.start ?? 0,
      end: run.reduce((last, { end }) => Math.max(last, end), 0),
    }
    const rows = rowsOf(run, text, phrasesOf)
    if (rows.every((row) => row.phrases.length === 0)) {
      leaveComments(output, span, rows, style)
      continue
    }
    const rest = text.slice(span.end)
    const closer = semicolon || (continuesLine(rest) || /^[ \t]*[^\s/;]/.test(rest) ? ';' : '')
    const isEarlierImport = (node: t.Node): boolean =>
      node.type === 'ImportDeclaration' && spanOf(source, node).end <= span.start && !phrasesOf.has(node)
    const lastImport = importLine ? ast.program.body.findLast(isEarlierImport) : undefined
    if (lastImport) output.appendLeft(placeBeside(spanOf(source, lastImport)), importLine)
    const heading = importLine && !lastImport ? importLine + style.lineEnd : ''
    output.update(span.start, span.end, heading + printRows(tag, rows, style, reexportsByLine) + closer)
    importLine = ''
  }

  const result = output.toString()
  function reexportsAt(offset: number): readonly Reexport[] {
    const [whole = ''] = result.slice(result.lastIndexOf('\n', offset) + 1).split('\n', 1)
    const line = whole.trim()
    return reexportsByLine.get(line) ?? reexportsByLine.get(line.replace(/`;?[^`]*$/, '`')) ?? []
  }
  return { text: result, reexportsAt }
}

function piecesOf({ source, ast }: Survey, converted: ReadonlyMap<t.Node, unknown>): Piece[] {
  const pieces = [...ast.program.body, ...(ast.comments ?? [])].map((piece) => {
    const span = spanOf(source, piece as t.Node)
    return {
      piece,
      start: span.start,
      end: span.end - (converted.has(piece as t.Node) ? guardOf(span).length : 0),
    }
  })
  return pieces.sort((left, right) => left.start - right.start)
}

/** For a stretch whose re-exports all went into another template. */
function leaveComments(
  output: MagicString,
  { source: { text }, start, end }: Span,
  rows: readonly Row[],
  { lineEnd }: TextStyle,
): void {
  const comments = rows.flatMap((row) => row.comments).map((comment) => comment.replaceAll('\\`', '`'))
  const endsLine = /^[ \t]*(\r?\n|$)/.test(text.slice(end))
  if (comments.length > 0) output.update(start, end, comments.join(lineEnd) + (endsLine ? '' : lineEnd))
  else output.remove(start, end + lengthOfGap(text, start, end))
}

/** The start of the line after a statement, or its own start if more code follows on its line. */
function placeBeside(statement: Span): number {
  const { place, endsLine } = placeAfter(statement)
  return endsLine ? statement.source.text.indexOf('\n', place) + 1 : statement.start
}

function printRows(
  tag: string,
  rows: readonly Row[],
  { lineEnd, indent }: TextStyle,
  reexportsByLine: Map<string, Reexport[]>,
): string {
  const lines = rows.flatMap((row) => {
    const own = linesOf(row, indent)
    const reexports = row.phrases.flatMap((phrase) => phrase.reexports)
    for (const line of own) reexportsByLine.set(line.trim(), reexports)
    return own
  })
  const [only = ''] = lines
  const isShort = lines.length === 1 && rows[0]?.comments.length === 0 && only.length + tag.length <= WIDTH
  const template = printTemplate(tag, lines, lineEnd, isShort)
  if (isShort) reexportsByLine.set(template, reexportsByLine.get(only.trim()) ?? [])
  return template
}
