import type { BuildOptions, PluginBuild } from 'esbuild'
import { PACKAGE_NAME } from '../outline'
import type { Build } from '../project'
import { setUpEsbuild } from './bundlers/esbuild-plugin'
import { InputWatcher } from './bundlers/input-watcher'
import { envNameIn, envNameUnder, withoutGenerated } from './bundlers/transform'
import type { ModdefOptions, NamedPlugin } from './options'

/** Expands the macro in esbuild and tsup, with no Babel set-up. */
function moddef(inlineOptions?: ModdefOptions): NamedPlugin & { setup(build: unknown): void } {
  const watcher = new InputWatcher()
  function setup(build: unknown): void {
    const plugin = build as PluginBuild
    plugin.initialOptions.entryPoints &&= withoutGenerated(plugin.initialOptions.entryPoints)
    // tsup has a watcher of its own, which sees only edits to the files that it has bundled.
    const isInTsup = plugin.initialOptions.define?.TSUP_FORMAT !== undefined
    setUpEsbuild(plugin, {
      describeBuild: () => ({ ...describeBuild(plugin.initialOptions), inlineOptions }),
      onRun: isInTsup ? (file, run) => watcher.touchWhenStale(file, run) : undefined,
    })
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
    envName:
      envNameIn(define) ?? envNameUnder(platform === 'browser' && isMinified ? 'production' : undefined),
    caller: { name: 'esbuild', target: platform === 'browser' ? 'web' : platform },
    output: bundle ? undefined : { extension: outExtension?.['.js'] ?? '.js' },
  }
}

export = moddef
