import { join } from 'node:path'
import { macroVariables } from './freshness/project-key'
import type { ModdefOptions } from './options'
import webpackPlugin from './webpack'

interface NextConfig {
  turbopack?: { rules?: Record<string, unknown> }
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => unknown) | null
}

const SCRIPTS = '*.{js,jsx,mjs,ts,tsx,mts}'

/** Expands the macro in Next.js, under Turbopack and under webpack, with no Babel set-up. */
function withModdef<Config extends object>(config: Config, options?: ModdefOptions): Config {
  if (typeof config === 'function') {
    const compute = config as (...args: unknown[]) => object | Promise<object>
    return (async (...args: unknown[]) => withModdef(await compute(...args), options)) as Config
  }
  const { turbopack, webpack } = config as NextConfig
  const rule = {
    condition: { all: [{ not: 'foreign' }, { content: /moddef\.macro/ }] },
    loaders: [
      {
        loader: join(__dirname, 'bundlers/loader.js'),
        options: { options: options ?? {}, variables: macroVariables() },
      },
    ],
  }
  const earlier = turbopack?.rules?.[SCRIPTS]
  return {
    ...config,
    turbopack: {
      ...turbopack,
      rules: { ...turbopack?.rules, [SCRIPTS]: earlier ? [rule, earlier].flat() : rule },
    },
    webpack(webpackConfig: { plugins: unknown[] }, context: unknown) {
      webpackConfig.plugins.push(webpackPlugin(options))
      return webpack ? webpack(webpackConfig, context) : webpackConfig
    },
  }
}

export = withModdef
