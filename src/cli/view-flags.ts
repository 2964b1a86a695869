import type { ViewFilter } from '../features/views/filter'
import type { NodeKind } from '../features/views/nodes'
import type { SelectionFlags } from './selection'

/** A `--no-…` flag is `false` where it was given. */
export interface ViewFlags extends SelectionFlags {
  readonly fns: boolean
  readonly types: boolean
  readonly traits: boolean
  readonly items: boolean
  readonly modules?: boolean
  readonly externs?: boolean
  readonly sysroot?: boolean
  readonly maxDepth?: number
  readonly focusOn?: string
}

const KINDS_BY_FLAG = {
  fns: ['fn'],
  types: ['class', 'enum', 'type'],
  traits: ['interface'],
  items: ['fn', 'class', 'enum', 'type', 'interface', 'namespace', 'const', 'let', 'var'],
  modules: ['mod'],
  externs: ['extern'],
  sysroot: ['builtin'],
} satisfies Partial<Record<keyof ViewFlags, NodeKind[]>>

export function filterOf(flags: ViewFlags): ViewFilter {
  const hiddenKinds = Object.entries(KINDS_BY_FLAG).flatMap(([flag, kinds]): NodeKind[] =>
    flags[flag as keyof ViewFlags] === false ? kinds : [],
  )
  return { hiddenKinds, maxDepth: flags.maxDepth, focusOn: flags.focusOn }
}
