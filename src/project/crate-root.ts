import { memoize } from '../support/memoize'
import type { Context } from './context'
import { isScript } from './file-names'
import { findInFolder, findModule } from './find-module'
import { listFolder } from './folder'
import { nearestManifest } from './manifest'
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
