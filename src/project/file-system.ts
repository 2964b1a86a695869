import fs from 'node:fs'
import path, { type PlatformPath } from 'node:path'
import { getOrCreate } from '../support/collections'
import { attempt, withForwardSlashes } from '../support/text'

export interface FolderEntry {
  readonly name: string
  readonly isFolder: boolean
  readonly isLink?: boolean
}

export type PathKind = 'file' | 'folder'

/** The only way to files. It brings its own `path`, so that Windows paths can be tested on any system. */
export interface FileSystem {
  readonly path: PlatformPath
  /** Files and folders, with links followed. `undefined` if it is no folder. */
  list(folder: string): readonly FolderEntry[] | undefined
  /** `undefined` if it is no file. Throws if it is one and cannot be read. */
  read(file: string): string | undefined
  kindOf(path: string): PathKind | undefined
  realPath(path: string): string
}

/** The machine's files as they are now. */
export function openFileSystem(): FileSystem {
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
      return entries?.flatMap((entry) => {
        const kind = kindOf(entry) ?? kindOf(statOf(path.join(folder, entry.name)))
        return kind ? { name: entry.name, isFolder: kind === 'folder', isLink: entry.isSymbolicLink() } : []
      })
    },
    read: (file) => (isPlainFile(file) || statOf(file)?.isFile() ? readIfThere(file) : undefined),
    kindOf: (file) => kindOf(statOf(file)),
    realPath(file) {
      if (!isPlainFile(file)) return askRealPath(file)
      const folder = path.dirname(file)
      const real = getOrCreate(realFolders, folder, () => askRealPath(folder))
      return real === folder ? file : path.join(real, path.basename(file))
    },
  }
}

/** The folder itself, then each one above it. */
export function* ancestorsOf({ path }: FileSystem, folder: string): Generator<string> {
  for (let current = folder, below; current !== below; below = current, current = path.dirname(current))
    yield current
}

export const isWithin = ({ path: { sep } }: FileSystem, folder: string, file: string): boolean =>
  file === folder || file.startsWith(folder.endsWith(sep) ? folder : folder + sep)

export const isInstalledPath = ({ path: { sep } }: FileSystem, file: string): boolean =>
  `${file}${sep}`.includes(`${sep}node_modules${sep}`)

/** With forward slashes. A label for text that is in no file stays as it is. */
export function relativePath({ path }: FileSystem, folder: string, file: string): string {
  if (file.startsWith(folder + path.sep))
    return withForwardSlashes(path.normalize(file.slice(folder.length + 1)))
  return path.isAbsolute(file) ? withForwardSlashes(path.relative(folder, file)) : file
}

export const statOf = (file: string): fs.Stats | undefined =>
  attempt(() => fs.statSync(file, { throwIfNoEntry: false }))

/** TypeScript and YAML allow UTF-16 after a byte-order mark. Node and git do not, so their files stay as they see them. */
const MAY_BE_UTF16 = /(?<![\\/]package)\.(jsonc?|ya?ml)$/

function readUtf16(file: string): string | undefined {
  const bytes = fs.readFileSync(file)
  const mark = bytes.length % 2 === 0 && bytes.toString('hex', 0, 2)
  return mark === 'fffe' || mark === 'feff'
    ? (mark === 'feff' ? bytes.swap16() : bytes).toString('utf16le')
    : undefined
}

function readIfThere(file: string): string | undefined {
  try {
    const text = fs.readFileSync(file, 'utf8')
    return text.startsWith('\ufffd\ufffd') && MAY_BE_UTF16.test(file) ? (readUtf16(file) ?? text) : text
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ENOENT') throw cause
  }
}

const kindOf = (entry: fs.Dirent | fs.Stats | undefined): PathKind | undefined =>
  entry?.isFile() ? 'file' : entry?.isDirectory() ? 'folder' : undefined
