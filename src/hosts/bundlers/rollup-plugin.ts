import { type FSWatcher, mkdtempSync, rmSync, watch, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import type { Plugin } from 'rollup'
import { PACKAGE_NAME } from '../../outline'
import {
  type Build,
  changesIn,
  findModule,
  type Inputs,
  isRelative,
  listFolder,
  listWatchedPaths,
} from '../../project'
import { type Transform, transformFile } from './transform'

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

/** Whether an event at this path may matter to an expansion. */
export const concerns = ({ files, folders, probes = {} }: Inputs, path: string): boolean =>
  path in files || path in probes || dirname(path) in folders

/**
 * Rollup watches a folder with all that is below it, and would rebuild for ever if its own output were there.
 * So folders are watched here, one level deep, and Rollup watches only a file that signals a change.
 */
function createInputWatcher(): { follow(barrel: string, inputs: Inputs): string; close(): void } {
  const watchers = new Map<string, FSWatcher[]>()
  let signal: string | undefined

  function forget(barrel: string): void {
    for (const watcher of watchers.get(barrel) ?? []) watcher.close()
    watchers.delete(barrel)
  }

  /** Gives a file that is written once one of the barrel's inputs has changed. */
  function follow(barrel: string, inputs: Inputs): string {
    const file = (signal ??= createSignal())
    function onEvent(path: string): void {
      if (!concerns(inputs, path) || changesIn(inputs).length === 0) return
      forget(barrel)
      writeFileSync(file, String(process.hrtime.bigint()))
    }
    const paths = Object.values(listWatchedPaths(inputs)).flat()
    const folders = new Set([...Object.keys(inputs.folders), ...paths.map(dirname)])
    forget(barrel)
    const opened = [...folders].flatMap((folder) => watchFolder(folder, onEvent))
    watchers.set(barrel, opened)
    return file
  }

  function close(): void {
    for (const barrel of watchers.keys()) forget(barrel)
    if (signal) rmSync(dirname(signal), { recursive: true, force: true })
    signal = undefined
  }

  return { follow, close }
}

function createSignal(): string {
  const file = join(mkdtempSync(join(tmpdir(), 'moddef-watch-')), 'signal')
  writeFileSync(file, '')
  return file
}

function watchFolder(folder: string, onEvent: (path: string) => void): FSWatcher[] {
  try {
    const watcher = watch(folder, { persistent: false }, (_event, name) => onEvent(join(folder, name ?? '')))
    return [watcher.on('error', () => watcher.close())]
  } catch (cause) {
    // An expansion also looks where there is no folder, and above the project.
    if (['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes((cause as NodeJS.ErrnoException).code ?? ''))
      return []
    throw cause
  }
}
