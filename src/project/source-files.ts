import type { Ignore } from 'ignore'
import { getOrCreate } from '../support/collections'
import { loadIgnore } from '../support/libraries'
import { memoize } from '../support/memoize'
import { compareCodePoints, withoutByteOrderMark } from '../support/text'
import { type Disk, realPathOf } from './context'
import { isComponent, isScript, isSidecar } from './file-names'
import { ancestorsOf, relativePath } from './file-system'
import { listFolder } from './folder'
import { marksPackage, readManifest, readText } from './manifest'
import type { Project } from './project'

/** The real path of each script and component in the package, in code-point order. Sidecars count even if git ignores them. */
export const listImporters = ({ context, folder }: Project): readonly string[] =>
  scanPackage(context.disk, folder)

/** The scripts among those. */
export const listSourceFiles = (project: Project): readonly string[] =>
  listImporters(project).filter(isScript)

const scanPackage = memoize((disk: Disk, folder: string): string[] => {
  const isIgnored = ignoreTestFor(disk, folder)
  const files = new Set<string>()
  const visited = new Set<string>()
  const pending = [folder]
  for (const path of pending) {
    // A link may lead to a folder that was seen already, or to one above it.
    const real = realPathOf(disk, path)
    const listing =
      visited.has(real) || folder.startsWith(real + disk.path.sep) ? undefined : listFolder(disk, path)
    visited.add(real)
    for (const file of listing?.files.values() ?? []) {
      if (isSidecar(file) || ((isScript(file) || isComponent(file)) && !isIgnored(file, false)))
        files.add(realPathOf(disk, file))
    }
    for (const child of listing?.folders.values() ?? []) if (!isIgnored(child, true)) pending.push(child)
  }
  return [...files].sort(compareCodePoints)
})

interface Rules {
  readonly folder: string
  readonly matcher: Ignore
}

export type IgnoreTest = (path: string, isFolder: boolean) => boolean

/** Tells what is no part of a package's source: dotfiles, dependencies, other packages, and what git ignores. */
export function ignoreTestFor(disk: Disk, packageFolder: string): IgnoreTest {
  const { basename, dirname, join } = disk.path
  const read = (folder: string, name: string): Rules[] => {
    const text = readText(disk, join(folder, name))
    return text
      ? [{ folder, matcher: loadIgnore()({ ignorecase: false }).add(withoutByteOrderMark(text)) }]
      : []
  }
  // The nearest rule that speaks of a path decides.
  const isIgnoredBy = (rules: readonly Rules[], path: string, isFolder: boolean): boolean =>
    rules
      .map(({ folder, matcher }) => matcher.test(relativePath(disk, folder, path) + (isFolder ? '/' : '')))
      .find(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false

  const ancestors = [...ancestorsOf(disk, packageFolder)]
  const gitDepth = ancestors.findIndex(
    (folder) => readText(disk, join(folder, '.git', 'HEAD')) ?? readText(disk, join(folder, '.git')),
  )
  const inherited = ancestors.slice(1, gitDepth + 1).flatMap((folder) => read(folder, '.gitignore'))
  // Whoever asks about a package in an ignored place, such as node_modules, wants it read.
  const outer = isIgnoredBy(inherited, packageFolder, true) ? [] : inherited
  const excluded = gitDepth >= 0 ? read(ancestors[gitDepth] ?? '', '.git/info/exclude') : []
  const rulesByFolder = new Map([
    [packageFolder, [...read(packageFolder, '.gitignore'), ...outer, ...excluded]],
  ])
  const rulesIn = (folder: string): Rules[] =>
    getOrCreate(rulesByFolder, folder, () => [...read(folder, '.gitignore'), ...rulesIn(dirname(folder))])

  return (path, isFolder) => {
    const name = basename(path)
    if (
      name.startsWith('.') ||
      name === 'node_modules' ||
      isIgnoredBy(rulesIn(dirname(path)), path, isFolder)
    )
      return true
    const manifest = isFolder ? readManifest(disk, path) : undefined
    return manifest !== undefined && marksPackage(manifest)
  }
}
