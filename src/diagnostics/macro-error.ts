import type { Diagnostic } from './diagnostic'
import { renderDiagnostics } from './render'

/** babel-plugin-macros knows this error by its name, and passes its message on unchanged. */
export class MacroError extends Error {
  override readonly name = 'MacroError'

  constructor(errors: readonly Diagnostic[]) {
    const count = errors.length === 1 ? 'an error' : `${errors.length} errors`
    super(`moddef.macro found ${count}\n\n${renderDiagnostics(errors)}\n`)
    // The fault is in the user's file; the frames of Babel's traversal would only bury it.
    this.stack = `${this.name}: ${this.message}`
  }
}
