import type * as t from '@babel/types'
import type MagicString from 'magic-string'
import { type Span, textOf } from '../../diagnostics/source'
import { editText, removeWithGap, type Rewrite } from '../../emit/rewrite'
import { continuesLine, placeAfter, planTag, printTemplate, styleOf, WIDTH } from '../../emit/text-style'
import { readOutline, spanOf } from '../../outline'
import type { Context } from '../../project'
import { linesOf, listLines } from './lines'
import type { Reexport, Survey } from './reexports'
import { type Row, rowsOf, runsOf } from './rows'
import { type Phrase, spellName, type Spelling } from './spell'

export interface Layout extends Rewrite {
  /** The re-exports behind the line of the new text that has this offset. */
  reexportsAt(offset: number): readonly Reexport[]
}

/** Replaces each stretch of re-exports with a template, in the file's own style, with its comments. `sealed` has a seal's exceptions. */
export function layOut(
  context: Context,
  survey: Survey,
  phrases: Spelling,
  sealed?: readonly string[],
): Layout {
  const { source, ast, mark } = survey
  const { text } = source
  const { lineEnd, indent } = styleOf(text)
  const phrasesOf = new Map<t.Node, readonly Phrase[]>(
    [...phrases].flatMap(([{ node, partners }, own]) => [
      ...partners.map((partner): [t.Node, Phrase[]] => [partner, []]),
      [node, own ? [own] : []],
    ]),
  )
  const semicolon = [...phrasesOf.keys()].some((node) => /\S;$/.test(textOf(spanOf(source, node)))) ? ';' : ''
  const { tag, importLine: neededImport } = planTag(readOutline(context, source.file), mark, semicolon)
  let importLine = neededImport ? neededImport + lineEnd : ''
  const output = editText(text)
  const reexportsByLine = new Map<string, Reexport[]>()

  const exceptions = sealed?.map((name) => spellName(name, mark))
  let seal = !exceptions
    ? []
    : exceptions.length > 0
      ? listLines('#![sealed(except(', exceptions, '))]', indent, WIDTH - indent.length)
      : ['#![sealed]']

  function printRows(rows: readonly Row[]): string {
    const items = rows.flatMap((row) => {
      const own = linesOf(row, indent)
      for (const line of own) {
        const named = row.phrases.filter(({ name }) => line.includes(name))
        reexportsByLine.set(
          line.trim(),
          (named.length > 0 ? named : row.phrases).flatMap((phrase) => phrase.reexports),
        )
      }
      return own
    })
    const lines = [...seal.map((line) => indent + line), ...items]
    seal = []
    const [only = ''] = lines
    const isShort = lines.length === 1 && rows[0]?.comments.length === 0 && only.length + tag.length <= WIDTH
    const template = printTemplate(tag, lines, lineEnd, isShort)
    if (isShort) reexportsByLine.set(template, reexportsByLine.get(only.trim()) ?? [])
    return template
  }

  for (const run of runsOf(survey, phrasesOf)) {
    const end = run.reduce((last, piece) => Math.max(last, piece.end), 0)
    const span = { source, start: run[0]?.start ?? 0, end }
    const rows = rowsOf(run, text)
    if (rows.every((row) => row.phrases.length === 0)) {
      leaveComments(output, span, rows, lineEnd)
      continue
    }
    const rest = text.slice(span.end)
    const closer = semicolon || (continuesLine(rest) || /^[ \t]*[^\s/;]/.test(rest) ? ';' : '')
    const isEarlierImport = (node: t.Node): boolean =>
      node.type === 'ImportDeclaration' && spanOf(source, node).end <= span.start && !phrasesOf.has(node)
    const lastImport = importLine ? ast.program.body.findLast(isEarlierImport) : undefined
    if (lastImport) output.appendLeft(placeBeside(spanOf(source, lastImport)), importLine)
    const heading = importLine && !lastImport ? importLine + lineEnd : ''
    output.update(span.start, span.end, heading + printRows(rows) + closer)
    importLine = ''
  }

  const result = output.toString()
  function reexportsAt(offset: number): readonly Reexport[] {
    const [whole = ''] = result.slice(result.lastIndexOf('\n', offset) + 1).split('\n', 1)
    const line = whole.trim()
    return reexportsByLine.get(line) ?? reexportsByLine.get(line.replace(/`;?[^`]*$/, '`')) ?? []
  }
  return { file: source.file, before: text, after: result, reexportsAt }
}

/** For a stretch whose re-exports all went into another template. */
function leaveComments(output: MagicString, span: Span, rows: readonly Row[], lineEnd: string): void {
  const { source, start, end } = span
  const comments = rows.flatMap((row) => row.comments).map((comment) => comment.replaceAll('\\`', '`'))
  const endsLine = /^[ \t]*(\r?\n|$)/.test(source.text.slice(end))
  if (comments.length > 0)
    output.update(start, end, comments.join('\n').replaceAll('\n', lineEnd) + (endsLine ? '' : lineEnd))
  else removeWithGap(output, span)
}

/** The start of the line after a statement, or its own start if more code follows on its line. */
function placeBeside(statement: Span): number {
  const { place, endsLine } = placeAfter(statement)
  return endsLine ? statement.source.text.indexOf('\n', place) + 1 : statement.start
}
