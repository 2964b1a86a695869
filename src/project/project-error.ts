import type { Diagnostic } from '../diagnostics/diagnostic'
import { renderDiagnostics } from '../diagnostics/render'

/** Wrong use, or a project that cannot be read: nothing was analysed. */
export class ProjectError extends Error {
  override readonly name = 'ProjectError'

  static from(diagnostics: readonly Diagnostic[]): ProjectError {
    return new ProjectError(renderDiagnostics(diagnostics).replace(/^error: /, ''))
  }
}
