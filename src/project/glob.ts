import { loadGlob } from '../support/libraries'
import { compareCodePoints } from '../support/text'
import type { Disk } from './context'

/** The files that match, in code-point order. It lists folders through the disk, and enters no `node_modules`. */
export function globFiles(disk: Disk, patterns: readonly string[], folder: string): string[] {
  const readdirSync = (path: string): object[] =>
    (disk.list(disk.path.resolve(path)) ?? []).map(({ name, isFolder, isLink }) => ({
      name,
      isFile: () => !isLink && !isFolder,
      isDirectory: () => !isLink && isFolder,
      isSymbolicLink: () => isLink,
    }))
  const options = { cwd: folder, absolute: true, ignore: ['**/node_modules/**'], expandDirectories: false }
  return loadGlob()
    .globSync([...patterns], { ...options, fs: { readdirSync } as object })
    .map((file) => disk.path.normalize(file))
    .sort(compareCodePoints)
}

/** Whether a text is these parts with anything between them. Taking each at its first place needs no backtracking. */
export function hasPartsInOrder(text: string, parts: readonly string[]): boolean {
  const [first = '', ...middle] = parts
  const last = middle.pop()
  if (last === undefined) return text === first
  let offset = first.length
  for (const part of middle) {
    const index = text.indexOf(part, offset)
    if (index < 0) return false
    offset = index + part.length
  }
  return text.startsWith(first) && text.endsWith(last) && offset <= text.length - last.length
}
