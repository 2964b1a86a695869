import { homedir } from 'node:os'
import { collectDiagnostics, type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import type { Source, Span } from '../diagnostics/source'
import { didYouMean, listOf, quote } from '../diagnostics/wording'
import type { Setting } from '../lower/configuration'
import { loadCosmiconfig } from '../support/libraries'
import { memoize } from '../support/memoize'
import { isRecord, messageOf, withoutByteOrderMark } from '../support/text'
import { type Context, type Disk, folderOf } from './context'
import { ancestorsOf } from './file-system'
import { readText } from './manifest'

const EXTENSION_STYLES = ['auto', 'none', 'source', 'output'] as const

export type ExtensionStyle = (typeof EXTENSION_STYLES)[number]

export interface Options {
  readonly alias?: Readonly<Record<string, string | false>>
  readonly features?: readonly string[] | Readonly<Record<string, readonly string[]>>
  readonly cfg?: Readonly<Record<string, Setting>>
  readonly extension?: ExtensionStyle
  readonly onDemand?: boolean | 'always'
  readonly root?: string
}

interface Rule {
  readonly expected: string
  accepts(value: unknown): boolean
}

const isString = (value: unknown): boolean => typeof value === 'string'
const isStringList = (value: unknown): boolean => Array.isArray(value) && value.every(isString)
const isTableOf = (value: unknown, accepts: Rule['accepts']): boolean =>
  isRecord(value) && Object.values(value).every(accepts)

const RULES = new Map<string, Rule>(
  Object.entries({
    features: {
      expected: 'a list such as ["std"], or a table such as { "default": ["std"], "std": [] }',
      accepts: (value) => isStringList(value) || isTableOf(value, isStringList),
    },
    cfg: {
      expected: 'a table of booleans and strings, such as { "staging": false, "region": "eu" }',
      accepts: (value) => isTableOf(value, (setting) => isString(setting) || typeof setting === 'boolean'),
    },
    extension: {
      expected: listOf(EXTENSION_STYLES, 'or'),
      accepts: (value) => EXTENSION_STYLES.some((style) => style === value),
    },
    onDemand: {
      expected: '`true`, `false` or "always"',
      accepts: (value) => typeof value === 'boolean' || value === 'always',
    },
    root: { expected: 'a path from package.json, such as "src"', accepts: isString },
    alias: {
      expected:
        'a table of paths, packages and `false`, such as { "@shop": "./src/shop", "virtual-thing": false }',
      accepts: (value) => isTableOf(value, (target) => isString(target) || target === false),
    },
  } satisfies Record<keyof Options, Rule>),
)

/** The options for the files of a folder. As in babel-plugin-macros, a file overrides the host's own. */
export const optionsFor = memoize((context: Context, folder: string): SettledOptions => {
  const { diagnostics, report } = collectDiagnostics()
  const inline = {
    value: context.build.inlineOptions,
    source: { file: "the host's configuration", text: '' },
  }
  const file = findOptionsFile(context.disk, folder, report)
  const [ofHost, ofFile] = [validate(inline, report), file && validate(file, report)]
  const { source } = file && ofFile?.features ? file : inline
  const spanOfFeature = (name: string): Span => spanOfKey(source, name)
  const aliasFile = ofFile?.alias && file?.source.file
  return { options: { ...ofHost, ...ofFile }, diagnostics, spanOfFeature, aliasFile }
})

interface SettledOptions {
  readonly options: Options
  readonly diagnostics: readonly Diagnostic[]
  /** The file that holds the option `alias`, unless the host gave it. */
  readonly aliasFile?: string
  spanOfFeature(name: string): Span
}

export const optionsOfFile = (context: Context, file: string): Options =>
  optionsFor(context, folderOf(context, file)).options

function validate({ value, source }: WrittenOptions, report: Report): Options {
  if (value === undefined || value === null) return {}
  const valid = `the options are ${listOf(RULES.keys(), 'and')}`
  const refuse = (key: string, message: string, help?: string): void =>
    report(error('invalid-option', message, spanOfKey(source, key), { help }))
  if (!isRecord(value)) {
    refuse('moddef', 'the options under `moddef` must be an object', valid)
    return {}
  }
  const accepted = Object.entries(value).filter(([key, option]) => {
    const rule = RULES.get(key)
    if (option === undefined || rule?.accepts(option)) return option !== undefined
    if (rule) refuse(key, `the option ${quote(key)} must be ${rule.expected}`)
    else refuse(key, `unknown option ${quote(key)}; ${valid}`, didYouMean(key, RULES.keys()))
    return false
  })
  return Object.fromEntries(accepted)
}

/** The loaders keep no positions, so this finds the key's first mention after the key `moddef`. */
function spanOfKey(source: Source, key: string): Span {
  const section = Math.max(source.text.search(/\bmoddef["']?\s*:/), 0)
  const whole = new RegExp(`(?<![\\w-])${key.replace(/\W/g, '.')}(?![\\w-])`, 'g')
  whole.lastIndex = section
  const start = whole.exec(source.text)?.index ?? -1
  return start < 0 ? { source, start: section, end: section } : { source, start, end: start + key.length }
}

/** Where babel-plugin-macros looks, in its order. */
const FILE_NAMES = [
  'package.json',
  '.babel-plugin-macrosrc',
  '.babel-plugin-macrosrc.json',
  '.babel-plugin-macrosrc.yaml',
  '.babel-plugin-macrosrc.yml',
  '.babel-plugin-macrosrc.js',
  'babel-plugin-macros.config.js',
]

interface WrittenOptions {
  readonly value: unknown
  readonly source: Source
}

/**
 * The key `moddef` of the nearest babel-plugin-macros configuration. It is read here, since that plugin
 * keeps its first reading for the life of the process, and other hosts do not have the plugin.
 */
function findOptionsFile(disk: Disk, folder: string, report: Report): WrittenOptions | undefined {
  for (const ancestor of ancestorsOf(disk, folder)) {
    for (const name of FILE_NAMES) {
      const { source, configuration, diagnostics } = loadOnce(disk, disk.path.join(ancestor, name))
      diagnostics.forEach(report)
      if (configuration !== undefined)
        return { value: isRecord(configuration) ? configuration.moddef : undefined, source }
    }
    if (ancestor === homedir()) break
  }
}

/** Every folder below asks for the same file, which may be a script to run. */
const loadOnce = memoize((disk: Disk, file: string) => {
  const { diagnostics, report } = collectDiagnostics()
  const source = { file, text: readText(disk, file) ?? '' }
  const configuration = source.text.trim() ? load(source, disk.path.basename(file), report) : undefined
  return { source, configuration, diagnostics }
})

function load(source: Source, name: string, report: Report): unknown {
  const text = withoutByteOrderMark(source.text)
  try {
    if (name === 'package.json')
      return (JSON.parse(text) as { babelMacros?: unknown } | null)?.babelMacros ?? undefined
    if (name.endsWith('.json')) return JSON.parse(text)
    return (
      loadCosmiconfig().defaultLoaders[name.endsWith('.js') ? '.js' : '.yaml'](source.file, text) ?? undefined
    )
  } catch (cause) {
    // Node adds a stack to its message when the file requires a package that is missing.
    const reason = text.includes('\0')
      ? 'it is not UTF-8 text; save it as UTF-8'
      : messageOf(cause).replace(/\nRequire stack:[^]*/, '')
    const start = Number(/at position (\d+)/.exec(reason)?.[1] ?? 0) + source.text.length - text.length
    report(
      error('invalid-option', `cannot read the options in ${name}: ${reason}`, { source, start, end: start }),
    )
    return null
  }
}
