import type { Linter } from 'eslint'
import { lineStartsOf, positionAt } from '../../diagnostics/source'
import { expandFile } from '../../emit/expansion'
import { PACKAGE_NAME } from '../../outline'
import { attempt } from '../../support/text'
import { openBuffer, refreshFor } from './projects'

const UNDEFINED_NAME = /^(no-undef|react\/jsx-no-undef)$/
const UNUSED_EXPRESSION = /(^|\/)no-unused-expressions$/

/** The file between `preprocess` and `postprocess`, which ESLint calls one right after the other. */
let current: { name: string; text: string } | undefined

function withoutFalseAlarms(
  messages: Linter.LintMessage[],
  name: string,
  text: string,
): Linter.LintMessage[] {
  const buffer = openBuffer(name, text, process.cwd())
  const expansion = buffer && expandFile(buffer.project.context, buffer.file)
  if (!expansion) return messages
  const { source, macro } = expansion.scope.outline
  const bound = new Set(expansion.names.bound.map(({ local }) => local))
  const statements = macro.templates.map(({ statement }) => positionAt(source, statement.start ?? 0))
  const offsetOf = (line: number, column: number): number =>
    (lineStartsOf(source)[line - 1] ?? 0) + column - 1
  return messages.filter(({ ruleId, line, column, endColumn = column }) =>
    UNDEFINED_NAME.test(ruleId ?? '')
      ? !bound.has(source.text.slice(offsetOf(line, column), offsetOf(line, endColumn)))
      : !UNUSED_EXPRESSION.test(ruleId ?? '') ||
        !statements.some((start) => start.line === line && start.column === column),
  )
}

/** Leaves the text alone, and drops what other rules report only because they cannot see the expansion. */
export const processor: Linter.Processor = {
  meta: { name: `${PACKAGE_NAME}/macro` },
  supportsAutofix: true,
  preprocess(text, name) {
    current = text.includes(PACKAGE_NAME) ? { name, text } : undefined
    if (current) attempt(() => refreshFor(name, text, true))
    return [text]
  },
  postprocess(lists, name) {
    const messages = lists.flat()
    const text = current?.name === name && messages.length > 0 ? current.text : undefined
    // Where the project cannot be read, the rule `errors` says why.
    return (text && attempt(() => withoutFalseAlarms(messages, name, text))) || messages
  },
}
