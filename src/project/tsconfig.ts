import type { TsConfigJsonResolved, TsConfigResult } from 'get-tsconfig'
import { ProjectError } from '../diagnostics/failure'
import { loadTsconfigReader } from '../support/libraries'
import { memoize } from '../support/memoize'
import { attempt, messageOf, withForwardSlashes } from '../support/text'
import type { Disk } from './context'
import { ancestorsOf, isInstalledPath, isWithin } from './file-system'
import { readText, tryToRead } from './manifest'

export interface Tsconfig {
  readonly file: string
  /** With all that it extends. */
  readonly options: NonNullable<TsConfigJsonResolved['compilerOptions']>
  readonly references: readonly string[]
  includes(file: string): boolean
  excludes(file: string): boolean
  /** The paths that `paths`, `baseUrl` and `rootDirs` offer for a specifier that is written in a folder. */
  mapSpecifier(specifier: string, folder: string): string[]
}

/** The nearest tsconfig or jsconfig; of its project references, the one with the first of these files that any has. */
export function findTsconfig(disk: Disk, folder: string, files: readonly string[]): Tsconfig | undefined {
  const [nearest] = listTsconfigsAbove(disk, folder)
  if (!nearest) return undefined
  const candidates = readWithReferences(disk, nearest).map((each) => {
    if (each instanceof ProjectError) throw each
    return each
  })
  return files.flatMap((file) => candidates.filter((each) => each.includes(file)))[0] ?? candidates[0]
}

/** The one whose aliases a file's imports may use. One that cannot be read must not hide the packages. */
export const findOwningTsconfig = memoize((disk: Disk, file: string): Tsconfig | undefined => {
  let nearest: Tsconfig | undefined
  for (const path of isInstalledPath(disk, file) ? [] : listTsconfigsAbove(disk, disk.path.dirname(file))) {
    const candidates = readWithReferences(disk, path).flatMap((each) => (each instanceof Error ? [] : each))
    // A bundler applies the aliases to JavaScript too, whatever `allowJs` says.
    const names = [file, file.replace(/\.[cm]?jsx?$/, '.ts')]
    const owner = candidates.find((each) => names.some(each.includes))
    if (owner) return owner
    nearest ??= candidates[0]
  }
  return nearest
})

function* listTsconfigsAbove(disk: Disk, folder: string): Generator<string> {
  for (const ancestor of ancestorsOf(disk, folder)) {
    const file = findTsconfigIn(disk, ancestor)
    if (file) yield file
  }
}

const findTsconfigIn = memoize((disk: Disk, folder: string): string | undefined =>
  ['tsconfig.json', 'jsconfig.json']
    .map((name) => disk.path.join(folder, name))
    .find((file) => Object.values(tryToRead(disk, file)).some((each) => each !== undefined)),
)

function readWithReferences(disk: Disk, file: string): (Tsconfig | ProjectError)[] {
  const main = readTsconfig(disk, file)
  const references = main instanceof ProjectError ? [] : main.references
  return [main, ...references.map((each) => readTsconfig(disk, each))]
}

const readTsconfig = memoize((disk: Disk, path: string): Tsconfig | ProjectError => {
  const { text, failure } = tryToRead(disk, path)
  if (failure) return failure
  try {
    // The parser is forgiving, and would take UTF-16 for an empty configuration.
    if (text?.includes('\0')) throw new Error('it is not UTF-8 text; save it as UTF-8')
    const config = loadTsconfigReader().parseTsconfig(path, new RecordingCache(disk))
    const defaults = path.endsWith('jsconfig.json') ? { allowJs: true } : {}
    return describe(disk, path, { ...config, compilerOptions: { ...defaults, ...config.compilerOptions } })
  } catch (cause) {
    return new ProjectError(`cannot read ${path}: ${messageOf(cause)}`)
  }
})

/** get-tsconfig asks its cache before each call of `fs`. This one answers from the disk, which records the input. */
class RecordingCache extends Map<string, string> {
  constructor(private readonly disk: Disk) {
    super()
  }

  override get(key: string): string | undefined {
    const [, call, path = ''] = /^(\w+):(.*?)(:utf8)?$/s.exec(key) ?? []
    const file = this.disk.path.normalize(path)
    if (call === 'readFileSync') return readText(this.disk, file)
    if (call === 'existsSync') this.disk.kindOf(file)
    return super.get(key)
  }
}

function describe(disk: Disk, path: string, config: TsConfigResult['config']): Tsconfig {
  const { createFilesMatcher, createPathsMatcher } = loadTsconfigReader()
  const { dirname, join, relative, resolve } = disk.path
  const { compilerOptions: options = {}, exclude, files = [], references = [] } = config
  function matcherOf(part: TsConfigResult['config']): (file: string) => boolean {
    // Case-sensitive on every system, so that the output is the same on each.
    const match = createFilesMatcher({ path, config: part }, true)
    return (file) => match(withForwardSlashes(file)) !== undefined
  }
  const isCandidate = matcherOf({ compilerOptions: { allowJs: true }, exclude: [] })
  const isKept = matcherOf({ compilerOptions: { ...options, allowJs: true }, exclude })
  const isListed = matcherOf({ files })
  const matchPaths = attempt(() => createPathsMatcher({ path, config }))
  const rootDirs = (options.rootDirs ?? []).map((each) => resolve(dirname(path), each))
  return {
    file: path,
    options,
    references: references
      .map((each) => resolve(dirname(path), each.path, each.path.endsWith('.json') ? '' : 'tsconfig.json'))
      .filter((file) => readText(disk, file) !== undefined),
    includes: matcherOf(config),
    excludes: (file) => isCandidate(file) && !isKept(file) && !isListed(file),
    mapSpecifier(specifier, folder) {
      if (!specifier.startsWith('.')) return matchPaths?.(specifier) ?? []
      const target = resolve(folder, specifier)
      const homes = rootDirs.filter((each) => isWithin(disk, each, target))
      return homes.flatMap((home) => rootDirs.map((each) => join(each, relative(home, target))))
    },
  }
}
