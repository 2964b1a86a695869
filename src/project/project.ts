import { ProjectError } from '../diagnostics/failure'
import { quote } from '../diagnostics/wording'
import { memoize } from '../support/memoize'
import { type Context, withBuild } from './context'
import { isScript, isTestOrStory } from './file-names'
import { ancestorsOf, isWithin, relativePath } from './file-system'
import { findInFolder, findModule } from './find-module'
import { listFolder } from './folder'
import { nearestManifest, readText, tryToRead } from './manifest'
import { optionsFor } from './options'

const ROOT_NAMES = ['index', 'main', 'lib']

export interface CrateRoot {
  /** Where package.json is. */
  readonly packageFolder: string
  readonly folder: string
  readonly file?: string
}

/** The root of the crate that a folder lies in. */
export const crateRootOf = memoize((context: Context, folder: string): CrateRoot => {
  const { disk } = context
  const packageFolder = nearestManifest(disk, folder)?.folder ?? context.build.cwd
  const { root = listFolder(disk, packageFolder)?.folders.has('src') ? 'src' : '.' } = optionsFor(
    context,
    packageFolder,
  ).options
  const path = disk.path.resolve(packageFolder, root.replaceAll('\\', '/'))
  const listing = listFolder(disk, path)
  if (!listing)
    return isScript(path)
      ? { packageFolder, folder: disk.path.dirname(path), file: path }
      : { packageFolder, folder: path }
  const name = ROOT_NAMES.find((each) => listing.modules.get(each)?.some((file) => isScript(file.path)))
  return { packageFolder, folder: path, file: name && findInFolder(context, listing, name)?.module.path }
})

/** The source that a path of the package was built from: `dist/esm/cli.js` gives `src/cli.ts`. */
export function sourceBehind(context: Context, root: CrateRoot, path: string): string | undefined {
  const { disk } = context
  const folder = listFolder(disk, root.folder)
  const isInRoot = root.folder !== root.packageFolder && path.startsWith(root.folder + disk.path.sep)
  const segments = disk.path.relative(isInRoot ? root.folder : root.packageFolder, path).split(disk.path.sep)
  if (!folder || segments[0] === '..' || segments[0] === '') return undefined
  const tails = segments.map((_, index) => segments.slice(index).join('/'))
  const names = tails.flatMap((tail) => [tail, tail.replace(/(\.d)?\.[cm]?[jt]sx?$/, '')])
  return names.map((name) => findModule(context, [folder], name)?.module.path).find(Boolean)
}

/** A package, and the build that it is looked at under. */
export interface Project {
  readonly context: Context
  /** The real path of the folder with package.json. */
  readonly folder: string
  readonly name: string
  readonly manifest: Readonly<Record<string, unknown>>
  readonly root: CrateRoot
}

/** Opens the package that a folder lies in. With no package.json above it, the folder is the package. */
export function openProject(base: Context, start: string): Project {
  const { disk } = base
  const real = disk.realPath(disk.path.resolve(base.build.cwd, start))
  if (!listFolder(disk, real)) throw new ProjectError(`${quote(start)} is not a folder that can be read`)
  const { folder, fields: manifest } = nearestManifest(disk, real) ?? { folder: real, fields: {} }
  for (const ancestor of ancestorsOf(disk, real)) {
    const { failure } = isWithin(disk, folder, ancestor)
      ? tryToRead(disk, disk.path.join(ancestor, 'package.json'))
      : {}
    if (failure) throw failure
  }
  // With no package.json, the working folder stands in for the package's.
  const context = nearestManifest(disk, real) ? base : withBuild(base, { cwd: folder })
  const { diagnostics, options } = optionsFor(context, folder)
  if (diagnostics.length > 0) throw ProjectError.from(diagnostics)
  const root = crateRootOf(context, folder)
  if (!listFolder(disk, root.folder) || (root.file && readText(disk, root.file) === undefined)) {
    throw new ProjectError(
      `the option \`root\` is ${quote(options.root ?? '')}, which is no folder or source file in ${folder}`,
    )
  }
  const name = typeof manifest.name === 'string' ? manifest.name : disk.path.basename(folder)
  return {
    context,
    folder,
    name,
    manifest,
    root: { ...root, folder: disk.realPath(root.folder), file: root.file && disk.realPath(root.file) },
  }
}

/** From the project's folder, with forward slashes. */
export const pathInProject = ({ context, folder }: Project, file: string): string =>
  relativePath(context.disk, folder, file)

/** What runners take by default, though a module may have such a name too: `messages.cy.js` is Welsh. */
const LIKELY_TEST = /(\.(bench|benchmark|cy|e2e|story)|_(test|spec|bench))\.[cm]?[jt]sx?$/

export function isTestFile(project: Project, file: string): boolean {
  const name = project.context.disk.path.basename(file)
  return (
    isTestOrStory(name) ||
    LIKELY_TEST.test(name) ||
    /(^|\/)(__\w+__\/|setupTests\.)|^(tests?|e2e|cypress)\//.test(pathInProject(project, file))
  )
}
