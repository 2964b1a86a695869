import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import type { Rewrite } from '../features/adopt/adopt'
import { isWithin, ProjectError } from '../project/project'
import type { Crate } from '../modules/crate'
import { quote } from '../diagnostics/wording'
import { openDisk } from '../project/disk'
import { isScript } from '../project/file-names'
import { writeWhole } from './files'
import { select, type Selection, type SelectionFlags } from './selection'
import type { Terminal } from './terminal'

export interface Rewritable {
  readonly selection: Selection
  readonly packages: readonly { readonly crate: Crate; readonly files: readonly string[] }[]
}

/** The scripts at or below these paths, by package. */
export function selectPaths(terminal: Terminal, paths: readonly string[], flags: SelectionFlags): Rewritable {
  const disk = openDisk()
  const places = paths.map((path) => {
    const real = disk.realPath(disk.path.resolve(terminal.cwd, path))
    if (disk.list(real)) return { real, folder: real }
    if (isScript(real) && disk.read(real) !== undefined) return { real, folder: disk.path.dirname(real) }
    throw new ProjectError(`${quote(path)} is neither a folder nor a JavaScript or TypeScript file`)
  })
  const selection = select(terminal, places[0]?.folder ?? '.', flags)
  const isWanted = ({ project: { context } }: Crate, file: string): boolean =>
    places.length === 0 || places.some(({ real }) => isWithin(context, real, file))
  const stray = places.findIndex(
    ({ real }) =>
      !selection.packages.some(
        ({ crate: { project } }) =>
          isWithin(project.context, project.folder, real) || isWithin(project.context, real, project.folder),
      ),
  )
  if (stray >= 0)
    throw new ProjectError(
      `${quote(paths[stray] ?? '')} is in another package: name it in a run of its own, or add --workspace`,
    )
  // What a link leads to outside the package is not this project's to change.
  const isOwn = ({ project }: Crate, file: string): boolean =>
    isScript(file) && isWithin(project.context, project.folder, file)
  return {
    selection,
    packages: selection.packages.map(({ crate, files }) => ({
      crate,
      files: [...files].filter((file) => isOwn(crate, file) && isWanted(crate, file)),
    })),
  }
}

/** Text in another encoding would not survive being written back. */
export const isUtf8File = (file: string): boolean => isUtf8(readFileSync(file))

/** Each file is whole at any moment, and old and new ones work together, so a run that is cut short loses nothing. */
export function writeRewrites(rewrites: readonly Rewrite[]): void {
  const edited = rewrites.find(({ file, before }) => readFileSync(file, 'utf8') !== before)
  if (edited) throw new ProjectError(`${edited.file} changed during the run, so nothing was written`)
  for (const { file, after } of rewrites) writeWhole(file, after)
}
