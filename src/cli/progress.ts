import type { Terminal } from './terminal'

const QUIET_MS = 400
const REDRAW_MS = 100
const CLEAR_LINE = '\r\x1b[K'

export interface Progress {
  /** One more file is done. */
  step(): void
  clear(): void
}

/** A counter on a terminal, once a run has lasted long enough to need one. */
export function createProgress({ stderr, env }: Terminal, total: number): Progress {
  let done = 0
  let nextDraw = performance.now() + QUIET_MS
  let isShown = false
  return {
    step() {
      done++
      if (!stderr.isTTY || env.TERM === 'dumb' || performance.now() < nextDraw) return
      stderr.write(`${CLEAR_LINE}Reading ${done} of ${total} files`)
      nextDraw = performance.now() + REDRAW_MS
      isShown = true
    },
    clear() {
      if (isShown) stderr.write(CLEAR_LINE)
      isShown = false
    },
  }
}
