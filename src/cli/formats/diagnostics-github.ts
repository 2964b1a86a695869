import { describeDiagnostic } from '../../diagnostics/describe'
import type { Diagnostic } from '../../diagnostics/diagnostic'
import { positionAt } from '../../diagnostics/source'

const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent)
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent)

/** Workflow commands, which GitHub Actions shows on the lines of a pull request. */
export function formatDiagnosticsForGithub(
  diagnostics: readonly Diagnostic[],
  showPath: (file: string) => string,
): string {
  const lines = diagnostics.map((diagnostic) => {
    const { severity, code, span } = diagnostic
    const { line, column } = positionAt(span.source, span.start)
    const properties = `file=${escapeProperty(showPath(span.source.file))},line=${line},col=${column},title=${code}`
    return `::${severity} ${properties}::${escapeMessage(describeDiagnostic(diagnostic, showPath))}\n`
  })
  return lines.join('')
}
