import { readFile } from 'node:fs/promises'
import { dirname, extname } from 'node:path'
import type { BuildOptions, Loader, OnLoadResult, PluginBuild } from 'esbuild'
import { MacroError } from '../../diagnostics/failure'
import type { Source } from '../../diagnostics/source'
import { type Build, listWatchedPaths } from '../../project'
import type { Run } from '../freshness/run'
import { finishRun, mayImportMacro, type Resolve, runInBundler, SCRIPT_PATTERN } from './transform'

interface EsbuildHost {
  describeBuild(): Partial<Build>
  /** Stands in for esbuild's own, where another host is driving it. */
  readonly resolver?: Resolve
  onRun?(file: string, run: Run): void
}

export function setUpEsbuild(plugin: PluginBuild, { describeBuild, resolver, onRun }: EsbuildHost): void {
  const resolve: Resolve = async (specifier, importer) => {
    const request = { importer, resolveDir: dirname(importer), kind: 'import-statement' } as const
    return (await plugin.resolve(specifier, request)).path
  }
  plugin.onLoad({ filter: SCRIPT_PATTERN, namespace: 'file' }, async ({ path: file }) => {
    const text = await readFile(file, 'utf8')
    if (!mayImportMacro(file, text)) return undefined
    const run = await runInBundler(describeBuild(), file, text, resolver ?? resolve)
    onRun?.(file, run)
    return loadExpansion(run, { file, text }, plugin.initialOptions)
  })
}

function loadExpansion(run: Run, source: Source, { loader }: BuildOptions): OnLoadResult | undefined {
  const warnings: { text: string }[] = []
  const watchFiles = Object.values(listWatchedPaths(run.inputs)).flat()
  const common = { warnings, watchFiles, watchDirs: Object.keys(run.inputs.folders) }
  try {
    const result = finishRun(run, source, (text) => warnings.push({ text }))
    const extension = extname(source.file)
    return (
      result && {
        ...common,
        contents: `${result.code}\n//# sourceMappingURL=${result.map.toUrl()}\n`,
        loader: loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader),
      }
    )
  } catch (cause) {
    if (cause instanceof MacroError) return { ...common, errors: [{ text: cause.message }] }
    throw cause
  }
}
