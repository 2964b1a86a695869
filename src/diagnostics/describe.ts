import { type Diagnostic, helpOf } from './diagnostic'
import { positionAt } from './source'

/** A diagnostic without code frames, for a tool that shows the position itself. */
export function describeDiagnostic(diagnostic: Diagnostic, showPath: (file: string) => string): string {
  const help = helpOf(diagnostic)
  const notes = (diagnostic.notes ?? []).map(({ message, span }) => {
    const { line, column } = positionAt(span.source, span.start)
    return `note: ${message} (${showPath(span.source.file)}:${line}:${column})`
  })
  return [diagnostic.message, ...notes, ...(help ? [`help: ${help}`] : [])].join('\n')
}
