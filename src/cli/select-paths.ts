import { ProjectError } from '../diagnostics/failure'
import { quote } from '../diagnostics/wording'
import type { Crate } from '../modules'
import { isScript, isWithin, openFileSystem } from '../project'
import { select, type Selection, type SelectionFlags } from './selection'
import type { Terminal } from './terminal'

export interface Rewritable {
  readonly selection: Selection
  readonly packages: readonly { readonly crate: Crate; readonly files: readonly string[] }[]
}

/** The scripts at or below these paths, by package. */
export function selectPaths(terminal: Terminal, paths: readonly string[], flags: SelectionFlags): Rewritable {
  const disk = openFileSystem()
  const places = paths.map((path) => {
    const real = disk.realPath(disk.path.resolve(terminal.cwd, path))
    if (disk.list(real)) return { real, folder: real }
    if (isScript(real) && disk.read(real) !== undefined) return { real, folder: disk.path.dirname(real) }
    throw new ProjectError(`${quote(path)} is neither a folder nor a JavaScript or TypeScript file`)
  })
  const selection = select(terminal, places[0]?.folder ?? '.', flags)
  const isWanted = (file: string): boolean =>
    places.length === 0 || places.some(({ real }) => isWithin(disk, real, file))
  const folders = selection.packages.map(({ crate }) => crate.project.folder)
  const stray = places.findIndex(
    ({ real }) => !folders.some((each) => isWithin(disk, each, real) || isWithin(disk, real, each)),
  )
  if (stray >= 0)
    throw new ProjectError(
      `${quote(paths[stray] ?? '')} is in another package: name it in a run of its own, or add --workspace`,
    )
  // What a link leads to outside the package is not this project's to change.
  const packages = selection.packages.map(({ crate, files }) => ({
    crate,
    files: [...files].filter(
      (file) => isScript(file) && isWithin(disk, crate.project.folder, file) && isWanted(file),
    ),
  }))
  return { selection, packages }
}
