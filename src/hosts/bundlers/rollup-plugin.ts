import { dirname } from 'node:path'
import type { Plugin } from 'rollup'
import { PACKAGE_NAME } from '../../outline'
import { type Build, findModule, isRelative, listFolder } from '../../project'
import { type Transform, transformFile } from './transform'
import { createInputWatcher } from './watch-inputs'

export interface RollupHost {
  describeBuild?(isSsr: boolean): Partial<Build>
  /** Tells whether the host watches the barrel's inputs in a way of its own. */
  takeWatch?(file: string, transform: Transform): boolean
}

export function createRollupPlugin(inlineOptions: unknown, host: RollupHost = {}): Plugin {
  const barrels = new Map<string, Transform>()
  const watcher = createInputWatcher()
  return {
    name: PACKAGE_NAME,
    transform: {
      order: 'pre',
      handler(code: string, id: string, options?: { ssr?: boolean }) {
        const [file = id, query = ''] = id.split('?')
        if (id.startsWith('\0') || /(^|&)(raw|url)\b/.test(query)) return null
        const build = { inlineOptions, ...host.describeBuild?.(options?.ssr === true) }
        const transform = transformFile(build, file, code)
        if (!transform) return null
        barrels.set(id, transform)
        if (!host.takeWatch?.(file, transform) && this.meta.watchMode)
          this.addWatchFile(watcher.follow(id, transform.run.inputs))
        const result = transform.finish((message) => this.warn(message))
        return result && { ...result, meta: { [PACKAGE_NAME]: true } }
      },
    },
    closeWatcher: watcher.close,
    shouldTransformCachedModule: ({ meta }) => (meta[PACKAGE_NAME] ? true : null),
    // By itself Rollup finds no folder's index, and no file but `.js` and `.mjs`.
    resolveId: {
      order: 'post',
      handler(specifier, importer = '') {
        const context = isRelative(specifier) ? barrels.get(importer)?.run.context : undefined
        const folder = context && listFolder(context.disk, dirname(importer))
        const path = folder && findModule(context, [folder], specifier)?.module.path
        return path ? context.disk.realPath(path) : null
      },
    },
  }
}
