import type { SourceMap } from 'magic-string'
import { MacroError } from '../../diagnostics/failure'
import { announce } from '../../emit/announce'
import { rewriteText } from '../../emit/rewrite'
import { PACKAGE_NAME } from '../../outline'
import { type Build, isScript, listFolder, listWatchedPaths } from '../../project'
import { type Run, runExpansion } from '../freshness/run'

export const SCRIPT_PATTERN = /\.([cm]?[jt]s|[jt]sx)$/

/** Shells in babel-loader's caches hold these, and the path of loader.ts: keep both as they are. */
export interface LoaderOptions extends Partial<Pick<Build, 'envName' | 'parserPlugins'>> {
  /** The macro's own. */
  readonly options?: unknown
  /** Not read. A host that caches by a loader's options sees a changed variable here. */
  readonly variables?: unknown
}

/** The one transform behind every bundler's plugin. */
export interface Transform {
  readonly run: Run
  /** What to watch, also after an error. */
  readonly watched: { readonly files: string[]; readonly missing: string[]; readonly folders: string[] }
  /** Gives `undefined` where the macro is only mentioned, and throws a `MacroError` for faults. */
  finish(warn: (message: string) => void): { code: string; map: SourceMap } | undefined
}

const IMPORTS_MACRO = /\b(from|import)\s*['"]moddef\.macro['"]/

/** Gives `undefined`, at the cost of one search, for a file that cannot import the macro. */
export function transformFile(build: Partial<Build>, file: string, code: string): Transform | undefined {
  if (!isScript(file) || !code.includes(PACKAGE_NAME)) return undefined
  const run = runExpansion(build, file, code)
  const finish: Transform['finish'] = (warn) => {
    const { expansion, diagnostics } = run
    if (!expansion && diagnostics.length > 0 && IMPORTS_MACRO.test(code)) throw new MacroError(diagnostics)
    if (!expansion) return undefined
    announce(expansion, warn)
    const text = rewriteText(expansion)
    return {
      code: text.toString(),
      map: text.generateMap({ source: file, includeContent: true, hires: 'boundary' }),
    }
  }
  return { run, watched: watchListOf(run, file), finish }
}

function watchListOf({ context: { disk }, inputs }: Run, file: string): Transform['watched'] {
  // Hosts watch a folder with all that is below it, which for a package's top is too much.
  const isWatchable = (folder: string): boolean => {
    const isPackageTop = listFolder(disk, folder)?.folders.has('node_modules')
    return isPackageTop !== undefined && (!isPackageTop || folder === disk.path.dirname(file))
  }
  return { ...listWatchedPaths(inputs), folders: Object.keys(inputs.folders).filter(isWatchable) }
}
