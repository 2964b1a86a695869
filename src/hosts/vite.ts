import { normalize } from 'node:path'
import type { Plugin as EsbuildPlugin } from 'esbuild'
import type { PluginContext } from 'rollup'
import type { Environment, ResolvedConfig, ViteDevServer } from 'vite' with { 'resolution-mode': 'import' }
import { PACKAGE_NAME } from '../outline'
import { type Build, defaultEnvName, digestOf, isWithin, listWatchedPaths } from '../project'
import { setUpEsbuild } from './bundlers/esbuild-plugin'
import { concerns, listWatchedFolders } from './bundlers/input-watcher'
import { createRollupPlugin, type RollupHost } from './bundlers/rollup-plugin'
import { envNameIn, type Resolve } from './bundlers/transform'
import { fingerprintOf } from './freshness/fingerprint'
import { type Run, runExpansion } from './freshness/run'
import { macroVariables } from './freshness/switches'
import { keepTypesCurrent } from './live-types'
import type { ModdefOptions, NamedPlugin } from './options'
import { findRoutingRules } from './vite/routing-options'
import type { RoutingPlugins } from './vite/routing-plugins'
import { addToCacheKey, type VitestHooks } from './vite/vitest-run'

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Only `onDemand: "always"` needs it.
const loadRouting = (): typeof import('./vite/routing-plugins') => require('./vite/routing-plugins')

/** Expands the macro in Vite, Vitest and Storybook, with no Babel set-up. */
function moddef(inlineOptions?: ModdefOptions): NamedPlugin {
  let config: ResolvedConfig | undefined
  let server: ViteDevServer | undefined
  let stopTypes: (() => void) | undefined
  let routing: RoutingPlugins | undefined
  const expanded = new Set<string>()
  /** By environment and file. */
  const runs = new Map<string, { file: string; run: Run }>()

  function describeBuild(isSsr: boolean): Partial<Build> {
    const isForNode = isSsr || process.env.VITEST
    return {
      cwd: config?.root ?? process.cwd(),
      envName: envNameIn(config?.define) ?? defaultEnvName(),
      caller: { name: 'vite', target: isForNode ? 'node' : 'web' },
    }
  }

  /** With `scan`, the server gives a package's own files, and does not start to bundle it. */
  function resolverFor(plugin: PluginContext, ssr: boolean, owner = server): Resolve | undefined {
    const { environment } = plugin as { environment?: Environment }
    const container = environment
      ? 'pluginContainer' in environment && environment.pluginContainer
      : owner?.pluginContainer
    const options = { ssr, scan: true }
    return container
      ? async (specifier, importer) => (await container.resolveId(specifier, importer, options))?.id
      : undefined
  }

  /** In the server `addWatchFile` would make the barrel an importer of each file, and update it for any edit. */
  function takeWatch(file: string, run: Run): boolean {
    if (!server) return false
    expanded.add(normalize(file))
    runs.set(`${String(run.context.build.caller.target)} ${file}`, { file, run })
    const root = normalize(server.config.root)
    const paths = [...listWatchedPaths(run.inputs).files, ...listWatchedFolders(run, file)]
    server.watcher.add(paths.filter((path) => !isWithin(run.context.disk, root, path)))
    return true
  }

  /** Tells the server that a barrel has changed, if one of its inputs has made it expand differently. */
  function follow(_event: string, changed: string): void {
    const path = normalize(changed)
    const stale = new Set<string>()
    for (const [key, { file, run }] of runs) {
      if (normalize(file) === path || !concerns(run.inputs, path)) continue
      const current = runExpansion(run.context.build, file)
      runs.set(key, { file, run: current })
      if (fingerprintOf(current.expansion) !== fingerprintOf(run.expansion)) stale.add(file)
    }
    for (const file of stale) server?.watcher.emit('change', file)
  }

  /** Vite scans for dependencies and bundles them with a bundler of its own, which has none of the project's plugins. */
  function optimizerOptions(hasRolldown: boolean, isSsr: boolean): object {
    let resolver: ReturnType<ResolvedConfig['createResolver']> | undefined
    const resolve: Resolve = async (specifier, importer) =>
      (resolver ??= config?.createResolver({ scan: true }))?.(specifier, importer, false, isSsr)
    // The names of these plugins are in the key of Vite's cache.
    const name = `${PACKAGE_NAME} ${digestOf(JSON.stringify([inlineOptions, macroVariables()]))}`
    const host = { describeBuild: () => describeBuild(isSsr), resolverFor: () => resolve }
    const { transform } = createRollupPlugin(inlineOptions, host)
    const setup: EsbuildPlugin['setup'] = (plugin) =>
      setUpEsbuild(plugin, {
        describeBuild: () => ({ ...describeBuild(isSsr), inlineOptions }),
        resolver: resolve,
      })
    function options(input: { plugins: ({ name?: string } | undefined)[] }): object | undefined {
      const isScan = !isSsr && input.plugins.some((plugin) => plugin?.name?.startsWith('vite:dep-scan'))
      const lean = isScan && routing?.createScanPlugin()
      return lean ? { ...input, plugins: [lean, ...input.plugins] } : undefined
    }
    return hasRolldown
      ? { rolldownOptions: { plugins: [{ name, options, transform }] } }
      : { esbuildOptions: { plugins: [{ name, setup }] } }
  }

  /**
   * Imports are routed once a file is plain JavaScript, and this plugin runs before any other. A plugin has one place
   * in Vite's order, and users' configs take `moddef()` for one plugin, so the others are put in here.
   */
  function addRouting({ command, plugins, root, optimizeDeps, experimental }: ResolvedConfig): void {
    const isUnbundled = command === 'serve' && !experimental?.bundledDev
    const rules = isUnbundled && findRoutingRules({ cwd: root, inlineOptions }, optimizeDeps.include ?? [])
    if (!rules || plugins.some(({ name }) => name.startsWith(`${PACKAGE_NAME}:`))) return
    routing = loadRouting().createRoutingPlugins({
      rules,
      isVitest: plugins.some(({ name }) => /^vitest(:|$)/.test(name)),
      describeBuild: (isSsr) => ({ ...describeBuild(isSsr), inlineOptions }),
      hasExpanded: (file) => expanded.has(file),
      resolverFor: (...where) => resolverFor(...where) ?? (async () => undefined),
    })
    const list = plugins as object[]
    const last = plugins.findIndex(
      ({ name, enforce }) => enforce === 'post' || name === 'vite:import-analysis',
    )
    list.splice(last, 0, ...routing.late)
    list.splice(plugins.findIndex(({ name }) => name === PACKAGE_NAME) + 1, 0, ...routing.early)
  }

  const host: RollupHost = { describeBuild, resolverFor, takeWatch }
  const createPlugin = (): NamedPlugin =>
    Object.assign(createRollupPlugin(inlineOptions, host), { enforce: 'pre' })
  const usesRolldown = (hook: unknown): boolean =>
    Boolean((hook as { meta?: { rolldownVersion?: string } } | undefined)?.meta?.rolldownVersion)
  return Object.assign(createPlugin(), {
    config(this: unknown) {
      return {
        optimizeDeps: optimizerOptions(usesRolldown(this), false),
        // Vite 5 has no environments.
        ...(!usesRolldown(this) && { ssr: { optimizeDeps: optimizerOptions(false, true) } }),
        worker: { plugins: () => [createPlugin()] },
      }
    },
    configEnvironment(this: unknown, name: string) {
      return name === 'client' ? undefined : { optimizeDeps: optimizerOptions(usesRolldown(this), true) }
    },
    configResolved(resolved: ResolvedConfig) {
      config = resolved
      addRouting(resolved)
    },
    configureServer(started: ViteDevServer) {
      server = started
      started.watcher.on('all', follow)
      // A test run is no development server, and nor is one that a framework's build starts.
      if (!process.env.VITEST && started.config.server.watch !== null && !started.config.isProduction)
        stopTypes = keepTypesCurrent(started.config.root)
    },
    closeBundle: () => stopTypes?.(),
    // Vitest keeps a module on disk by its own text, so barrels stay out of that cache.
    configureVitest: (hooks: VitestHooks) =>
      addToCacheKey(hooks, ({ sourceCode }) => (sourceCode.includes(PACKAGE_NAME) ? false : undefined)),
  })
}

export = moddef
