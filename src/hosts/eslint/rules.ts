import type { Rule, SourceCode } from 'eslint'
import { describeDiagnostic } from '../../diagnostics/describe'
import type { Diagnostic } from '../../diagnostics/diagnostic'
import { describeFailure } from '../../diagnostics/failure'
import { positionAt, type Source } from '../../diagnostics/source'
import { checkFile } from '../../features/check/check'
import { listOwnNamesOnPaths } from '../../features/graph/dependencies'
import { pathInProject } from '../../project'
import { getOrCreate } from '../../support/collections'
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
    return checkFile(buffer.project, buffer.file).map((diagnostic) => {
      const { severity, span, code } = diagnostic
      const message = `[${code}] ${describeDiagnostic(diagnostic, showPath)}`
      const [start, end] = [locationAt(span.source, span.start), locationAt(span.source, span.end)]
      if (span.source.file === buffer.file) return { severity, message, loc: { start, end } }
      const place = `${showPath(span.source.file)}:${start.line}:${start.column + 1}`
      return { severity, message: `${place}: ${message}`, loc: TOP }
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
