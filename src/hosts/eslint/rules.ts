import type { Linter, Rule, SourceCode } from 'eslint'
import type { Diagnostic } from '../../diagnostics/diagnostic'
import { describeFailure } from '../../diagnostics/failure'
import { describeDiagnostic, describePlace } from '../../diagnostics/render'
import { lineStartsOf, positionAt, type Source } from '../../diagnostics/source'
import { expandFile } from '../../emit/expansion'
import { checkFile } from '../../features/check/check'
import { listOwnNamesOnPaths } from '../../features/graph/dependencies'
import { PACKAGE_NAME } from '../../outline'
import { pathInProject } from '../../project'
import { getOrCreate } from '../../support/collections'
import { attempt } from '../../support/text'
import { IMPORT_RULE, isImportAlarm } from './import-alarms'
import { openBuffer, refreshFor } from './projects'

type Problem = Pick<Diagnostic, 'severity'> & Rule.ReportDescriptor

const TOP = { line: 1, column: 0 }
const problemsByCode = new WeakMap<SourceCode, Problem[]>()

function locationAt(source: Source, offset: number): typeof TOP {
  const { line, column } = positionAt(source, offset)
  return { line, column: column - 1 }
}

function findProblems({ filename, sourceCode, cwd }: Rule.RuleContext): Problem[] {
  try {
    refreshFor(filename, sourceCode.text)
    const buffer = openBuffer(filename, sourceCode.text, cwd)
    if (!buffer) return []
    for (const name of listOwnNamesOnPaths(buffer.project.context, buffer.file))
      sourceCode.markVariableAsUsed(name, sourceCode.ast)
    const showPath = (file: string): string => pathInProject(buffer.project, file)
    return checkFile(buffer.project, buffer.file, { isForLinter: true }).map((diagnostic) => {
      const { severity, span, code } = diagnostic
      const message = `[${code}] ${describeDiagnostic(diagnostic, showPath)}`
      if (span.source.file !== buffer.file)
        return { severity, message: `${describePlace(span, showPath)}: ${message}`, loc: TOP }
      const loc = { start: locationAt(span.source, span.start), end: locationAt(span.source, span.end) }
      return { severity, message, loc }
    })
  } catch (cause) {
    // A rule that throws ends the whole run.
    return [{ severity: 'error', message: describeFailure(cause), loc: TOP }]
  }
}

/** ESLint gives a rule one severity, so each of ours has a rule. They share one analysis. */
export const ruleFor = (severity: Diagnostic['severity']): Rule.RuleModule => ({
  meta: { type: 'problem', docs: { description: `Report the ${severity}s of \`moddef check\`` }, schema: [] },
  create: (context) => ({
    Program() {
      for (const problem of getOrCreate(problemsByCode, context.sourceCode, () => findProblems(context)))
        if (problem.severity === severity) context.report(problem)
    },
  }),
})

const UNDEFINED_NAME = /^(no-undef|react\/jsx-no-undef)$/
const UNUSED_EXPRESSION = /(^|\/)no-unused-expressions$/

/** The file between `preprocess` and `postprocess`, which ESLint calls one right after the other. */
let current: { name: string; text: string } | undefined

function withoutFalseAlarms(all: Linter.LintMessage[], name: string, text: string): Linter.LintMessage[] {
  const buffer = openBuffer(name, text, process.cwd())
  if (!buffer) return all
  const messages = all.filter((message) => !isImportAlarm(buffer.project.context, buffer.file, message))
  const expansion = expandFile(buffer.project.context, buffer.file)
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
    current = { name, text }
    if (text.includes(PACKAGE_NAME)) attempt(() => refreshFor(name, text, true))
    return [text]
  },
  postprocess(lists, name) {
    const messages = lists
      .flat()
      .filter(({ ruleId, message }) => !(ruleId?.includes('spellchecker') && /"moddef"/i.test(message)))
    const mayBeFalse = ({ ruleId }: Linter.LintMessage): boolean =>
      IMPORT_RULE.test(ruleId ?? '') || Boolean(current?.text.includes(PACKAGE_NAME))
    const text = current?.name === name && messages.some(mayBeFalse) ? current.text : undefined
    // Where the project cannot be read, the rule `errors` says why.
    return (text && attempt(() => withoutFalseAlarms(messages, name, text))) || messages
  },
}
