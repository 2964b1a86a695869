import { scopeIfBarrel } from '../modules/declared-modules'
import type { Crate } from '../modules/crate'
import { type Diagnostic, isError } from '../diagnostics/diagnostic'
import { readOutline } from '../outline/outline'

/** The faults that leave a picture of these files incomplete. */
export function errorsIn(
  { project: { context } }: Crate,
  files: Iterable<string>,
  onFile?: () => void,
): Diagnostic[] {
  return [...files].flatMap((file) => {
    onFile?.()
    return [
      ...readOutline(context, file).diagnostics,
      ...(scopeIfBarrel(context, file)?.diagnostics ?? []),
    ].filter(isError)
  })
}
