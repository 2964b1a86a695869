import { readFile } from 'node:fs/promises'
import { extname } from 'node:path'
import type { Loader, OnLoadResult, PluginBuild } from 'esbuild'
import { MacroError } from '../diagnostics/failure'
import { PACKAGE_NAME } from '../outline'
import { defaultEnvName } from '../project'
import { SCRIPT_PATTERN, transformFile } from './bundlers/transform'
import type { ModdefOptions, NamedPlugin } from './options'

/** Expands the macro in esbuild, with no Babel set-up. */
function moddef(options?: ModdefOptions): NamedPlugin & { setup(build: unknown): void } {
  return { name: PACKAGE_NAME, setup: (build) => setUp(build as PluginBuild, options) }
}

function setUp(build: PluginBuild, inlineOptions: unknown): void {
  const { absWorkingDir, define, loader, platform = 'browser' } = build.initialOptions
  build.onLoad(
    { filter: SCRIPT_PATTERN, namespace: 'file' },
    async ({ path }): Promise<OnLoadResult | undefined> => {
      const envName =
        process.env.BABEL_ENV || define?.['process.env.NODE_ENV']?.slice(1, -1) || defaultEnvName()
      const caller = { name: 'esbuild', target: platform === 'browser' ? 'web' : platform }
      const settings = { cwd: absWorkingDir ?? process.cwd(), envName, caller, inlineOptions }
      const transform = transformFile(settings, path, await readFile(path, 'utf8'))
      if (!transform) return undefined
      const { files, missing } = transform.watched
      const warnings: { text: string }[] = []
      const common = {
        warnings,
        watchFiles: [...files, ...missing],
        watchDirs: Object.keys(transform.run.inputs.folders),
      }
      try {
        const result = transform.finish((text) => warnings.push({ text }))
        if (!result) return undefined
        const extension = extname(path)
        const contents = `${result.code}\n//# sourceMappingURL=${result.map.toUrl()}\n`
        return {
          ...common,
          contents,
          loader: loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader),
        }
      } catch (cause) {
        if (cause instanceof MacroError) return { ...common, errors: [{ text: cause.message }] }
        throw cause
      }
    },
  )
}

export = moddef
