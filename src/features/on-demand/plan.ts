import { type Expansion, statementsOf } from '../../emit/expansion'
import type { Statement } from '../../emit/statement'
import { type Context, importedBy } from '../../project'
import { getOrCreate } from '../../support/collections'
import { eagerSpecifiers, listValueNames, specifierLoadedBy } from './eager-modules'
import type { Slot } from './runtime'

/** The part of an expansion that waits for a name to be read. It is plain data. */
export interface Deferred {
  readonly specifiers: readonly string[]
  readonly locals: readonly Slot[]
  readonly named: readonly Slot[]
  /** The modules whose members are all exported, and the names that these may not take. */
  readonly starred: readonly number[]
  readonly reserved: readonly string[]
}

export interface OnDemandPlan {
  readonly deferred: Deferred
  /** What the stars give at present. Only this part changes with the modules' own exports. */
  readonly starNames: readonly Slot[]
  /** What is left of a statement to emit. */
  remainderOf(statement: Statement): Statement[]
}

export function planOnDemand(context: Context, expansion: Expansion): OnDemandPlan {
  const { source, exports: own } = expansion.scope.outline
  const statements = statementsOf(expansion)
  const eager = eagerSpecifiers(context, expansion)
  const indices = new Map<string, number>()
  function indexIfDeferred(statement: Statement): number | undefined {
    const specifier = specifierLoadedBy(statement)
    return specifier === undefined || eager.has(specifier)
      ? undefined
      : getOrCreate(indices, specifier, () => indices.size)
  }
  const locals = new Map<string, Slot>()
  const named: Slot[] = []
  const starred: number[] = []
  for (const statement of statements) {
    const index = indexIfDeferred(statement)
    if (index === undefined) continue
    if (statement.kind === 'export-all') starred.push(index)
    if (statement.kind === 'import-namespace') locals.set(statement.local, [statement.local, index, '*'])
    for (const { name, alias } of 'names' in statement ? statement.names : []) {
      if (statement.kind === 'import') locals.set(alias, [alias, index, name])
      else named.push([alias, index, name])
    }
  }
  const exported = statements.flatMap((statement) =>
    statement.kind === 'export' && !statement.isTypeOnly ? [statement] : [],
  )
  for (const { name, alias } of exported.flatMap(({ from, names }) => (from ? [] : names))) {
    const [, index, member] = locals.get(name) ?? []
    if (index !== undefined && member !== undefined) named.push([alias, index, member])
  }

  const specifiers = [...indices.keys()]
  const reserved = [
    ...[...own.values()].filter(({ isTypeOnly }) => !isTypeOnly).map(({ name }) => name),
    ...exported.flatMap(({ names }) => names.map(({ alias }) => alias)),
  ]
  const taken = new Set(['default', ...reserved])
  const starNames = starred.flatMap((index) =>
    listValueNames(context, importedBy(source.file, specifiers[index] ?? '')).flatMap((name): Slot[] =>
      !taken.has(name) && taken.add(name) ? [[name, index, name]] : [],
    ),
  )
  function remainderOf(statement: Statement): Statement[] {
    if (indexIfDeferred(statement) !== undefined) return []
    return [
      statement.kind === 'export' && !statement.from
        ? { ...statement, names: statement.names.filter(({ name }) => !locals.has(name)) }
        : statement,
    ]
  }
  return {
    deferred: { specifiers, locals: [...locals.values()], named, starred, reserved },
    starNames,
    remainderOf,
  }
}
