import { ownFile } from '../own-folder'
import { mapConfig } from './bundlers/map-config'
import { macroVariables } from './freshness/fingerprint'
import type { ModdefOptions } from './options'
import webpackPlugin from './webpack'

interface NextConfig {
  turbopack?: { rules?: Record<string, unknown> }
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => unknown) | null
}

const SCRIPTS = '*.{js,jsx,mjs,ts,tsx,mts}'

function addLoader(config: NextConfig, options?: ModdefOptions): NextConfig {
  const { turbopack, webpack } = config
  const rule = {
    condition: { all: [{ not: 'foreign' }, { content: /moddef\.macro/ }] },
    loaders: [
      {
        loader: ownFile('hosts/bundlers/loader.js'),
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

/** Expands the macro in Next.js, under Turbopack and under webpack, with no Babel set-up. */
function withModdef<Config extends object>(config: Config, options?: ModdefOptions): Config {
  return mapConfig(config, (plain) => addLoader(plain, options))
}

export = withModdef
