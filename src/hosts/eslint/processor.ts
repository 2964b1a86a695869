import type { Linter } from 'eslint'
import { lineStartsOf, positionAt } from '../../diagnostics/source'
import { expandModule } from '../../emit/expand-module'
import { PACKAGE_NAME } from '../../outline/templates'
import { openBuffer, refreshFor } from './projects'

const UNDEFINED_NAME = /^(no-undef|react\/jsx-no-undef)$/
const UNUSED_EXPRESSION = /(^|\/)no-unused-expressions$/

const macroTexts = new Map<string, string>()

function withoutFalseAlarms(
  messages: Linter.LintMessage[],
  name: string,
  text: string,
): Linter.LintMessage[] {
  refreshFor(name)
  const buffer = openBuffer(name, text, process.cwd())
  const expansion = buffer && expandModule(buffer.project.context, buffer.file)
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
    if (text.includes(PACKAGE_NAME)) macroTexts.set(name, text)
    return [text]
  },
  postprocess(lists, name) {
    const messages = lists.flat()
    const text = macroTexts.get(name)
    macroTexts.delete(name)
    try {
      return text === undefined || messages.length === 0 ? messages : withoutFalseAlarms(messages, name, text)
    } catch {
      return messages // The rule `errors` says why the project cannot be read.
    }
  },
}
