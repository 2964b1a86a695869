import type { FSWatcher } from 'chokidar'
import { once } from 'node:events'
import { describeFailure } from '../diagnostics/failure'
import { ignoreTestFor, isGenerated, isWithin, type Project } from '../project'
import { loadChokidar } from '../support/libraries'
import { messageOf } from '../support/text'
import { printFailure, type Terminal } from './terminal'

/** A save or a branch switch is a burst of events. */
const SETTLING_MS = 60

type Update = (terminal: Terminal) => Promise<unknown>

/** Calls `update` now and after each change in the projects, until the terminal's signal ends it. */
export async function watchProjects(
  projects: readonly Project[],
  terminal: Terminal,
  update: Update,
  greeting = '',
): Promise<void> {
  const updateSafely = withoutRepeats(terminal, update)
  let timer: NodeJS.Timeout | undefined
  let running = Promise.resolve()
  const enqueue = (): Promise<void> => (running = running.then(updateSafely))
  function schedule(): void {
    clearTimeout(timer)
    timer = setTimeout(() => void enqueue(), SETTLING_MS)
  }
  const watchers = projects.map((project) =>
    watchProject(project)
      .on('error', (cause) => printFailure(terminal, messageOf(cause)))
      .on('all', schedule)
      // Of a generated file that is deleted right after it was written, only the raw event tells.
      .on('raw', (_event, name) => void (name && isGenerated(name) && schedule())),
  )
  // The first run waits for the watchers, so that no change falls between the two.
  await Promise.all(watchers.map((watcher) => new Promise<void>((resolve) => watcher.once('ready', resolve))))
  await enqueue()
  terminal.stderr.write(greeting)
  const signal = terminal.signal ?? new AbortController().signal
  if (!signal.aborted) await once(signal, 'abort')
  clearTimeout(timer)
  await Promise.all([running, ...watchers.map((watcher) => watcher.close())])
}

function watchProject({ context: { disk }, folder }: Project): FSWatcher {
  const isIgnored = ignoreTestFor(disk, folder)
  const isSettings = (path: string): boolean => /[\\/]\.(babel-plugin-macrosrc[.\w]*|gitignore)$/.test(path)
  return loadChokidar().watch(folder, {
    ignoreInitial: true,
    ignored: (path, stats) => {
      const native = disk.path.resolve(path)
      if (!stats || native === folder || !isWithin(disk, folder, native)) return false
      return !isSettings(native) && isIgnored(native, stats.isDirectory())
    },
  })
}

/** Survives a failure, and shows problems only when they change, since every save causes a round. */
function withoutRepeats(terminal: Terminal, update: Update): () => Promise<void> {
  let shown = ''
  return async () => {
    let problems = ''
    const stderr = { isTTY: terminal.stderr.isTTY, write: (text: string) => (problems += text) }
    const round = { ...terminal, stderr }
    await update(round).catch((cause) => printFailure(round, describeFailure(cause)))
    if (problems !== shown) terminal.stderr.write(problems || 'No problems are left.\n')
    shown = problems
  }
}
