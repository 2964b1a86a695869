import type { Ignore } from 'ignore'
import { getOrCreate } from '../support/collections'
import { loadChildProcess, loadIgnore } from '../support/libraries'
import { memoize } from '../support/memoize'
import { attempt, withoutByteOrderMark } from '../support/text'
import type { Disk } from './context'
import { ancestorsOf, relativePath } from './file-system'
import { readManifest, readText } from './manifest'
import { isPackage } from './workspace'

interface Rules {
  readonly folder: string
  readonly matcher: Ignore
}

export type IgnoreTest = (path: string, isFolder: boolean) => boolean

/** The top of the git repository that a folder lies in. */
export const findRepository = (disk: Disk, start: string): string | undefined =>
  [...ancestorsOf(disk, start)].find(
    (folder) =>
      readText(disk, disk.path.join(folder, '.git', 'HEAD')) ??
      readText(disk, disk.path.join(folder, '.git')),
  )

/** Tells what is no part of a package's source: dotfiles, dependencies, other packages, and what git ignores. */
export function ignoreTestFor(
  disk: Disk,
  packageFolder: string,
  reach: 'source' | 'all that git tracks' = 'source',
): IgnoreTest {
  const { basename, dirname, join } = disk.path
  const repository = findRepository(disk, packageFolder)
  const top = repository ?? packageFolder
  const create = (): Ignore => loadIgnore()({ ignorecase: false })
  const read = (folder: string, name: string): Rules[] => {
    const text = readText(disk, join(folder, name))
    return text ? [{ folder, matcher: create().add(withoutByteOrderMark(text)) }] : []
  }
  // The nearest rule that speaks of a path decides.
  const isIgnoredBy = (rules: readonly Rules[], path: string, isFolder: boolean): boolean =>
    rules
      .map(({ folder, matcher }) => matcher.test(relativePath(disk, folder, path) + (isFolder ? '/' : '')))
      .find(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false

  /** A matcher hides all below a folder that it ignores, so it must be told when a nearer rule takes that back. */
  function admit({ folder, matcher }: Rules, child: string): Rules {
    const path = `${relativePath(disk, folder, child)}/`
    const exception = `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`
    return { folder, matcher: matcher.ignores(path) ? create().add(matcher).add(exception) : matcher }
  }

  const rulesByFolder = new Map<string, Rules[] | undefined>([
    [top, [...read(top, '.gitignore'), ...read(top, '.git/info/exclude')]],
  ])
  /** `undefined` in a folder that is ignored. */
  const rulesIn = (folder: string): Rules[] | undefined =>
    getOrCreate(rulesByFolder, folder, () => {
      const outer = rulesIn(dirname(folder))
      if (outer && !isIgnoredBy(outer, folder, true))
        return [...read(folder, '.gitignore'), ...outer.map((each) => admit(each, folder))]
      // Whoever asks about a package in an ignored place, such as node_modules, wants it read.
      return folder === packageFolder ? read(folder, '.gitignore') : undefined
    })

  return (path, isFolder) => {
    const name = basename(path)
    if ((reach === 'source' ? name.startsWith('.') : name === '.git') || name === 'node_modules') return true
    const rules = rulesIn(dirname(path))
    const isHidden = !rules || isIgnoredBy(rules, path, isFolder)
    if (isHidden && !(repository && listTrackedThoughIgnored(disk, repository).has(path.normalize())))
      return true
    const manifest = isFolder && reach === 'source' ? readManifest(disk, path) : undefined
    return manifest !== undefined && isPackage(disk, manifest)
  }
}

/**
 * Those files and the folders above them; none if git cannot be run. Its index is not recorded as an input, since
 * every `git status` may rewrite it.
 */
const listTrackedThoughIgnored = memoize((disk: Disk, repository: string): Set<string> => {
  // A repository's own settings could name a program for git to run.
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--cached', '--ignored', '--exclude-standard']
  const output = attempt(() =>
    loadChildProcess().execFileSync('git', args, {
      cwd: repository,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: Infinity,
    }),
  )
  const files = output?.split('\0').filter(Boolean) ?? []
  return new Set(
    files.flatMap((file) => [...ancestorsOf(disk, disk.path.join(repository, file).normalize())]),
  )
})
