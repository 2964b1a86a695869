import { isRecord, messageOf } from '../support/text'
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

/** Wrong use, or a project that cannot be read: nothing was analysed. */
export class ProjectError extends Error {
  override readonly name = 'ProjectError'

  static from(diagnostics: readonly Diagnostic[]): ProjectError {
    return new ProjectError(renderDiagnostics(diagnostics).replace(/^error: /, ''))
  }
}

/** Any failure but those that the user can mend: wrong use, a fault in a template, or what the system refuses. */
export function isBug(cause: unknown): boolean {
  if (!isRecord(cause)) return true
  const isRefusal = 'syscall' in cause || /^ERR_(FS_|STRING_TOO_LONG)/.test(String(cause.code))
  return !isRefusal && cause.name !== 'ProjectError' && cause.name !== 'MacroError'
}

/** The message for whatever was thrown. */
export function describeFailure(cause: unknown): string {
  if (!isBug(cause)) return messageOf(cause)
  const stack = (cause as Partial<Error> | undefined)?.stack ?? messageOf(cause)
  return `this is a bug in moddef.macro, not a mistake of yours. Please report it with these lines:\n${stack}`
}

/** Runs an action for a host, which would show an exception of ours as a fault in the user's file. */
export function owningBugs<Result>(action: () => Result): Result {
  try {
    return action()
  } catch (cause) {
    throw isBug(cause) ? new Error(describeFailure(cause), { cause }) : cause
  }
}
