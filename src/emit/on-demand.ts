import type { Context } from '../resolve/context'
import { exportsOf, membersOf } from '../resolve/members'
import { importedBy, type Module } from '../resolve/model'
import { readOutline } from '../resolve/outline'
import { mentionsMacro } from '../resolve/read-source'
import { fileOf, isRelative } from '../resolve/resolve-import'
import { spaceOf } from '../resolve/space'
import { getOrCreate } from '../support/memoize'
import { expandModule } from './expand-module'
import type { Expansion } from './expansion'
import type { Statement } from './statement'

/** A name, the index of its module, and the member that it stands for, or `*` for the namespace. */
export type Slot = readonly [name: string, module: number, member: string]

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
  const eager = eagerSpecifiers(context, expansion, statements)
  const indices = new Map<string, number>()
  const indexOf = (specifier: string): number => getOrCreate(indices, specifier, () => indices.size)
  const isDeferred = (statement: Statement): boolean =>
    statement.kind !== 'lazy' &&
    !statement.isTypeOnly &&
    'from' in statement &&
    !!statement.from &&
    !eager.has(statement.from.text)
  const locals = new Map<string, Slot>()
  const named: Slot[] = []
  const starred: number[] = []
  for (const statement of statements.filter(isDeferred)) {
    const index = indexOf(('from' in statement && statement.from?.text) || '')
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
    valueNamesOf(context, importedBy(source, specifiers[index] ?? '')).flatMap((name): Slot[] =>
      !taken.has(name) && taken.add(name) ? [[name, index, name]] : [],
    ),
  )
  function remainderOf(statement: Statement): Statement[] {
    if (isDeferred(statement)) return []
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

const statementsOf = ({ replacements, insertions }: Expansion): Statement[] =>
  [...replacements.values(), ...insertions.values()].flat()

function valueNamesOf(context: Context, module: Module): string[] {
  const space = spaceOf(context, module)
  return [...(space ? membersOf(context, space).byName : [])].flatMap(([name, givers]) =>
    givers.some(({ isTypeOnly }) => !isTypeOnly) ? name : [],
  )
}

function eagerSpecifiers(
  context: Context,
  { scope }: Expansion,
  statements: readonly Statement[],
): Set<string> {
  const { source, stars, exports: own } = scope.outline
  const marked = scope.nested
    .flatMap(({ entries }) => entries)
    .filter(({ declaration }) => declaration.attributes.eager)
  const markedFiles = new Set(
    marked.flatMap(
      ({ module }) => spaceOf(context, module) ?? (module.kind === 'imported' ? module.specifier : []),
    ),
  )
  const exportedByHand = new Set(
    [...own.values()].flatMap(({ target }) => (target.kind === 'local' ? target.name : [])),
  )
  const localsOf = (statement: Statement): string[] =>
    statement.kind === 'import'
      ? statement.names.map(({ alias }) => alias)
      : statement.kind === 'import-namespace'
        ? [statement.local]
        : []
  const eager = new Set<string>()
  const loading = statements.flatMap((statement) =>
    'from' in statement && statement.from && statement.kind !== 'lazy' && !statement.isTypeOnly
      ? { statement, specifier: statement.from.text }
      : [],
  )
  for (const { statement, specifier } of loading) {
    const module = importedBy(source, specifier)
    const file = fileOf(context, module)
    const mustLoad =
      isBare(statement) ||
      markedFiles.has(spaceOf(context, module) ?? specifier) ||
      localsOf(statement).some((local) => exportedByHand.has(local)) ||
      (statement.kind === 'export-all' && !hasKnownMembers(context, module)) ||
      (file !== undefined && hasEffects(context, file))
    if (mustLoad) eager.add(specifier)
  }

  // The CommonJS transform lets a name hide a star's only if it sees both.
  const eagerStars = [
    ...stars.map(({ module }) => module),
    ...loading.flatMap(({ statement, specifier }) =>
      statement.kind === 'export-all' && eager.has(specifier) ? importedBy(source, specifier) : [],
    ),
  ]
  const starNames = new Set(eagerStars.flatMap((module) => valueNamesOf(context, module)))
  const hiding = new Set(
    statements.flatMap((each) =>
      each.kind === 'export' && !each.from
        ? each.names.filter(({ alias }) => starNames.has(alias)).map(({ name }) => name)
        : [],
    ),
  )
  for (const { statement, specifier } of loading) {
    const hides =
      statement.kind === 'export'
        ? statement.names.some(({ alias }) => starNames.has(alias))
        : localsOf(statement).some((local) => hiding.has(local))
    if (hides) eager.add(specifier)
  }
  return eager
}

const isBare = (statement: Statement): boolean => statement.kind === 'import' && statement.names.length === 0

/** CommonJS makes its exports at run time, and a host may pick another file for a package or a platform. */
function hasKnownMembers(context: Context, start: Module): boolean {
  const seen = new Set<unknown>()
  const modules = [start]
  for (const module of modules) {
    const space = spaceOf(context, module)
    if (seen.has(space)) continue
    seen.add(space)
    const isForeign =
      module.kind === 'imported' &&
      (!isRelative(module.specifier) || /\.(ios|android|native|web)\.\w+$/.test(String(space)))
    if (!space || isForeign || (module.kind === 'file' && module.hasVariants)) return false
    const outline = typeof space === 'string' ? readOutline(context, space) : undefined
    const { stars, errors } = exportsOf(context, space)
    if (errors.length > 0 || (outline?.isCommonJs && /\bexports\b/.test(outline.source.text))) return false
    for (const star of stars) modules.push(star.module)
  }
  return true
}

/** Whether a module is a barrel that loads something for its effects, by itself or through the barrels in it. */
function hasEffects(context: Context, start: string): boolean {
  const files = new Set([start])
  for (const file of files) {
    const expansion = mentionsMacro(context.disk, file) ? expandModule(context, file) : undefined
    if (!expansion) continue
    const { nested, outline } = expansion.scope
    const entries = nested
      .flatMap((links) => links.entries)
      .filter(({ declaration }) => !declaration.attributes.lazy)
    const isBareByHand = outline.imports.some(
      ({ kind, names, isTypeOnly, specifier }) =>
        kind === 'static' &&
        !isTypeOnly &&
        names.length === 0 &&
        !outline.stars.some(({ module }) => module.kind === 'imported' && module.specifier === specifier),
    )
    if (
      isBareByHand ||
      statementsOf(expansion).some(isBare) ||
      entries.some(({ declaration }) => declaration.attributes.eager)
    )
      return true
    for (const { module } of entries) files.add(fileOf(context, module) ?? start)
  }
  return false
}
