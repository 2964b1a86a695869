import { createRequire } from 'node:module'
import { isAbsolute, join, resolve } from 'node:path'
import { ownFile } from '../own-folder'
import { createContext } from '../project'
import { loadSemver } from '../support/libraries'
import { attempt } from '../support/text'
import { mapConfig } from './bundlers/map-config'
import type { LoaderOptions } from './bundlers/transform'
import { switchesOf } from './freshness/switches'
import { ruleFor } from './bundlers/webpack-rule'
import { keepTypesCurrent } from './live-types'
import type { ModdefOptions } from './options'

interface Turbopack {
  root?: string
  rules?: Record<string, unknown>
}

interface NextConfig {
  turbopack?: Turbopack
  experimental?: { turbo?: Turbopack }
  outputFileTracingRoot?: string
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => unknown) | null
}

const SCRIPTS = '*.{js,jsx,mjs,ts,tsx,mts}'

/** The version of the Next.js that is loading its config. */
function findNextVersion(): string {
  const loaded = Object.keys(require.cache).find((file) => /[\\/]next[\\/]dist[\\/]/.test(file))
  const load = createRequire(loaded ?? join(process.cwd(), 'package.json'))
  return attempt(() => (load('next/package.json') as { version: string }).version) ?? '16.0.0'
}

/** Workers inherit it. */
const HAS_WATCHER = '__MODDEF_WATCHES_TYPES'

/** `next dev apps/web` keeps the working folder, so the config's own path says more. */
function findProjectFolder(): string {
  const config = /(?:\(|at )(?:file:\/\/)?([^()\n]+)[\\/]next\.config\.[\w.]+/.exec(
    new Error().stack ?? '',
  )?.[1]
  return config && isAbsolute(config) ? decodeURI(config) : process.cwd()
}

function configureTurbopack(config: NextConfig, options: ModdefOptions = {}): NextConfig {
  const version = findNextVersion().replace(/-.*/, '')
  const isAtLeast = (least: string): boolean => loadSemver().gte(version, least)
  // Before version 16 a rule has no condition, so it is there only when Turbopack runs.
  if (!isAtLeast('16.0.0') && !process.env.TURBOPACK) return {}
  // Version 14 takes a loader's result for plain JavaScript, or else loses its client components.
  if (!isAtLeast('15.0.0')) {
    console.warn(
      'moddef.macro works with Turbopack from Next.js 15 on. Here, run `next dev` without `--turbo`.',
    )
    return {}
  }
  const earlier = isAtLeast('15.3.0') ? config.turbopack : config.experimental?.turbo
  const root = earlier?.root ?? config.outputFileTracingRoot
  const loaderOptions: LoaderOptions = {
    options,
    // Turbopack keeps a loader's result for as long as these stay the same, and watches no options above its root.
    variables: JSON.stringify(switchesOf(createContext({}), join(process.cwd(), 'package.json'))),
    turbopack: root ? { root: resolve(root) } : {},
  }
  const rule = {
    ...(isAtLeast('16.0.0') && { condition: { all: [{ not: 'foreign' }, { content: /moddef\.macro/ }] } }),
    loaders: [{ loader: ownFile('hosts/bundlers/loader.js'), options: loaderOptions }],
  }
  const rival = earlier?.rules?.[SCRIPTS]
  const turbopack = {
    ...earlier,
    rules: { ...earlier?.rules, [SCRIPTS]: rival ? [rule, rival].flat() : rule },
  }
  return isAtLeast('15.3.0') ? { turbopack } : { experimental: { ...config.experimental, turbo: turbopack } }
}

/** Expands the macro in Next.js, under Turbopack and under webpack, with no Babel set-up. */
function withModdef<Config extends object>(config: Config, options?: ModdefOptions): Config {
  // `next dev` sets this for the process that serves, which loads the config more than once.
  if (
    process.env.NODE_ENV === 'development' &&
    process.env.NEXT_PRIVATE_WORKER &&
    !process.env[HAS_WATCHER]
  ) {
    process.env[HAS_WATCHER] = '1'
    keepTypesCurrent(findProjectFolder())
  }
  return mapConfig(config, (plain: NextConfig) => ({
    ...plain,
    ...configureTurbopack(plain, options),
    webpack(webpackConfig: { plugins: unknown[] }, context: unknown) {
      const apply = (compiler: { options: { module: { rules: unknown[] } } }): unknown =>
        compiler.options.module.rules.push(ruleFor(options))
      webpackConfig.plugins.push({ apply })
      return plain.webpack ? plain.webpack(webpackConfig, context) : webpackConfig
    },
  }))
}

export = withModdef
