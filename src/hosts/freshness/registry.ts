import { readFileSync } from 'node:fs'
import { join, sep } from 'node:path'

/** The `module` and `require` of a barrel in Jest, and the test that is running. */
export interface Sandbox {
  readonly module: { readonly filename: string }
  readonly cache?: Record<string, unknown>
  readonly testPath?: string
}

const SWAPS_REGISTRY = /\b(resetModules|isolateModules(Async)?|doMock|dontMock)\b(?!['"]?\s*:\s*false)/
const CONFIG_FILES = [
  'package.json',
  ...['js', 'cjs', 'mjs', 'ts', 'json'].map((extension) => `jest.config.${extension}`),
]

const verdicts = new Map<string, boolean>()

/**
 * Whether Jest's module registry may be another by the time a name is read, so that a late `require` would give another
 * copy than the eager barrel has. Jest announces no such change, so this looks for the words that ask for one.
 */
export function mayChangeRegistry({ module, cache, testPath }: Sandbox, cwd: string): boolean {
  const isIsolated = cache?.[module.filename] !== module
  if (
    isIsolated ||
    !testPath ||
    swapsRegistry(testPath) ||
    process.argv.some((word) => /^--reset-?modules$/i.test(word))
  )
    return true
  const loaded = Object.keys(cache ?? {}).filter((file) => !file.includes(`${sep}node_modules${sep}`))
  return [...CONFIG_FILES.map((name) => join(cwd, name)), ...loaded].some((file) => {
    if (!verdicts.has(file)) verdicts.set(file, swapsRegistry(file))
    return verdicts.get(file)
  })
}

function swapsRegistry(file: string): boolean {
  try {
    return SWAPS_REGISTRY.test(readFileSync(file, 'utf8'))
  } catch {
    return false
  }
}
