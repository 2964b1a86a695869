import type { Diagnostic } from '../../diagnostics/diagnostic'
import { describeDiagnostic, type ShowPath } from '../../diagnostics/render'
import { type Position, positionAt } from '../../diagnostics/source'
import { formatJson } from './text'

/** A diagnostic as other tools are told it. */
interface Row extends Pick<Diagnostic, 'severity' | 'code' | 'message'>, Position {
  readonly file: string
}

function rowOf(diagnostic: Diagnostic, showPath: ShowPath): Row {
  const { severity, code, span } = diagnostic
  const message = describeDiagnostic(diagnostic, showPath)
  return { severity, code, message, file: showPath(span.source.file), ...positionAt(span.source, span.start) }
}

export const formatDiagnosticsAsJson = (diagnostics: readonly Diagnostic[], showPath: ShowPath): string =>
  formatJson({ diagnostics: diagnostics.map((each) => rowOf(each, showPath)) })

const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent)
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent)

/** A workflow command, which GitHub Actions shows on the line of a pull request. */
export function formatDiagnosticForGithub(diagnostic: Diagnostic, showPath: ShowPath): string {
  const { severity, code, message, file, line, column } = rowOf(diagnostic, showPath)
  const properties = `file=${escapeProperty(file)},line=${line},col=${column},title=${code}`
  return `::${severity} ${properties}::${escapeMessage(message)}`
}
