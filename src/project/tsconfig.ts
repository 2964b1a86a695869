import type { TsConfigJsonResolved, TsConfigResult } from 'get-tsconfig'
import { type Diagnostic, error, type Report, warning } from '../diagnostics/diagnostic'
import { ProjectError } from '../diagnostics/failure'
import { spanOfText } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { loadTsconfigReader } from '../support/libraries'
import { memoize } from '../support/memoize'
import { messageOf, withForwardSlashes } from '../support/text'
import type { Disk } from './context'
import { ancestorsOf, isInstalledPath, isWithin } from './file-system'
import { listFolder } from './folder'
import { readText, tryToRead } from './manifest'
import { HELP_FOR_MISSING, parseTsconfig } from './parse-tsconfig'

export interface Tsconfig {
  readonly file: string
  /** With all that it extends. */
  readonly options: NonNullable<TsConfigJsonResolved['compilerOptions']>
  readonly references: readonly string[]
  /** What could not be read, of it or of what it extends. The rest counts. */
  readonly faults: readonly Diagnostic[]
  /** Its options are all known, though a reference may be missing. */
  readonly isWhole: boolean
  includes(file: string): boolean
  excludes(file: string): boolean
  /** The paths that `paths`, `baseUrl` and `rootDirs` offer for a specifier that is written in a folder. */
  mapSpecifier(specifier: string, folder: string): string[]
}

/** The nearest tsconfig or jsconfig; of its project references, the one with the first of these files that any has. */
export function findTsconfig(disk: Disk, folder: string, files: readonly string[]): Tsconfig | undefined {
  const [nearest] = listTsconfigsAbove(disk, folder)
  if (!nearest) return undefined
  const candidates = readWithReferences(disk, nearest)
  const faults = candidates.find(({ isWhole }) => !isWhole)?.faults
  if (faults) throw ProjectError.from(faults.map((fault) => ({ ...fault, severity: 'error' })))
  return files.flatMap((file) => candidates.filter((each) => each.includes(file)))[0] ?? candidates[0]
}

/** The one whose aliases a file's imports may use. One that cannot be read must not hide the packages. */
export const findOwningTsconfig = (disk: Disk, file: string): Tsconfig | undefined =>
  searchOwner(disk, file).owner

/** Those that were asked whether a file is theirs: a fault in any may have changed the answer. */
export const listTsconfigsAsked = (disk: Disk, file: string): Tsconfig[] => searchOwner(disk, file).asked

const searchOwner = memoize((disk: Disk, file: string): { owner?: Tsconfig; asked: Tsconfig[] } => {
  const asked: Tsconfig[] = []
  // A bundler applies the aliases to JavaScript too, whatever `allowJs` says.
  const names = [file, file.replace(/\.[cm]?jsx?$/, '.ts')]
  for (const path of isInstalledPath(disk, file) ? [] : listTsconfigsAbove(disk, disk.path.dirname(file))) {
    for (const each of readWithReferences(disk, path)) {
      asked.push(each)
      if (names.some(each.includes)) return { owner: each, asked }
    }
  }
  return { owner: asked[0], asked }
})

/** All that may compile a package, such as tsconfig.build.json. */
export const listTsconfigsIn = memoize((disk: Disk, folder: string): Tsconfig[] =>
  [...(listFolder(disk, folder)?.files ?? [])]
    .filter(([name]) => /^[jt]sconfig\b.*\.json$/.test(name))
    .flatMap(([, file]) => readWithReferences(disk, file)),
)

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

function readWithReferences(disk: Disk, file: string): Tsconfig[] {
  const main = readTsconfig(disk, file)
  return [main, ...main.references.map((each) => readTsconfig(disk, each))]
}

const readTsconfig = memoize((disk: Disk, path: string): Tsconfig => {
  const faults: Diagnostic[] = []
  const report: Report = (fault) => void faults.push(fault)
  try {
    const config = parseTsconfig(disk, path, report)
    const defaults = path.endsWith('jsconfig.json') ? { allowJs: true } : {}
    const compilerOptions = { ...defaults, ...config.compilerOptions }
    const isWhole = faults.length === 0
    return { isWhole, ...describe(disk, path, { ...config, compilerOptions }, report), faults }
  } catch (cause) {
    const span = { source: { file: path, text: '' }, start: 0, end: 0 }
    const help = 'mend it: `tsc --showConfig` says more'
    report(
      error('unreadable-config', `cannot read ${disk.path.basename(path)}: ${messageOf(cause)}`, span, {
        help,
      }),
    )
    return { ...describe(disk, path, {}, report), faults, isWhole: false }
  }
})

function describe(
  disk: Disk,
  path: string,
  config: TsConfigResult['config'],
  report: Report,
): Omit<Tsconfig, 'faults' | 'isWhole'> {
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
  const matchPaths = createPathsMatcher({ path, config })
  const rootDirs = (options.rootDirs ?? []).map((each) => resolve(dirname(path), each))
  return {
    file: path,
    options,
    references: references.flatMap(({ path: name }) => {
      const file = resolve(dirname(path), name, name.endsWith('.json') ? '' : 'tsconfig.json')
      if (readText(disk, file) !== undefined) return file
      const span = spanOfText({ file: path, text: readText(disk, path) ?? '' }, JSON.stringify(name))
      const message = `the reference ${quote(name)} is missing, so its aliases are not known`
      report(warning('unreadable-config', message, span, { help: HELP_FOR_MISSING }))
      return []
    }),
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
