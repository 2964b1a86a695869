import type MagicString from 'magic-string'
import { type Span, textOf } from '../diagnostics/source'
import { isEnvironmentSpecifier, spanOf } from '../outline'
import { loadMagicString } from '../support/libraries'
import { withComments } from './comments'
import type { Expansion } from './expansion'
import { printStatements } from './nodes'
import type { Statement } from './statement'
import { continuesLine, endBeforeGuard, guardOf, styleOf } from './text-style'

/** A file's text before and after a command. */
export interface Rewrite {
  readonly file: string
  readonly before: string
  readonly after: string
}

const UNCHECKED = '// @ts-ignore'

export const editText = (text: string): MagicString => new (loadMagicString())(text)

/** Who reads the new text, if not a compiler that only strips its types. An `engine` takes no types at all. */
export type Reader = 'people' | 'type checker' | 'engine'

/** The file's text with its templates expanded, in its own quotes, semicolons and line ends, and all else untouched. */
export function rewriteText(
  { scope, replacements, insertions, conditions }: Expansion,
  reader?: Reader,
): MagicString {
  const { source, macro } = scope.outline
  const output = editText(source.text)
  const { lineEnd, indent } = styleOf(source.text)
  const sample = macro.imports[0] ? textOf(spanOf(source, macro.imports[0])) : ''
  const quotes = /";?$/.test(sample) ? 'double' : 'single'
  const templates = new Map(
    reader === 'people' ? macro.templates.map((template) => [template.statement, template]) : [],
  )
  // The generated types say the same as these lines, which a type checker would take for duplicates.
  const isChecked = reader === 'type checker'
  const print = (statements: readonly Statement[]): string[] =>
    printStatements(
      statements.filter(({ isTypeOnly }) => !isTypeOnly || reader !== 'engine'),
      quotes,
    ).map((line) => (isChecked ? line.replace(/^/gm, `${UNCHECKED}\n`) : line))
  for (const node of isChecked ? (macro.program?.body ?? []) : [])
    if (node.type === 'ImportDeclaration' && isEnvironmentSpecifier(node.source.value))
      output.appendLeft(spanOf(source, node).start, UNCHECKED + lineEnd)

  for (const [node, holds] of conditions) {
    const { start, end } = spanOf(source, node)
    output.update(start, end, isChecked ? `(${holds} as boolean)` : String(holds))
  }
  for (const [node, statements] of insertions) {
    const lines = print(statements).map((line) => lineEnd + line)
    output.appendLeft(endBeforeGuard(spanOf(source, node)), lines.join(''))
  }
  const removed: Span[] = []
  const sidecars = new Set<unknown>(reader === 'people' ? macro.sidecars : [])
  for (const [node, statements] of replacements) {
    const span = spanOf(source, node)
    const hasSemicolons = sample.endsWith(';') || needsSemicolon(span)
    const code = print(statements).map((line) => (hasSemicolons ? line : line.replace(/;$/gm, '')))
    const template = templates.get(node)
    const lines = template ? withComments(template, statements, code, indent) : code
    // A line comment must not swallow what follows the template.
    if (template && lines.at(-1)?.includes('//') && /^[ \t]*\S/.test(guardOf(span) + textAfter(span)))
      lines.push('')
    const text = lines.join(lineEnd).replace(/\r?\n/g, lineEnd)
    if (lines.length === 0) removed.push(sidecars.has(node) ? withBlankLineAbove(span) : span)
    else output.update(span.start, endBeforeGuard(span), text)
  }
  for (const span of reader === 'people' ? joinNeighbours(removed) : removed) removeStatement(output, span)
  return output
}

const textAfter = ({ source, end }: Span): string => source.text.slice(end, end + 200)

const isContinued = (span: Span): boolean => !guardOf(span) && continuesLine(span.source.text.slice(span.end))

const needsSemicolon = (span: Span): boolean =>
  isContinued(span) || (!guardOf(span) && !/^[ \t]*(\/\/|\r?\n|$)/.test(textAfter(span)))

function removeStatement(output: MagicString, span: Span): void {
  const { source, start, end } = span
  if (isContinued(span) && /[^;]/.test(source.text.slice(0, start).trimEnd().slice(-1)))
    output.update(start, end, ';')
  else if (guardOf(span)) output.remove(start, endBeforeGuard(span))
  else removeWithGap(output, span)
}

/** Neighbours go as one, or each would leave the blank line that it takes to be the other's. */
function joinNeighbours(spans: readonly Span[]): Span[] {
  const joined: Span[] = []
  for (const span of spans.toSorted((left, right) => left.start - right.start)) {
    const last = joined.at(-1)
    if (!last || span.source.text.slice(last.end, span.start).trim()) joined.push(span)
    else joined.splice(-1, 1, { ...last, end: span.end })
  }
  return joined
}

/** The sidecar's line came with a blank one above it. */
function withBlankLineAbove(span: Span): Span {
  const above = span.source.text.slice(Math.max(span.start - 3, 0), span.start)
  return { ...span, start: span.start - (/\n(\r?\n)$/.exec(above)?.[1]?.length ?? 0) }
}

/** A statement that has a line to itself takes the line with it, and a blank one that would be left at the top or doubled. */
export function removeWithGap(output: MagicString, span: Span): void {
  const { source, start, end } = span
  const before = source.text.slice(Math.max(start - 4, 0), start).replace('\ufeff', '')
  const restOfLine = /^[ \t]*(\r?\n|$)/.exec(textAfter(span))?.[0]
  if (restOfLine === undefined || !/(^|\n)$/.test(before)) return void output.remove(start, end)
  const next = end + restOfLine.length
  const blank = /(^|\n\r?\n)$/.test(before) ? /^\r?\n/.exec(source.text.slice(next, next + 2))?.[0] : ''
  output.remove(start, next + (blank?.length ?? 0))
}
