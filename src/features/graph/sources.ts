import type { Crate } from '../../modules'
import {
  type Disk,
  findInFolder,
  folderAround,
  globFiles,
  isInstalledPath,
  isScript,
  isWithin,
  pathInProject,
  realPathOf,
  sourceBehind,
} from '../../project'
import { memoize } from '../../support/memoize'

// From a path as it is written, to the files of the crate that it stands for.

const OUTPUT = /^(dist|build|lib|out|esm?|cjs)\//

/** The file at a path, which may lack its extension, or have that of the output. */
export function sourceAt(crate: Crate, path: string, mayBeFolder: boolean): string | undefined {
  const { project, files } = crate
  const { context, root } = project
  const { disk } = context
  const name = disk.path.basename(path).normalize()
  const folder = isWithin(disk, project.folder, path) ? folderAround(disk, path) : undefined
  const found =
    folder &&
    [name, name.replace(/\.[cm]?jsx?$/, '')]
      .filter((each) => mayBeFolder || folder.files.has(each) || folder.modules.has(each))
      .map((each) => findInFolder(context, folder, each)?.module.path)
      .find(Boolean)
  const isOutput = OUTPUT.test(pathInProject(project, path)) && !(found && isWithin(disk, root.folder, found))
  const file = (isOutput && (mayBeFolder || isScript(path)) && sourceBehind(context, root, path)) || found
  return file && files.has(realPathOf(disk, file)) ? realPathOf(disk, file) : undefined
}

/** The source of a script that is not there until it is built, into whichever folder. */
export function sourceOfUnbuilt({ project, files }: Crate, path: string): string | undefined {
  const { context, root } = project
  const { disk } = context
  const isUnbuilt =
    /\.[cm]?js$/.test(path) && !isInstalledPath(disk, path.slice(project.folder.length)) && !files.has(path)
  const file = isUnbuilt ? sourceBehind(context, root, path) : undefined
  return file && files.has(realPathOf(disk, file)) ? realPathOf(disk, file) : undefined
}

export function sourcesMatching(
  { project, files }: Crate,
  globs: readonly string[],
  folder: string,
): string[] {
  const { disk } = project.context
  return globOnce(disk, JSON.stringify([folder, ...globs])).filter((file) => files.has(file))
}

/** Every package of a workspace asks about the globs at its top. */
const globOnce = memoize((disk: Disk, question: string): string[] => {
  const [folder = '', ...globs] = JSON.parse(question) as string[]
  return globFiles(disk, globs, folder).map((file) => realPathOf(disk, file))
})

/** A path of package.json may be a source or what is built from one, and may have a `*`. */
export function sourcesOf({ project, files }: Crate, paths: readonly string[]): string[] {
  const { context, folder, root } = project
  const { disk } = context
  return paths.flatMap((written) => {
    const path = disk.path.resolve(folder, written)
    if (!written.includes('*'))
      return [path, sourceBehind(context, root, path) ?? path]
        .map((each) => realPathOf(disk, each))
        .filter((each) => files.has(each))
    // Everything below the pattern's folder, or below the source folder that it is built from.
    const fixedPart = disk.path.dirname(`${path.split('*')[0]}_`)
    const segments = disk.path.relative(folder, fixedPart).split(disk.path.sep)
    const folders = [
      disk.path.join(folder, ...segments),
      ...segments.map((_, index) => disk.path.join(root.folder, ...segments.slice(index + 1))),
    ]
    const below = folders.map((each) => [...files].filter((file) => isWithin(context.disk, each, file)))
    const matchesScripts = /\*(\.(d\.)?[cm]?[jt]sx?)?$|\*\//.test(written)
    return matchesScripts ? (below.find((each) => each.length > 0) ?? []) : []
  })
}
