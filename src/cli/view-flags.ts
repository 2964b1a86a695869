import { type Command, InvalidArgumentError } from 'commander'
import type { ViewFilter } from '../features/graph/filter'
import type { SelectionFlags } from './selection'

/** A `--no-…` flag is `false` where it was given. */
export interface ViewFlags extends SelectionFlags, Partial<Record<keyof typeof HIDDEN_BY_FLAG, boolean>> {
  readonly maxDepth?: number
  readonly focusOn?: string
}

const HIDDEN_BY_FLAG = {
  fns: ['fn'],
  types: ['class', 'enum', 'type'],
  traits: ['interface'],
  items: ['fn', 'class', 'enum', 'type', 'interface', 'namespace', 'const', 'let', 'var'],
  modules: ['mod'],
  externs: ['extern'],
  sysroot: ['builtin'],
  uses: ['uses'],
  owns: ['owns'],
} as const

export const addViewFlags = (command: Command): Command =>
  command
    .optionsGroup('Filters:')
    .option('--no-fns', 'hide functions')
    .option('--no-types', 'hide classes, enums and type aliases')
    .option('--no-traits', 'hide interfaces')
    .option('--no-items', 'hide all items, leaving the modules')
    .option('--max-depth <levels>', 'stop this far below the crate or the focus', parseDepth)
    .option('--focus-on <paths>', "show only these, as in 'a::b::{self, c, d::*}'")

function parseDepth(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number.')
  return Number(text)
}

export function filterOf(flags: ViewFlags): ViewFilter {
  const hiddenKinds = Object.entries(HIDDEN_BY_FLAG).flatMap(([flag, kinds]): ViewFilter['hiddenKinds'] =>
    flags[flag as keyof ViewFlags] === false ? kinds : [],
  )
  return { hiddenKinds, maxDepth: flags.maxDepth, focusOn: flags.focusOn }
}
