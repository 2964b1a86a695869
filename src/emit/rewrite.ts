import type MagicString from 'magic-string'
import { type Span, textOf } from '../diagnostics/source'
import { spanOf } from '../outline'
import { loadMagicString } from '../support/libraries'
import type { Expansion } from './expansion'
import { printStatements } from './nodes'
import { withComments } from './template-comments'
import { continuesLine, guardOf, styleOf, WIDTH } from './text-style'

/** A file's text before and after a command. */
export interface Rewrite {
  readonly file: string
  readonly before: string
  readonly after: string
}

export const editText = (text: string): MagicString => new (loadMagicString())(text)

/** The file's text with its templates expanded, in its own quotes, semicolons and line ends, and all else untouched. */
export function rewriteText(
  { scope, replacements, insertions, conditions }: Expansion,
  { isForPeople = false } = {},
): MagicString {
  const { source, macro } = scope.outline
  const output = editText(source.text)
  const { lineEnd, indent } = styleOf(source.text)
  const sample = macro.imports[0] ? textOf(spanOf(source, macro.imports[0])) : ''
  const quotes = /";?$/.test(sample) ? 'double' : 'single'
  const templates = new Map(
    isForPeople ? macro.templates.map((template) => [template.statement, template]) : [],
  )

  for (const [node, holds] of conditions) {
    const { start, end } = spanOf(source, node)
    output.update(start, end, String(holds))
  }
  for (const [node, statements] of insertions) {
    const whole = spanOf(source, node)
    const lines = printStatements(statements, quotes).map((line) => lineEnd + line)
    output.appendLeft(whole.end - guardOf(whole).length, lines.join(''))
  }
  for (const [node, statements] of replacements) {
    const span = spanOf(source, node)
    const hasSemicolons = sample.endsWith(';') || needsSemicolon(span)
    const code = printStatements(statements, quotes).map((line) =>
      hasSemicolons ? line : line.replace(/;$/gm, ''),
    )
    const template = templates.get(node)
    const wrapped = (): string[] => code.map((line) => wrap(line, indent))
    const lines = template ? withComments(template, statements, wrapped()) : code
    // A line comment must not swallow what follows the template.
    if (template && lines.at(-1)?.includes('//') && /^[ \t]*\S/.test(guardOf(span) + textAfter(span)))
      lines.push('')
    const text = lines.join(lineEnd).replace(/\r?\n/g, lineEnd)
    if (lines.length === 0) removeStatement(output, span)
    else output.update(span.start, span.end - guardOf(span).length, text)
  }
  return output
}

const textAfter = ({ source, end }: Span): string => source.text.slice(end, end + 200)

const isContinued = (span: Span): boolean => !guardOf(span) && continuesLine(span.source.text.slice(span.end))

const needsSemicolon = (span: Span): boolean =>
  isContinued(span) || (!guardOf(span) && !/^[ \t]*(\/\/|\r?\n|$)/.test(textAfter(span)))

function removeStatement(output: MagicString, span: Span): void {
  const { source, start, end } = span
  const guard = guardOf(span)
  if (isContinued(span) && /[^;]/.test(source.text.slice(0, start).trimEnd().slice(-1)))
    output.update(start, end, ';')
  else output.remove(start, guard ? end - guard.length : end + lengthOfGap(source.text, start, end))
}

/** Breaks a long list of names as a formatter would. */
function wrap(line: string, indent: string): string {
  const [, head, names, tail] =
    (line.length > WIDTH && /^([\w$, ]*\{) ([^'"{}]+, [^'"{}]+) (\}.*)$/.exec(line)) || []
  return names ? [head, ...names.split(', ').map((name) => `${indent}${name},`), tail].join('\n') : line
}

/** A statement that has a line to itself takes the line with it, and a blank one that would be left at the top or doubled. */
export function lengthOfGap(text: string, start: number, end: number): number {
  const restOfLine = /^[ \t]*(\r?\n|$)/.exec(text.slice(end, end + 200))?.[0]
  const before = text.slice(Math.max(start - 4, 0), start).replace('\ufeff', '')
  if (restOfLine === undefined || !/(^|\n)$/.test(before)) return 0
  const blank = /(^|\n\r?\n)$/.test(before)
    ? /^\r?\n/.exec(text.slice(end + restOfLine.length, end + restOfLine.length + 2))?.[0]
    : ''
  return restOfLine.length + (blank?.length ?? 0)
}
