import { dirname } from 'node:path'
import type { Plugin, TransformPluginContext } from 'rollup'
import { findModule } from '../../resolve/find-module'
import { listFolder } from '../../resolve/folder'
import { isRelative } from '../../resolve/resolve-import'
import { PACKAGE_NAME } from '../../resolve/templates'
import { defaultEnvName, type HostSettings } from '../settings'
import { type Transform, transformFile } from './transform'

export interface RollupHost {
  settings(isSsr: boolean): Partial<HostSettings>
  watch(context: TransformPluginContext, file: string, transform: Transform): void
}

export const watchWithRollup: RollupHost['watch'] = (context, _file, { watched }) => {
  for (const path of [...watched.files, ...watched.folders]) context.addWatchFile(path)
}

export function createRollupPlugin(inlineOptions: unknown, host: RollupHost): Plugin {
  const barrels = new Map<string, Transform>()
  return {
    name: PACKAGE_NAME,
    transform: {
      order: 'pre',
      handler(code: string, id: string, options?: { ssr?: boolean }) {
        const [file = id, query = ''] = id.split('?')
        if (id.startsWith('\0') || /(^|&)(raw|url)\b/.test(query)) return null
        const settings = {
          cwd: process.cwd(),
          envName: defaultEnvName(),
          caller: {},
          inlineOptions,
          ...host.settings(options?.ssr === true),
        }
        const transform = transformFile(settings, file, code)
        if (!transform) return null
        barrels.set(id, transform)
        host.watch(this, file, transform)
        const result = transform.finish((message) => this.warn(message))
        return result && { ...result, meta: { [PACKAGE_NAME]: true } }
      },
    },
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
