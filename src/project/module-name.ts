import type { Context } from './context'
import { findModule, moduleNameOf } from './find-module'
import type { Folder } from './folder'
import { realPathOf } from './resolve-specifier'
import { withForwardSlashes } from '../support/text'

/** The shortest name by which a `mod` that searches these folders finds a file. */
export function moduleNameFor(
  context: Context,
  folders: readonly Folder[],
  file: string,
): string | undefined {
  const { disk } = context
  const stem = moduleNameOf(disk, file)
  const forms = [
    ...(stem === 'index' ? [disk.path.dirname(file)] : []),
    disk.path.join(disk.path.dirname(file), stem),
    file,
  ]
  return forms
    .flatMap((form) => folders.map(({ path }) => withForwardSlashes(disk.path.relative(path, form))))
    .find((name) => {
      const found = findModule(context, folders, name)
      return found && !found.rival && realPathOf(disk, found.module.path) === file
    })
}
