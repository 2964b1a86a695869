import type { SourceMap } from 'magic-string'
import { MacroError } from '../../diagnostics/macro-error'
import { rewriteText } from '../../emit/rewrite'
import { isScript } from '../../project/file-names'
import { listFolder } from '../../project/folder'
import { PACKAGE_NAME } from '../../outline/templates'
import { announce } from '../../emit/announce'
import { type Run, runExpansion } from '../freshness/run'
import type { HostSettings } from '../settings'

export const SCRIPT_PATTERN = /\.([cm]?[jt]s|[jt]sx)$/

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
export function transformFile(settings: HostSettings, file: string, code: string): Transform | undefined {
  if (!isScript(file) || !code.includes(PACKAGE_NAME)) return undefined
  const run = runExpansion(settings, file, code)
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
  const files = Object.entries(inputs.files)
  // Hosts watch a folder with all that is below it, which for a package's top is too much.
  const isWatchable = (folder: string): boolean => {
    const listing = listFolder(disk, folder)
    return (
      listing !== undefined && (folder === disk.path.dirname(file) || !listing.folders.has('node_modules'))
    )
  }
  return {
    files: files.flatMap(([path, [, digest]]) => (digest === null ? [] : path)),
    missing: files.flatMap(([path, [, digest]]) => (digest === null ? path : [])),
    folders: Object.keys(inputs.folders).filter(isWatchable),
  }
}
