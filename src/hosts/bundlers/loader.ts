import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import type { Compiler, LoaderContext } from 'webpack'
import type { Source } from '../../diagnostics/source'
import { PACKAGE_NAME } from '../../outline'
import { isTypeScript, isWithin, listWatchedPaths } from '../../project'
import { getOrCreate } from '../../support/collections'
import { attempt } from '../../support/text'
import type { Run } from '../freshness/run'
import { InputWatcher, listWatchedFolders } from './input-watcher'
import {
  envNameUnder,
  finishRun,
  type LoaderOptions,
  mayImportMacro,
  readerOf,
  type Resolve,
  runInBundler,
} from './transform'

type Loading = LoaderContext<LoaderOptions>

const watchers = new WeakMap<Compiler, InputWatcher>()

/** For webpack, Rspack and Turbopack. It must be the first loader to see a file. */
function loader(this: Loading, text: string, map?: string): void {
  const file = this.resourcePath
  if (!mayImportMacro(file, text)) return this.callback(null, text, map)
  const done = this.async()
  // Turbopack takes no instance of a class.
  expand(this, { file, text }).then(
    (result) =>
      done(null, result?.code ?? text, result ? (JSON.parse(result.map.toString()) as string) : map),
    done,
  )
}

async function expand(loading: Loading, source: Source): Promise<ReturnType<typeof finishRun>> {
  const { envName, options, parserPlugins } = loading.getOptions()
  const build = {
    cwd: loading.rootContext,
    envName: envName ?? findEnvName(loading),
    caller: { name: 'webpack', target: loading.target },
    inlineOptions: options,
    parserPlugins,
  }
  const resolve: Resolve = async (specifier, importer) =>
    loading.getResolve({ dependencyType: 'esm' })(dirname(importer), specifier)
  const run = await runInBundler(build, source.file, source.text, resolve)
  // No cache of webpack's sees a variable change.
  loading.cacheable(false)
  watchInputs(loading, run)
  const isChecked =
    isTypeScript(source.file) && loading.loaders.some(({ path }) => /[\\/]ts-loader[\\/]/.test(path))
  const warn = (message: string): void =>
    loading.emitWarning(Object.assign(new Error(message), { stack: '' }))
  return finishRun(run, source, warn, isChecked ? 'type checker' : readerOf(source))
}

/** webpack writes `optimization.nodeEnv` into the program, which is the mode unless the config says otherwise. */
function findEnvName({ _compiler: compiler, mode }: Loading): string {
  const written = compiler?.options.optimization.nodeEnv
  const isOwn = typeof written === 'string' && written !== mode && !process.env.BABEL_ENV
  return isOwn ? written : envNameUnder(mode)
}

function watchInputs(loading: Loading, run: Run): void {
  const { turbopack } = loading.getOptions()
  const root = turbopack && (turbopack.root ?? findTurbopackRoot(loading.rootContext))
  const { _compiler: compiler, resourcePath: barrel } = loading
  const isInRoot = (path: string): boolean => !root || isWithin(run.context.disk, root, path)
  const { files, missing } = listWatchedPaths(run.inputs)
  for (const file of files.filter(isInRoot)) loading.addDependency(file)
  for (const file of missing.filter(isInRoot)) loading.addMissingDependency(file)
  // Where webpack has to poll, the system sends no events.
  if (compiler?.watching && !compiler.watching.watchOptions.poll && !process.env.WATCHPACK_POLLING)
    loading.addDependency(watcherOf(compiler).follow(loading.resource, run))
  else
    for (const folder of listWatchedFolders(run, barrel).filter(isInRoot))
      loading.addContextDependency(folder)
}

/** Next.js tells a loader only the project's folder, which is the least that its root can be. */
function findTurbopackRoot(project: string): string {
  const load = createRequire(join(project, 'package.json'))
  const finder = attempt(
    () => load('next/dist/lib/find-root') as { findRootDirAndLockFiles?(cwd: string): { rootDir: string } },
  )
  return finder?.findRootDirAndLockFiles?.(project).rootDir ?? project
}

const watcherOf = (compiler: Compiler): InputWatcher =>
  getOrCreate(watchers, compiler, () => {
    const watcher = new InputWatcher()
    compiler.hooks.watchClose.tap(PACKAGE_NAME, () => watcher.close())
    return watcher
  })

export = loader
