import { homedir } from 'node:os'
import { error, type Report } from '../diagnostics/diagnostic'
import type { Source } from '../diagnostics/source'
import { loadCosmiconfig } from '../support/libraries'
import { isRecord, messageOf, withoutByteOrderMark } from '../support/text'
import type { Disk } from './context'
import { ancestorsOf } from './file-system'
import { readText } from './manifest'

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

export interface WrittenOptions {
  readonly value: unknown
  readonly source: Source
}

/**
 * The key `moddef` of the nearest babel-plugin-macros configuration. It is read here, since that plugin
 * keeps its first reading for the life of the process, and other hosts do not have the plugin.
 */
export function findOptionsFile(disk: Disk, folder: string, report: Report): WrittenOptions | undefined {
  for (const ancestor of ancestorsOf(disk, folder)) {
    for (const name of FILE_NAMES) {
      const file = disk.path.join(ancestor, name)
      const text = readText(disk, file)
      if (!text?.trim()) continue
      const source = { file, text }
      const configuration = load(source, name, report)
      if (configuration !== undefined)
        return { value: isRecord(configuration) ? configuration.moddef : undefined, source }
    }
    if (ancestor === homedir()) break
  }
}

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
