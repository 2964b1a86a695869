import { type Span, textOf } from '../diagnostics/source'
import { isIdentifierName } from '../project'

/** Where a formatter would break a line. */
export const WIDTH = 80

/** How a file is laid out, for new lines to match. */
export interface TextStyle {
  readonly lineEnd: string
  readonly indent: string
}

export const styleOf = (text: string): TextStyle => ({
  lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n',
  indent: /^(\t| {2,4}(?![ *]))/m.exec(text)?.[1] ?? '  ',
})

/** In code without semicolons, a statement's own may stand at the start of the next line, and is that line's guard. */
export const guardOf = (statement: Span): string => /\s+;$/.exec(textOf(statement).slice(-200))?.[0] ?? ''

/** Whether this code would be read as more of an expression before it. */
export function continuesLine(code: string): boolean {
  const gap = /^(\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(code)?.[0] ?? ''
  return /[([`+\-/<]/.test(code.charAt(gap.length))
}

/** A string in single quotes. */
export const literal = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\"|\\.|['\u2028\u2029]/g, escapeForSingleQuotes)}'`

function escapeForSingleQuotes(match: string): string {
  if (match.startsWith('\\')) return match === '\\"' ? '"' : match
  return match === "'" ? "\\'" : `\\u${match.charCodeAt(0).toString(16)}`
}

export const exportName = (name: string): string => (isIdentifierName(name) ? name : literal(name))
