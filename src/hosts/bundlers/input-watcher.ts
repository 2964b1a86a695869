import { type FSWatcher, mkdtempSync, rmSync, utimesSync, watch, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { changesIn, type Inputs, listFolder, listWatchedPaths } from '../../project'
import { attempt } from '../../support/text'
import type { Run } from '../freshness/run'

/** Whether an event at this path may matter to an expansion. */
export const concerns = ({ files, folders, probes = {} }: Inputs, path: string): boolean =>
  path in files || path in probes || dirname(path) in folders

/**
 * Bundlers watch a folder with all that is below it, and would rebuild for ever if a build wrote there. So folders are
 * watched here, one level deep, and the bundler watches only a file that signals a change.
 */
export class InputWatcher {
  private readonly watchers = new Map<string, FSWatcher[]>()
  private signal?: string

  /** Gives a file that is written once the barrel would expand differently. */
  follow(barrel: string, run: Run): string {
    const signal = (this.signal ??= createSignal())
    this.watch(barrel, run, () => writeFileSync(signal, String(process.hrtime.bigint())))
    return signal
  }

  /** For a host that takes no more files to watch: the barrel's own time of change is the signal. */
  touchWhenStale(barrel: string, run: Run): void {
    this.watch(barrel, run, () => attempt(() => utimesSync(barrel, new Date(), new Date())))
  }

  private watch(barrel: string, { inputs }: Run, onStale: () => void): void {
    const onEvent = (path?: string): void => {
      if ((path !== undefined && !concerns(inputs, path)) || changesIn(inputs).length === 0) return
      this.forget(barrel)
      onStale()
    }
    const paths = Object.values(listWatchedPaths(inputs)).flat()
    const folders = new Set([...Object.keys(inputs.folders), ...paths.map(dirname)])
    this.forget(barrel)
    this.watchers.set(
      barrel,
      [...folders].flatMap((folder) => watchFolder(folder, onEvent)),
    )
    // Something may have changed while the bundler was resolving.
    onEvent()
  }

  close(): void {
    for (const barrel of this.watchers.keys()) this.forget(barrel)
    if (this.signal) rmSync(dirname(this.signal), { recursive: true, force: true })
    this.signal = undefined
  }

  private forget(barrel: string): void {
    for (const watcher of this.watchers.get(barrel) ?? []) watcher.close()
    this.watchers.delete(barrel)
  }
}

function createSignal(): string {
  const file = join(mkdtempSync(join(tmpdir(), 'moddef-watch-')), 'signal')
  writeFileSync(file, '')
  // webpack takes a file that is newer than its build for a change.
  utimesSync(file, 1, 1)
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

/** For a host that watches each folder with all that is below it, which for a package's top is too much. */
export function listWatchedFolders(
  { context: { disk }, inputs }: Pick<Run, 'context' | 'inputs'>,
  barrel: string,
): string[] {
  return Object.keys(inputs.folders).filter((folder) => {
    const listing = listFolder(disk, folder)
    const isPackageTop = listing?.folders.has('node_modules') || listing?.files.has('package.json')
    return listing && (!isPackageTop || folder === disk.path.dirname(barrel))
  })
}
