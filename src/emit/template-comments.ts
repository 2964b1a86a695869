import { textOf } from '../diagnostics/source'
import type { Template } from '../outline'
import { commentsIn } from '../syntax/tokenizer'
import type { Statement } from './statement'

/** The lines of a template's expansion, with the template's comments and blank lines where they were among them. */
export function withComments(
  { text: template }: Template,
  statements: readonly Statement[],
  lines: readonly string[],
): string[] {
  const { text } = template.source
  const comments = commentsIn(template).map((span) => ({
    ...span,
    line: asJavaScript(textOf(span)),
    isComment: true,
  }))
  let furthest = template.start
  // What is merged or made up has no place of its own, and follows the line before it.
  const code = statements.map(({ span }, index) => {
    if (span.start < template.end) furthest = Math.max(furthest, span.start)
    return { start: furthest, end: furthest, line: lines[index] ?? '', isComment: false }
  })
  const result: string[] = []
  let previous: number | undefined
  for (const { start, end, line, isComment } of [...code, ...comments].sort(
    (left, right) => left.start - right.start,
  )) {
    const gap = previous === undefined ? '\n' : text.slice(previous, start)
    const last = result.at(-1)
    if (/\n\s*\n/.test(gap)) result.push('')
    if (isComment && last && !gap.includes('\n') && !last.includes('//'))
      result[result.length - 1] = `${last} ${line}`
    else result.push(line)
    previous = end
  }
  return result
}

/** JavaScript's comments do not nest, and to TypeScript `///` is a directive. */
function asJavaScript(comment: string): string {
  const text = comment.replace(/\\([\\"'`])|(?<=\$)\\(\{)/g, '$1$2')
  return text.startsWith('//') ? text.replace(/^\/\/\/(?!\/)/, '//') : text.replace(/\*\/(?!$)/g, '* /')
}
