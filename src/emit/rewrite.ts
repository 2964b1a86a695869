import MagicString from 'magic-string'
import { textOf } from '../diagnostics/source'
import { spanOf } from '../resolve/ast'
import type { Expansion } from './expansion'
import { printStatements } from './nodes'
import { continuesLine, guardOf } from './semicolons'
import { withComments } from './template-comments'

/** The file's text with its templates expanded, in its own quotes, semicolons and line ends, and all else untouched. */
export function rewriteText(
  { scope, replacements, insertions, conditions }: Expansion,
  { isForPeople = false } = {},
): MagicString {
  const { source, macro } = scope.outline
  const output = new MagicString(source.text)
  const lineEnd = /\r?\n/.exec(source.text)?.[0] ?? '\n'
  const sample = macro.imports[0] ? textOf(spanOf(source, macro.imports[0])) : ''
  const quotes = /";?$/.test(sample) ? 'double' : 'single'

  const templates = new Map(macro.templates.map((template) => [template.statement, template]))
  const indent = /^(\t| {2,4}(?![ *]))/m.exec(source.text)?.[1] ?? '  '

  for (const [path, holds] of conditions) {
    const { start, end } = spanOf(source, path.node)
    output.update(start, end, String(holds))
  }
  for (const [node, statements] of insertions) {
    const whole = spanOf(source, node)
    const lines = printStatements(statements, quotes).map((line) => lineEnd + line)
    output.appendLeft(whole.end - guardOf(whole).length, lines.join(''))
  }
  for (const [node, statements] of replacements) {
    const { start, end } = spanOf(source, node)
    const guard = guardOf(spanOf(source, node))

    const isContinued = !guard && continuesLine(source.text.slice(end))
    const needsSemicolon =
      sample.endsWith(';') ||
      isContinued ||
      (!guard && !/^[ \t]*(\/\/|\r?\n|$)/.test(source.text.slice(end, end + 200)))
    const code = printStatements(statements, quotes).map((line) =>
      needsSemicolon ? line : line.replace(/;$/gm, ''),
    )
    const template = isForPeople ? templates.get(node) : undefined
    const lines = template
      ? withComments(
          template,
          statements,
          code.map((line) => wrap(line, indent)),
        )
      : code
    // A line comment must not swallow what follows the template.
    if (
      template &&
      lines.at(-1)?.includes('//') &&
      /^[ \t]*\S/.test(source.text.slice(end - guard.length, end + 200))
    )
      lines.push('')
    if (lines.length > 0)
      output.update(start, end - guard.length, lines.join(lineEnd).replace(/\r?\n/g, lineEnd))
    else if (isContinued && /[^;]/.test(source.text.slice(0, start).trimEnd().slice(-1)))
      output.update(start, end, ';')
    else output.remove(start, guard ? end - guard.length : end + lengthOfGap(source.text, start, end))
  }
  return output
}

const WIDTH = 80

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
