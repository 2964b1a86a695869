import { type Span, textOf } from '../diagnostics/source'

/** In code without semicolons, a statement's own may stand at the start of the next line, and is that line's guard. */
export const guardOf = (statement: Span): string => /\s+;$/.exec(textOf(statement).slice(-200))?.[0] ?? ''

/** Whether this code would be read as more of an expression before it. */
export function continuesLine(code: string): boolean {
  const gap = /^(\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(code)?.[0] ?? ''
  return /[([`+\-/<]/.test(code.charAt(gap.length))
}
