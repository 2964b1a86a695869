import { type FSWatcher, mkdtempSync, rmSync, watch, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { changesIn, type Inputs, listWatchedPaths } from '../../project'

export interface InputWatcher {
  /** Gives a file that is written once one of the barrel's inputs has changed. */
  follow(barrel: string, inputs: Inputs): string
  close(): void
}

/** Whether an event at this path may matter to an expansion. */
export const concerns = ({ files, folders, probes = {} }: Inputs, path: string): boolean =>
  path in files || path in probes || dirname(path) in folders

/**
 * Rollup watches a folder with all that is below it, and would rebuild for ever if its own output were there.
 * So folders are watched here, one level deep, and Rollup watches only a file that signals a change.
 */
export function createInputWatcher(): InputWatcher {
  const watchers = new Map<string, FSWatcher[]>()
  let signal: string | undefined

  function forget(barrel: string): void {
    for (const watcher of watchers.get(barrel) ?? []) watcher.close()
    watchers.delete(barrel)
  }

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
    watchers.set(
      barrel,
      [...folders].flatMap((folder) => watchFolder(folder, onEvent)),
    )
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
