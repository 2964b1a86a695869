import { scopeIfBarrel } from '../crate/declarations'
import type { Crate } from '../crate/tree'
import { type Diagnostic, isError } from '../diagnostics/diagnostic'
import { readOutline } from '../resolve/outline'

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
