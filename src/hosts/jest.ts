import { createRequire } from 'node:module'
import { join } from 'node:path'

import { type Build, createContext, defaultEnvName, digestOf } from '../project'
import { PACKAGE_NAME } from '../support/package-name'
import { attempt } from '../support/text'
import { extractSpecifiers, findExtractorKey } from './freshness/jest-dependencies'
import { findFingerprint } from './freshness/kept-fingerprints'
import { switchesOf } from './freshness/switches'

// One module serves as Jest's `transform` and as its `dependencyExtractor`.

interface TransformOptions {
  readonly config: { readonly cwd: string; readonly rootDir: string; readonly cacheDirectory?: string }
  readonly supportsStaticESM?: boolean
}

type Step<Result> = (text: string, file: string, options: TransformOptions) => Result

interface Transformer {
  readonly getCacheKey: Step<string>
  readonly getCacheKeyAsync?: Step<Promise<string>>
}

interface BabelJest {
  createTransformer(options: object): Transformer
}

const settingsIn = (cwd: string, supportsStaticESM?: boolean): Build => ({
  cwd,
  envName: defaultEnvName(),
  caller: { name: 'babel-jest', supportsStaticESM },
})

/** babel-jest with the macro's plugin, and a cache key that follows each expansion. It takes babel-jest's options. */
function createTransformer(options: { plugins?: readonly unknown[] } = {}): object {
  // Under a name of its own it does not replace the same plugin, with its options, in the project's Babel config.
  const plugin = [join(__dirname, 'babel.js'), {}, `${PACKAGE_NAME}/jest`]
  const plugins = [...(options.plugins ?? []), plugin]
  const base = loadBabelJest().createTransformer({ ...options, plugins })
  const { getCacheKeyAsync } = base
  return {
    ...base,
    getCacheKey: (...step) => extendKey(base.getCacheKey(...step), ...step),
    ...(getCacheKeyAsync && {
      getCacheKeyAsync: async (...step) => extendKey(await getCacheKeyAsync(...step), ...step),
    }),
  } satisfies Transformer
}

function extendKey(key: string, text: string, file: string, options: TransformOptions): string {
  if (!text.includes(PACKAGE_NAME)) return key
  const settings = settingsIn(options.config.cwd, options.supportsStaticESM)
  // Options in a Babel config are out of sight here, so the key also covers what any other build would give.
  const fingerprints = [settings, { ...settings, coversEveryBuild: true }].map((each) =>
    findFingerprint(options.config.cacheDirectory, each, file),
  )
  const digest = digestOf(JSON.stringify([key, fingerprints, switchesOf(createContext(settings), file)]))
  return Buffer.from(digest, 'base64url').toString('hex')
}

/** The copy that the running Jest came with, unless the project has one of its own. */
function loadBabelJest(): BabelJest {
  const jestConfig = Object.keys(require.cache).find((file) => /[\\/]jest-config[\\/]build[\\/]/.test(file))
  const starts = [join(process.cwd(), 'package.json'), jestConfig, require.main?.filename, __filename]
  for (const start of starts) {
    const path = start && attempt(() => createRequire(start).resolve('babel-jest'))
    if (!path) continue
    const loaded = createRequire(start)(path) as BabelJest & { default?: BabelJest }
    return loaded.default ?? loaded
  }
  throw new Error(
    `${PACKAGE_NAME}/jest needs babel-jest: install it as a dev dependency, in the version of your Jest.`,
  )
}

/** Adds the imports that the macro makes, under any `cfg`, to those that Jest finds in the text. */
function extract(text: string, file: string, findWritten: (text: string) => Iterable<string>): Set<string> {
  return new Set([
    ...findWritten(text),
    ...(text.includes(PACKAGE_NAME) ? extractSpecifiers(file, text) : []),
  ])
}

export = { createTransformer, extract, getCacheKey: findExtractorKey }
