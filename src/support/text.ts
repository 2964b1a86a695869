/** An order that is the same on every machine and in every locale. */
export function compareCodePoints(left: string, right: string): number {
  let index = 0
  while (index < left.length && left[index] === right[index]) index++
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1)
}

export const withForwardSlashes = (path: string): string => path.replaceAll('\\', '/')

export const withoutByteOrderMark = (text: string): string => text.replace(/^\ufeff/, '')

export const messageOf = (error: unknown): string =>
  String((error as Partial<Error> | undefined)?.message ?? error)

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** For a call whose failure only means that there is no result. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
