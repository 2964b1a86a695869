import { createColors } from 'picocolors'
import { type Diagnostic, isError } from '../diagnostics/diagnostic'
import { renderDiagnostic, type ShowPath } from '../diagnostics/render'
import { printableLines } from '../diagnostics/wording'
import type { Environment } from '../project'

export interface Stream {
  readonly isTTY?: boolean
  write(text: string): unknown
}

/** All that a command touches besides files, so that a test can stand in for the process. */
export interface Terminal {
  readonly stdout: Stream
  readonly stderr: Stream
  readonly cwd: string
  readonly env: Environment
  /** Ends a command that would otherwise run for ever. */
  readonly signal?: AbortSignal
}

export const EXIT = { fine: 0, findings: 1, wrongUse: 2, bug: 70 } as const

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT]

export type Colors = ReturnType<typeof createColors>

export function colorsFor({ env }: Terminal, stream: Stream): Colors {
  const isForced = env.FORCE_COLOR !== undefined && !['0', 'false'].includes(env.FORCE_COLOR)
  const isCapable = stream.isTTY === true && env.TERM !== 'dumb' && env.FORCE_COLOR === undefined
  return createColors(!env.NO_COLOR && (isForced || isCapable))
}

const MOST_SHOWN = 100

/** Of a long report, only the first are printed, with errors before warnings. */
export function printDiagnostics(
  terminal: Terminal,
  diagnostics: readonly Diagnostic[],
  showPath: ShowPath,
  { showsAll = false, remedy = '`moddef check --verbose` prints all' } = {},
): void {
  const { bold, cyan, red, yellow } = colorsFor(terminal, terminal.stderr)
  const colorOf = (label: string): typeof red =>
    label === 'error' ? red : label === 'warning' ? yellow : cyan
  const style = { showPath, paint: (label: string): string => bold(colorOf(label)(label)) }
  const hidden = showsAll ? 0 : diagnostics.length - MOST_SHOWN
  const shown =
    hidden > 0
      ? diagnostics
          .toSorted((left, right) => Number(isError(right)) - Number(isError(left)))
          .slice(0, MOST_SHOWN)
      : diagnostics
  for (const diagnostic of shown) terminal.stderr.write(`${renderDiagnostic(diagnostic, style)}\n\n`)
  if (hidden > 0) terminal.stderr.write(`… and ${hidden} more: ${remedy}.\n\n`)
}

export function printFailure(terminal: Terminal, message: string): void {
  const { bold, red } = colorsFor(terminal, terminal.stderr)
  terminal.stderr.write(`${bold(red('error'))}: ${printableLines(message)}\n`)
}

export const printLine = ({ stdout }: Terminal, line: string): void => void stdout.write(`${line}\n`)
