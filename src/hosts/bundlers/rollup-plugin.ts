import { dirname } from 'node:path'
import type { InputOptions, Plugin, PluginContext } from 'rollup'
import { PACKAGE_NAME } from '../../outline'
import { type Build, type Context, defaultEnvName, findModule, isRelative, listFolder } from '../../project'
import type { Run } from '../freshness/run'
import { InputWatcher } from './input-watcher'
import {
  envNameIn,
  finishRun,
  mayImportMacro,
  readerOf,
  type Resolve,
  runInBundler,
  withoutGenerated,
} from './transform'

/** What differs among the bundlers that take Rollup's plugins. */
export interface RollupHost {
  describeBuild(isSsr: boolean): Partial<Build>
  /** A resolver to use in place of the plugin context's. */
  resolverFor?(plugin: PluginContext, isSsr: boolean): Resolve | undefined
  /** Tells whether the host watches the barrel's inputs in a way of its own. */
  takeWatch?(file: string, run: Run): boolean
}

/** Rolldown's options say what the build is for. Rollup's own have neither of these. */
interface RolldownOptions extends InputOptions {
  readonly cwd?: string
  readonly platform?: string
  readonly transform?: { readonly define?: Record<string, string> }
}

/** Marks a question of ours, on which nothing is to be loaded. */
const AS_QUESTION = { skipSelf: false, custom: { [PACKAGE_NAME]: true } }

export function createRollupPlugin(inlineOptions: unknown, host?: RollupHost): Plugin {
  const barrels = new Map<string, Context>()
  const watcher = new InputWatcher()
  let described: Partial<Build> = {}
  return {
    name: PACKAGE_NAME,
    options(options: RolldownOptions) {
      const { cwd = process.cwd(), platform, transform, input } = options
      const caller = { name: 'rollup', target: platform === 'browser' ? 'web' : platform }
      described = { cwd, caller, envName: envNameIn(transform?.define) ?? defaultEnvName() }
      return { ...options, input: withoutGenerated(input) }
    },
    transform: {
      order: 'pre',
      filter: { code: PACKAGE_NAME },
      async handler(text: string, id: string, options?: { ssr?: boolean }) {
        const [file = id, query = ''] = id.split('?')
        if (id.startsWith('\0') || /(^|&)(raw|url)\b/.test(query) || !mayImportMacro(file, text)) return null
        const isSsr = options?.ssr === true
        const build = { inlineOptions, ...(host?.describeBuild(isSsr) ?? described) }
        const resolve: Resolve = async (specifier, importer) =>
          (await this.resolve(specifier, importer, AS_QUESTION))?.id
        const run = await runInBundler(build, file, text, host?.resolverFor?.(this, isSsr) ?? resolve)
        barrels.set(id, run.context)
        if (!host?.takeWatch?.(file, run) && this.meta.watchMode) this.addWatchFile(watcher.follow(id, run))
        const result = finishRun(
          run,
          { file, text },
          (message) => this.warn(message),
          readerOf({ file, text }),
        )
        return result && { ...result, meta: { [PACKAGE_NAME]: true } }
      },
    },
    // tsdown makes CommonJS declarations in a build that has none of the project's plugins.
    ...{
      tsdownConfigResolved: (config: { entry: unknown }) =>
        void (config.entry = withoutGenerated(config.entry)),
    },
    closeWatcher: () => watcher.close(),
    shouldTransformCachedModule: ({ meta }) => (meta[PACKAGE_NAME] ? true : null),
    async resolveId(specifier, importer = '', options) {
      const isQuestion = options.custom?.[PACKAGE_NAME] === true
      const context = isRelative(specifier) && !host ? barrels.get(importer) : undefined
      if (!isQuestion && !context) return null
      const resolved = await this.resolve(specifier, importer, { ...options, skipSelf: true })
      // Rollup's CommonJS plugin loads whatever it resolves, and two barrels would wait for each other.
      if (isQuestion || resolved)
        return resolved && isQuestion ? { id: resolved.id, external: true } : resolved
      // By itself Rollup finds no folder's index, and no file but `.js` and `.mjs`.
      const folder = context && listFolder(context.disk, dirname(importer))
      const path = folder && findModule(context, [folder], specifier)?.module.path
      return path ? context.disk.realPath(path) : null
    },
  }
}
