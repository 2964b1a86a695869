import fs from 'node:fs'
import path, { type PlatformPath } from 'node:path'
import { getOrCreate } from '../support/memoize'

export interface DiskEntry {
  readonly name: string
  readonly isFolder: boolean
  readonly isLink?: boolean
}

/** The only way in which an expansion reaches files. */
export interface Disk {
  readonly path: PlatformPath
  /** Files and folders, with links followed. `undefined` if it is no folder. */
  list(folder: string): readonly DiskEntry[] | undefined
  /** `undefined` if it is no file. Throws if it is one and cannot be read. */
  read(file: string): string | undefined
  realPath(path: string): string
}

/** Results are remembered for each disk object, so a new one sees the files as they are now. */
export function openDisk(): Disk {
  // What a listing has shown to be a plain file needs no second look, and has its folder's real path.
  const plainFiles = new Map<string, Set<string>>()
  const realFolders = new Map<string, string>()
  const isPlainFile = (file: string): boolean =>
    plainFiles.get(path.dirname(file))?.has(path.basename(file)) ?? false
  const askRealPath = (file: string): string => attempt(() => fs.realpathSync.native(file)) ?? file
  return {
    path,
    list(folder) {
      const entries = attempt(() => fs.readdirSync(folder, { withFileTypes: true }))
      plainFiles.set(folder, new Set(entries?.filter((entry) => entry.isFile()).map(({ name }) => name)))
      return entries?.flatMap((entry) => entryOf(folder, entry))
    },
    read: (file) => (isPlainFile(file) || statOf(file)?.isFile() ? readIfThere(file) : undefined),
    realPath(file) {
      if (!isPlainFile(file)) return askRealPath(file)
      const folder = path.dirname(file)
      const real = getOrCreate(realFolders, folder, () => askRealPath(folder))
      return real === folder ? file : path.join(real, path.basename(file))
    },
  }
}

function readIfThere(file: string): string | undefined {
  try {
    return fs.readFileSync(file, 'utf8')
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ENOENT') throw cause
  }
}

/** The folder itself, then each one above it. */
export function* ancestorsOf(disk: Disk, folder: string): Generator<string> {
  for (let current = folder, below; current !== below; below = current, current = disk.path.dirname(current))
    yield current
}

function entryOf(folder: string, entry: fs.Dirent): DiskEntry[] {
  const target = entry.isFile() || entry.isDirectory() ? entry : statOf(path.join(folder, entry.name))
  return target?.isFile() || target?.isDirectory()
    ? [{ name: entry.name, isFolder: target.isDirectory(), isLink: entry.isSymbolicLink() }]
    : []
}

const statOf = (file: string): fs.Stats | undefined =>
  attempt(() => fs.statSync(file, { throwIfNoEntry: false }))

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}

/** Clocks of file systems are coarse, so two writes this close may leave the same times. */
const SETTLING_MS = 2000

/** Differs after any write to a path. It is empty while that cannot be promised. */
export function stampOf(file: string): string {
  const stats = statOf(file)
  if (!stats) return '-'
  return Date.now() - stats.ctimeMs < SETTLING_MS ? '' : `${stats.ino} ${stats.size} ${stats.ctimeMs}`
}
