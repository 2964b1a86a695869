import { isRecord, messageOf } from '../support/text'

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
