import { type Span, textOf } from '../diagnostics/source'
import type { Template } from '../outline'
import { commentsIn } from '../syntax/tokenizer'
import type { Statement } from './statement'
import { outdent, WIDTH } from './text-style'

interface Piece extends Span {
  readonly line: string
  readonly isComment?: boolean
}

const LIST = /^([\w$, ]*\{) ([^'"{}]+) (\}.*)$/

/** The lines of a template's expansion, with the template's comments and blank lines where they were among them. */
export function withComments(
  { text: template }: Template,
  statements: readonly Statement[],
  lines: readonly string[],
  indent: string,
): string[] {
  const comments = new Set<Piece>(
    commentsIn(template).map((span) => ({
      ...span,
      line: outdent(span, asJavaScript(span)),
      isComment: true,
    })),
  )
  let furthest: Span = { ...template, end: template.start }
  const code = statements.map((statement, index): Piece => {
    const { span } = statement
    // What is merged or made up has no place of its own, and follows the line before it.
    if (span.start < template.end && span.start >= furthest.start) furthest = span
    const line = lines[index] ?? ''
    const [, head, list, tail] = LIST.exec(line) ?? []
    if (!head || !list || !tail || !('names' in statement)) return { ...furthest, line }
    const inner = [...comments].filter(({ start }) => span.start < start && start < span.end)
    // As in Prettier, a lone name stays on its line however long that is.
    if (inner.length === 0 && (line.length <= WIDTH || !/, | as /.test(list))) return { ...furthest, line }
    for (const comment of inner) comments.delete(comment)
    const names = list.split(', ').map((name, at) => {
      const place = statement.kind === 'export' ? statement.names[at]?.span : undefined
      return { ...(place ?? span), line: `${name},` }
    })
    const body = interleave([...names, ...inner]).map((each) => each.replace(/^(?=.)/gm, indent))
    return { ...furthest, line: [head, ...body, tail].join('\n') }
  })
  return interleave([...code, ...comments])
}

function interleave(pieces: readonly Piece[]): string[] {
  const result: string[] = []
  let previous: number | undefined
  for (const { source, start, end, line, isComment } of pieces.toSorted((a, b) => a.start - b.start)) {
    const gap = previous === undefined ? '\n' : source.text.slice(previous, start)
    const last = result.at(-1)
    if (/\n\s*\n/.test(gap)) result.push('')
    if (isComment && last && !gap.includes('\n') && !/\/\/.*$/.test(last))
      result[result.length - 1] = `${last} ${line}`
    else result.push(line)
    previous = Math.max(end, previous ?? 0)
  }
  return result
}

/** JavaScript's comments do not nest, and to TypeScript `///` is a directive. */
function asJavaScript(comment: Span): string {
  const text = textOf(comment).replace(/\\([\\"'`])|(?<=\$)\\(\{)/g, '$1$2')
  return text.startsWith('//') ? text.replace(/^\/\/\/(?!\/)/, '//') : text.replace(/\*\/(?!$)/g, '* /')
}
