import { isError } from '../diagnostics/diagnostic'
import { MacroError } from '../diagnostics/failure'
import { renderDiagnostic } from '../diagnostics/render'
import { positionAt } from '../diagnostics/source'
import type { Expansion } from './expansion'
import { printStatements } from './nodes'

/** Passes on warnings, prints what `#![debug]` asks for, and throws the errors. */
export function announce(
  { diagnostics, scope, replacements }: Expansion,
  warn: (message: string) => void,
): void {
  for (const diagnostic of diagnostics) if (!isError(diagnostic)) warn(renderDiagnostic(diagnostic))
  if (diagnostics.some(isError)) throw new MacroError(diagnostics.filter(isError))
  for (const { statement, text } of scope.debugged) {
    const heading = `// ${text.source.file}:${positionAt(text.source, text.start).line} expands to:`
    process.stderr.write([heading, ...printStatements(replacements.get(statement) ?? []), ''].join('\n'))
  }
}
