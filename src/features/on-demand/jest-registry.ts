import { readFileSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { ancestorsOf, isRelative, isScript, openFileSystem, statOf } from '../../project'
import { BoundedCache } from '../../support/memoize'
import { attempt } from '../../support/text'
import type { RegistryUse } from './registry-swaps'
import type { Sandbox } from './runtime'

// Once Jest has swapped its module registry, a late `require` gives another copy of a module than an eager barrel
// holds. Jest announces no such swap, so this looks for the code that asks for one.

/** A file with none of these words need not be parsed. */
const MAY_SWAP = /\b(reset|isolate)Modules|\b(un|do|dont|set|doUn|deepUn)?mock\b(?!\.)|automock/i
const CONFIG_FILE = /^(package\.json|jest[.-](.+\.)?(config|preset)\b.*)$/

/** All that may be a specifier in an import. */
const MAY_IMPORT = /\b(?:from|import|require)[\s(]*['"]([^'"\n]+)/g

interface Reading extends RegistryUse {
  readonly stamp?: string
  readonly mentions?: readonly string[]
}

/** By file, each with the stamp of the text that it is about. */
const readings = new BoundedCache<string, Reading>(100_000)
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
    loadedFileSwaps(sandbox) ||
    laterFileMocks(sandbox, testPath)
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

const isOwn = (file: unknown): file is string =>
  typeof file === 'string' && !file.includes(`${sep}node_modules${sep}`)

const loadedFileSwaps = ({ cache = {} }: Sandbox): boolean =>
  Reflect.ownKeys(cache).filter(isOwn).some(fileSwaps)

/** Whether the test, or a file that it imports, is still to run, and will mock what an eager barrel has by then. */
function laterFileMocks({ module, cache = {} }: Sandbox, testPath: string): boolean {
  function willMock(file: string | undefined): boolean {
    const { swaps, mocks } = isOwn(file) && !cache[file] ? readFile(file) : ({} as Reading)
    return Boolean(swaps || mocks)
  }
  const leadsToMock = (specifier: string): boolean =>
    willMock(
      attempt(() =>
        module.require?.resolve?.(isRelative(specifier) ? join(testPath, '..', specifier) : specifier),
      ),
    )
  const isImported = (specifier: string): boolean =>
    loadParsing()
      .listImports({ file: testPath, text: textOf(testPath) })
      .includes(specifier)
  return willMock(testPath) || (readFile(testPath).mentions ?? []).filter(leadsToMock).some(isImported)
}

function configSwaps(start: string): boolean {
  const disk = openFileSystem()
  const configsIn = (folder: string): string[] =>
    (disk.list(folder) ?? [])
      .map(({ name }) => join(folder, name))
      .filter((file) => CONFIG_FILE.test(basename(file)))
  return [...ancestorsOf(disk, start)].some((folder) => configsIn(folder).some(fileSwaps))
}

const textOf = (file: string): string => attempt(() => readFileSync(file, 'utf8')) ?? ''

const fileSwaps = (file: string): boolean => readFile(file).swaps === true

function readFile(file: string): Reading {
  const stats = isScript(file) || CONFIG_FILE.test(basename(file)) ? statOf(file) : undefined
  const stamp = `${stats?.size} ${stats?.ctimeMs}`
  const known = readings.get(file)
  if (!stats || known?.stamp === stamp) return known ?? {}
  const text = textOf(file)
  const use = MAY_SWAP.test(text) ? loadParsing().readRegistryUse({ file, text }) : {}
  const reading = {
    ...use,
    stamp,
    mentions: Array.from(text.matchAll(MAY_IMPORT), (match) => match[1] ?? ''),
  }
  readings.set(file, reading)
  return reading
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Most tests have nothing to parse.
const loadParsing = (): typeof import('./registry-swaps') => require('./registry-swaps')
