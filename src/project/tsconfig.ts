import { createFilesMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig'
import { ancestorsOf, type Disk } from './disk'
import { readSettings } from './manifest'
import { messageOf, withForwardSlashes } from '../support/text'
import { type Project, ProjectError } from './project'

/** What decides whether the compiler keeps an import. */
export interface ImportRules {
  readonly keepsUnused: boolean
  readonly emitsMetadata: boolean
  readonly jsxFactory?: string
}

export interface Tsconfig {
  readonly file: string
  readonly rootDir?: string
  readonly admits: { readonly allowJs: boolean; readonly resolveJsonModule: boolean }
  readonly importRules: ImportRules
  includes(file: string): boolean
  excludes(file: string): boolean
}

/** The tsconfig or jsconfig that checks the crate's root folder. Of project references, the one with `probe` or else the root file. */
export function findTsconfig({ context: { disk }, root }: Project, probe: string): Tsconfig | undefined {
  const { dirname, join, resolve } = disk.path
  const nearest = [...ancestorsOf(disk, root.folder)]
    .flatMap((folder) => [join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')])
    .find((file) => readSettings(disk, file) !== undefined)
  if (!nearest) return undefined
  const main = load(disk, nearest)
  const referenced = (main.config.references ?? [])
    .map(({ path }) => resolve(dirname(nearest), path.endsWith('.json') ? path : join(path, 'tsconfig.json')))
    .filter((file) => readSettings(disk, file) !== undefined)
  const candidates = [main, ...referenced.map((file) => load(disk, file))]
  const { path, config } =
    [probe, root.file ?? probe].flatMap((file) => candidates.filter((each) => matcherOf(each)(file)))[0] ??
    main
  const compilerOptions = { ...config.compilerOptions, allowJs: true }
  const isCandidate = matcherOf({ path, config: { compilerOptions: { allowJs: true }, exclude: [] } })
  const isKept = matcherOf({ path, config: { compilerOptions, exclude: config.exclude } })
  const isListed = matcherOf({ path, config: { files: config.files ?? [] } })
  return {
    file: path,
    rootDir: config.compilerOptions?.rootDir && resolve(dirname(path), config.compilerOptions.rootDir),
    admits: admittedBy(config),
    importRules: importRulesOf(config),
    includes: matcherOf({ path, config }),
    excludes: (file) => isCandidate(file) && !isKept(file) && !isListed(file),
  }
}

function admittedBy({ compilerOptions = {} }: TsConfigResult['config']): Tsconfig['admits'] {
  const { allowJs, checkJs, resolveJsonModule, module = '', moduleResolution } = compilerOptions
  const impliesJson = /bundler/i.test(moduleResolution ?? 'bundler') || /node(next|20)/i.test(module)
  return { allowJs: allowJs ?? checkJs ?? false, resolveJsonModule: resolveJsonModule ?? impliesJson }
}

function importRulesOf({ compilerOptions: options = {} }: TsConfigResult['config']): ImportRules {
  return {
    keepsUnused:
      Boolean(options.verbatimModuleSyntax || options.preserveValueImports) ||
      (options.importsNotUsedAsValues ?? 'remove') !== 'remove',
    emitsMetadata: options.emitDecoratorMetadata ?? false,
    jsxFactory: options.jsxFactory?.split('.')[0],
  }
}

function load(disk: Disk, path: string): TsConfigResult {
  try {
    // The parser is forgiving, and would take UTF-16 for an empty configuration.
    if (readSettings(disk, path)?.includes('\0')) throw new Error('it is not UTF-8 text; save it as UTF-8')
    const config = parseTsconfig(path)
    const isForJavaScript = path.endsWith('jsconfig.json')
    return {
      path,
      config: isForJavaScript
        ? { ...config, compilerOptions: { allowJs: true, ...config.compilerOptions } }
        : config,
    }
  } catch (cause) {
    throw new ProjectError(`cannot read ${path}: ${messageOf(cause)}`)
  }
}

function matcherOf(tsconfig: TsConfigResult): (file: string) => boolean {
  // Case-sensitive on every system, so that the output is the same on each.
  const match = createFilesMatcher(tsconfig, true)
  return (file) => match(withForwardSlashes(file)) !== undefined
}
