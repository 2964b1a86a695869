import type { BuildOptions, PluginBuild } from 'esbuild'
import { PACKAGE_NAME } from '../outline'
import type { Build } from '../project'
import { setUpEsbuild } from './bundlers/esbuild-plugin'
import { envNameIn, envNameUnder } from './bundlers/transform'
import type { ModdefOptions, NamedPlugin } from './options'

/** Expands the macro in esbuild and tsup, with no Babel set-up. */
function moddef(inlineOptions?: ModdefOptions): NamedPlugin & { setup(build: unknown): void } {
  function setup(build: unknown): void {
    const plugin = build as PluginBuild
    setUpEsbuild(plugin, () => ({ ...describeBuild(plugin.initialOptions), inlineOptions }))
  }
  return { name: PACKAGE_NAME, setup }
}

function describeBuild(options: BuildOptions): Partial<Build> {
  const { absWorkingDir = process.cwd(), bundle, define, outExtension, platform = 'browser' } = options
  // That is when esbuild itself writes `production` for `process.env.NODE_ENV`.
  const isMinified =
    options.minify || (options.minifyIdentifiers && options.minifySyntax && options.minifyWhitespace)
  return {
    cwd: absWorkingDir,
    envName: envNameIn(define) ?? envNameUnder(platform === 'browser' && isMinified === true),
    caller: { name: 'esbuild', target: platform === 'browser' ? 'web' : platform },
    output: bundle ? undefined : { extension: outExtension?.['.js'] ?? '.js' },
  }
}

export = moddef
