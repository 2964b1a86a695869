import type { SourceMap } from 'magic-string'
import { MacroError } from '../../diagnostics/failure'
import type { Source } from '../../diagnostics/source'
import { announce } from '../../emit/announce'
import { type Reader, rewriteText } from '../../emit/rewrite'
import { PACKAGE_NAME } from '../../outline'
import {
  areNamesakes,
  type Build,
  type Context,
  defaultEnvName,
  type HostQuestion,
  isGenerated,
  isScript,
  listHostQuestions,
  openFileSystem,
} from '../../project'
import { attempt, isRecord, withoutByteOrderMark } from '../../support/text'
import { type Run, runExpansion } from '../freshness/run'

export const SCRIPT_PATTERN = /\.([cm]?[jt]s|[jt]sx)$/

/** Shells in babel-loader's caches hold these, and the path of loader.ts: keep both as they are. */
export interface LoaderOptions extends Partial<Pick<Build, 'envName' | 'parserPlugins'>> {
  /** The macro's own. */
  readonly options?: unknown
  /** Not read. A host that caches by a loader's options sees a changed variable here. */
  readonly variables?: unknown
  /** For Turbopack, which refuses to watch anything outside its root. That is absent unless the config names one. */
  readonly turbopack?: { readonly root?: string }
}

/** A bundler's own resolver. It gives a path, or whatever the bundler has for a module that is no file. */
export type Resolve = (specifier: string, importer: string) => Promise<string | false | undefined>

/** Whether a file is worth a closer look. It costs one search. */
export const mayImportMacro = (file: string, code: string): boolean =>
  code.includes(PACKAGE_NAME) && isScript(file)

/** A bundler's entries, as a list or a table, less the generated types that a glob such as `src/*.ts` has taken in. */
export function withoutGenerated<Entries>(entries: Entries): Entries {
  const isKept = (entry: unknown): boolean => typeof entry !== 'string' || !isGenerated(entry)
  if (Array.isArray(entries)) return entries.filter(isKept) as Entries
  return isRecord(entries)
    ? (Object.fromEntries(Object.entries(entries).filter(([, entry]) => isKept(entry))) as Entries)
    : entries
}

/** The environment under a host with a mode of its own. A name such as `staging` says more than that mode. */
export function envNameUnder(mode: string | undefined): string {
  const name = defaultEnvName()
  const yields =
    mode === 'production' ? ['development', 'test'] : mode === 'development' ? ['production'] : []
  return mode && yields.includes(name) && !process.env.BABEL_ENV ? mode : name
}

/** The environment that a bundler's `define` writes into the program. */
export const envNameIn = (define: Readonly<Record<string, unknown>> | undefined): string | undefined =>
  process.env.BABEL_ENV || /^(["'`])(.+)\1$/.exec(String(define?.['process.env.NODE_ENV']))?.[2]

/** Expands a file until the bundler agrees on each specifier that the expansion followed or wrote. */
export async function runInBundler(
  build: Partial<Build>,
  file: string,
  code: string,
  resolve: Resolve,
): Promise<Run> {
  const resolutions: Record<string, string | null> = {}
  for (;;) {
    const run = runExpansion({ ...build, resolutions }, file, code)
    const agrees = (question: HostQuestion): Promise<boolean> =>
      settleQuestion(run.context, question, resolve, resolutions)
    if ((await Promise.all(listHostQuestions(run.context).map(agrees))).every(Boolean)) return run
  }
}

/** Notes the bundler's answer among the `resolutions`, and tells whether the expansion had assumed as much. */
export async function settleQuestion(
  context: Context,
  { key, importer, specifier, assumed, isEmitted }: HostQuestion,
  resolve: Resolve,
  resolutions: Record<string, string | null>,
): Promise<boolean> {
  const { path, kindOf, realPath } = openFileSystem()
  // A failure is the bundler's to report, if the import is really made.
  const id = await resolve(specifier, importer).catch(() => undefined)
  const found = [id || '', (id || '').replace(/^\0|\?[^/\\]*$/g, '')].find(
    (each) => path.isAbsolute(each) && !each.includes('\0') && kindOf(each) === 'file',
  )
  const answer = (resolutions[key] = found ? realPath(found) : null)
  if (isEmitted && answer && assumed && !areNamesakes(context, answer, assumed)) resolutions[assumed] = answer
  return answer ? answer === assumed : !isEmitted
}

const IMPORTS_MACRO = /\b(from|import)\s*['"]moddef\.macro['"]/

/** The file's new text. Gives `undefined` where the macro is only mentioned, and throws a `MacroError` for faults. */
export function finishRun(
  { expansion, diagnostics }: Run,
  { file, text }: Source,
  warn: (message: string) => void,
  reader?: Reader,
): { code: string; map: SourceMap } | undefined {
  if (!expansion && diagnostics.length > 0 && IMPORTS_MACRO.test(text)) throw new MacroError(diagnostics)
  if (!expansion) return undefined
  announce(expansion, warn)
  const output = rewriteText(expansion, reader)
  return {
    code: output.toString(),
    map: output.generateMap({ source: file, includeContent: true, hires: 'boundary' }),
  }
}

/** A step before ours may have compiled the file, and then none after ours takes the types out. */
export const readerOf = ({ file, text }: Source): Reader | undefined =>
  withoutByteOrderMark(attempt(() => openFileSystem().read(file)) ?? '') === withoutByteOrderMark(text)
    ? undefined
    : 'engine'
