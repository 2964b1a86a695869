import { readFileSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { ancestorsOf, isScript, openFileSystem, statOf } from '../../project'
import { BoundedCache } from '../../support/memoize'
import { attempt } from '../../support/text'
import type { Sandbox } from './runtime'

// Once Jest has swapped its module registry, a late `require` gives another copy of a module than an eager barrel
// holds. Jest announces no such swap, so this looks for the code that asks for one.

/** A file with none of these words need not be parsed. */
const MAY_SWAP = /\b(reset|isolate)Modules|\b(un|do|dont|set|doUn|deepUn)?mock\b(?!\.)|automock/i
const CONFIG_FILE = /^(package\.json|jest[.-](.+\.)?(config|preset)\b.*)$/

/** By file, each with the stamp of the text that it is about. */
const verdicts = new BoundedCache<string, { stamp: string; isSwapping: boolean }>(100_000)
let hasWarned = false

const isRegistered = ({ cache }: Sandbox, module: Sandbox['module']): boolean =>
  cache?.[module.filename] === module

/** Whether the registry may be another by the time a name is read. */
export function mayChangeRegistry(sandbox: Sandbox, cwd: string): boolean {
  const { module, main } = sandbox
  const testPath = main?.filename ?? sandbox.testPath
  // An automock is made in a registry of its own, which does not have the test.
  if (!testPath || !isRegistered(sandbox, module) || (main && !isRegistered(sandbox, main))) return true
  return (
    process.argv.some((word) => /^--reset-?modules$/i.test(word)) ||
    fileSwaps(testPath) ||
    [cwd, dirname(testPath)].some(configSwaps) ||
    loadedFileSwaps(sandbox)
  )
}

/**
 * Looks again once the test file has run its imports. What it gives is for the barrel to call before each late
 * `require`, to notice a swap that nothing foretold.
 */
export function watchRegistry(sandbox: Sandbox, loadAll: () => void): () => void {
  let isWatching = false
  queueMicrotask(() => {
    isWatching = isRegistered(sandbox, sandbox.module)
    // A module that throws here does so again when its name is read, where a test can show it.
    const { withoutSpies = (action) => action() } = sandbox
    if (isWatching && withoutSpies(() => loadedFileSwaps(sandbox))) attempt(loadAll)
  })
  return () => {
    if (!isWatching || isRegistered(sandbox, sandbox.module)) return
    isWatching = false
    if (!hasWarned) console.warn(explainSwap(sandbox))
    hasWarned = true
    loadAll()
  }
}

const explainSwap = ({ module }: Sandbox): string =>
  `moddef.macro: Jest reset its modules after ${module.filename} was loaded with \`onDemand\`, so that barrel may ` +
  "give other copies of modules than the test's own imports. Put `resetModules: true` in the project's own Jest " +
  'config, where the barrel can see it, or turn `onDemand` off.'

const loadedFileSwaps = ({ cache = {} }: Sandbox): boolean =>
  Reflect.ownKeys(cache).some(
    (file) => typeof file === 'string' && !file.includes(`${sep}node_modules${sep}`) && fileSwaps(file),
  )

function configSwaps(start: string): boolean {
  const disk = openFileSystem()
  const configsIn = (folder: string): string[] =>
    (disk.list(folder) ?? [])
      .map(({ name }) => join(folder, name))
      .filter((file) => CONFIG_FILE.test(basename(file)))
  return [...ancestorsOf(disk, start)].some((folder) => configsIn(folder).some(fileSwaps))
}

function fileSwaps(file: string): boolean {
  const stats = isScript(file) || CONFIG_FILE.test(basename(file)) ? statOf(file) : undefined
  const stamp = `${stats?.size} ${stats?.ctimeMs}`
  const known = verdicts.get(file)
  if (!stats || known?.stamp === stamp) return known?.isSwapping ?? false
  const text = attempt(() => readFileSync(file, 'utf8')) ?? ''
  const isSwapping = MAY_SWAP.test(text) && loadParsing().swapsRegistry({ file, text })
  verdicts.set(file, { stamp, isSwapping })
  return isSwapping
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Most tests have nothing to parse.
const loadParsing = (): typeof import('./registry-swaps') => require('./registry-swaps')
