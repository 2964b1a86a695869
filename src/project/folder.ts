import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import type { Disk } from './context'
import { isTypesOnly, type ModuleFileName, parseFileName, PLATFORMS, preferenceOf } from './file-names'

export interface ModuleFile extends ModuleFileName {
  readonly path: string
}

/** A listing, keyed by normalized names. The paths keep the spelling that the disk has. */
export interface Folder {
  readonly path: string
  readonly files: Map<string, string>
  readonly folders: Map<string, string>
  /** The paths of the entries that are symbolic links. */
  readonly links: Set<string>
  /** The files that could be each module, the preferred one first. */
  readonly modules: Map<string, ModuleFile[]>
}

export function emptyFolder(path: string): Folder {
  return { path, files: new Map(), folders: new Map(), links: new Set(), modules: new Map() }
}

export const listFolder = memoize((disk: Disk, path: string): Folder | undefined => {
  const entries = disk.list(path)
  if (!entries) return undefined
  const { files, folders, modules, links } = emptyFolder(path)
  // Joining each name would normalize the folder's path again.
  const prefix = disk.path.join(path, '_').slice(0, -1)
  for (const { name, isFolder, isLink } of entries) {
    const key = name.normalize()
    const entryPath = prefix + name
    ;(isFolder ? folders : files).set(key, entryPath)
    if (isLink) links.add(entryPath)
    const parsed = isFolder ? undefined : parseFileName(key)
    if (parsed) getOrCreate(modules, parsed.module, () => []).push(Object.assign(parsed, { path: entryPath }))
  }
  for (const candidates of modules.values()) candidates.sort(byPreference)
  return { path, files, folders, links, modules }
})

/** Follows a part of a path, by the exact letter case on every system. */
export function enterFolder(disk: Disk, folder: Folder, name: string): Folder | undefined {
  if (name === '' || name === '.') return folder
  const path = name === '..' ? disk.path.dirname(folder.path) : folder.folders.get(name)
  return path === undefined ? undefined : listFolder(disk, path)
}

export const enterPath = (disk: Disk, start: Folder, segments: readonly string[]): Folder | undefined =>
  segments.reduce<Folder | undefined>((folder, name) => folder && enterFolder(disk, folder, name), start)

export const folderAround = memoize((disk: Disk, file: string): Folder | undefined =>
  disk.path.isAbsolute(file) ? listFolder(disk, disk.path.dirname(file)) : undefined,
)

export const isOnDisk = (disk: Disk, file: string): boolean => folderAround(disk, file) !== undefined

function byPreference(left: ModuleFile, right: ModuleFile): number {
  return (
    Number(isTypesOnly(left.path)) - Number(isTypesOnly(right.path)) ||
    PLATFORMS.indexOf(left.platform ?? '') - PLATFORMS.indexOf(right.platform ?? '') ||
    preferenceOf(left.extension) - preferenceOf(right.extension)
  )
}
