import { once } from 'node:events'
import { describeFailure } from '../diagnostics/failure'
import { ignoreTestFor, isWithin, type Project } from '../project'
import { loadChokidar } from '../support/libraries'
import { messageOf } from '../support/text'
import { printFailure, type Terminal } from './terminal'

/** A save or a branch switch is a burst of events. */
const SETTLING_MS = 60

/** Calls `update` now and after each change in the project, until the terminal's signal ends it. */
export async function watchProject(
  { context, folder }: Project,
  terminal: Terminal,
  update: (terminal: Terminal) => void,
): Promise<void> {
  const isIgnored = ignoreTestFor(context.disk, folder)
  const isSettings = (path: string): boolean => /[\\/]\.(babel-plugin-macrosrc[.\w]*|gitignore)$/.test(path)
  const watcher = loadChokidar().watch(folder, {
    ignoreInitial: true,
    ignored: (path, stats) => {
      const native = context.disk.path.resolve(path)
      if (!stats || native === folder || !isWithin(context.disk, folder, native)) return false
      return !isSettings(native) && isIgnored(native, stats.isDirectory())
    },
  })
  const updateSafely = withoutRepeats(terminal, update)
  let timer: NodeJS.Timeout | undefined
  watcher.on('error', (cause) => printFailure(terminal, messageOf(cause)))
  function schedule(): void {
    clearTimeout(timer)
    timer = setTimeout(updateSafely, SETTLING_MS)
  }
  watcher.on('all', schedule)
  // Of a generated file that is deleted right after it was written, only the raw event tells.
  watcher.on('raw', (_event, name) => void (name?.endsWith('.d.ts') && schedule()))
  // The first run waits for the watcher, so that no change falls between the two.
  await new Promise<void>((resolve) => watcher.once('ready', resolve))
  updateSafely()
  terminal.stderr.write('Watching for changes.\n')
  const signal = terminal.signal ?? new AbortController().signal
  if (!signal.aborted) await once(signal, 'abort')
  clearTimeout(timer)
  await watcher.close()
}

/** Survives a failure, and shows problems only when they change, since every save causes a round. */
function withoutRepeats(terminal: Terminal, update: (terminal: Terminal) => void): () => void {
  let shown = ''
  return () => {
    let problems = ''
    const stderr = { isTTY: terminal.stderr.isTTY, write: (text: string) => (problems += text) }
    const round = { ...terminal, stderr }
    try {
      update(round)
    } catch (cause) {
      printFailure(round, describeFailure(cause))
    }
    if (problems !== shown) terminal.stderr.write(problems || 'No problems are left.\n')
    shown = problems
  }
}
