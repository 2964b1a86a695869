import { type Command, Option } from 'commander'
import type { ExitStatus, Terminal } from './terminal'

/** A subcommand of `moddef`. */
export interface Subcommand<Argument, Flags> {
  readonly name: string
  readonly description: string
  readonly examples: readonly string[]
  /** By default it takes the project's folder. */
  readonly argument?: readonly [name: string, description: string]
  addFlags(command: Command): void
  run(
    terminal: Terminal,
    argument: Argument,
    flags: Flags,
    command: Command,
  ): ExitStatus | Promise<ExitStatus>
}

/** The first choice is the default. */
export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices).default(choices[0])
