import { memoize } from '../support/memoize'
import type { Context } from './context'
import { isScript } from './file-names'
import { findInFolder } from './find-module'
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
  const packageFolder = nearestManifest(disk, folder)?.folder ?? context.cwd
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
