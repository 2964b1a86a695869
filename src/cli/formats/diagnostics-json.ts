import { describeDiagnostic } from '../../diagnostics/describe'
import type { Diagnostic } from '../../diagnostics/diagnostic'
import { positionAt } from '../../diagnostics/source'

export function formatDiagnosticsAsJson(
  diagnostics: readonly Diagnostic[],
  showPath: (file: string) => string,
): string {
  const rows = diagnostics.map((diagnostic) => {
    const { severity, code, span } = diagnostic
    return {
      severity,
      code,
      message: describeDiagnostic(diagnostic, showPath),
      file: showPath(span.source.file),
      ...positionAt(span.source, span.start),
    }
  })
  return `${JSON.stringify({ diagnostics: rows }, null, 2)}\n`
}
