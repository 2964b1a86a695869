import { normalize } from 'node:path'
import type { ResolvedConfig, ViteDevServer } from 'vite' with { 'resolution-mode': 'import' }
import { PACKAGE_NAME } from '../outline'
import { concerns, createRollupPlugin } from './bundlers/rollup-plugin'
import { fingerprintOf } from './freshness/fingerprint'
import { type Run, runExpansion } from './freshness/run'
import type { ModdefOptions, NamedPlugin } from './options'

/** Expands the macro in Vite and Vitest, with no Babel set-up. */
function moddef(options?: ModdefOptions): NamedPlugin {
  let config: ResolvedConfig | undefined
  let server: ViteDevServer | undefined
  const runs = new Map<string, Run>()

  /** Tells the server that a barrel has changed, if one of its inputs has made it expand differently. */
  function follow(_event: string, changed: string): void {
    const path = normalize(changed)
    for (const [file, run] of runs) {
      if (normalize(file) === path || !concerns(run.inputs, path)) continue
      const current = runExpansion(run.context.build, file)
      runs.set(file, current)
      if (fingerprintOf(current.expansion) !== fingerprintOf(run.expansion))
        server?.watcher.emit('change', file)
    }
  }

  const plugin = createRollupPlugin(options, {
    describeBuild: (isSsr) => ({
      cwd: config?.root ?? process.cwd(),
      caller: { name: 'vite', target: isSsr || process.env.VITEST ? 'node' : 'web' },
    }),
    takeWatch(file, transform) {
      if (!server) return false
      // In the server `addWatchFile` would make the barrel an importer of each file, and update it for any edit.
      runs.set(file, transform.run)
      const root = normalize(server.config.root)
      server.watcher.add(
        [...transform.watched.files, ...transform.watched.folders].filter((path) => !path.startsWith(root)),
      )
      return true
    },
  })
  return Object.assign(plugin, {
    enforce: 'pre',
    // The scan for dependencies reads sources as they are, and would bundle the macro for the browser.
    config: () => ({ optimizeDeps: { exclude: [PACKAGE_NAME] } }),
    configResolved: (resolved: ResolvedConfig) => void (config = resolved),
    configureServer(started: ViteDevServer) {
      server = started
      started.watcher.on('all', follow)
    },
  })
}

export = moddef
