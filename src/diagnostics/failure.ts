import { isRecord, messageOf } from '../support/text'

/** A failure that the user can mend: wrong use, a fault in a template, or what the system refuses. */
const isUsersFailure = (cause: unknown): boolean =>
  isRecord(cause) &&
  (cause.name === 'ProjectError' ||
    cause.name === 'MacroError' ||
    'syscall' in cause ||
    /^ERR_(FS_|STRING_TOO_LONG)/.test(String(cause.code)))

export const isBug = (cause: unknown): boolean => !isUsersFailure(cause)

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
