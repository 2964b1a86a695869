import { expandFile, type Expansion, statementsOf } from '../../emit/expansion'
import type { Statement } from '../../emit/statement'
import {
  findClashes,
  findFile,
  hasSpecifier,
  identify,
  isFound,
  listErrorsBehind,
  listStarClosure,
  listStars,
  type ModuleRef,
  type ResolvedDeclaration,
} from '../../modules'
import { mentionsMacro, readOutline, setsExports } from '../../outline'
import { type Context, importedBy, isRelative, isTypesOnly, listSiblings } from '../../project'
import { getOrCreate, reachable } from '../../support/collections'
import { isBare, listEffects, listValueNames, specifierLoadedBy } from './loads'
import type { Deferred, Slot } from './runtime'

export interface OnDemandPlan {
  /** The part of an expansion that waits for a name to be read. It is plain data. */
  readonly deferred: Deferred & { readonly specifiers: readonly string[] }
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
  const deferred = { specifiers, locals: [...locals.values()], named, starred, reserved }
  return { deferred, starNames, remainderOf }
}

/** A statement that loads a module as the file starts. */
interface Load {
  readonly statement: Statement
  readonly specifier: string
  readonly module: ModuleRef
}

/** The modules that must load with the barrel, even under `onDemand`. */
function eagerSpecifiers(context: Context, expansion: Expansion): Set<string> {
  const { allItems, outline, declarations } = expansion.scope
  const loads = statementsOf(expansion).flatMap((statement): Load[] => {
    const specifier = specifierLoadedBy(statement)
    return specifier === undefined
      ? []
      : [{ statement, specifier, module: importedBy(outline.source.file, specifier) }]
  })
  const marked = new Set(
    [
      ...allItems.filter(({ declaration }) => declaration.attributes.eager),
      // Two stars that clash make the eager barrel throw, and tests should go on showing that.
      ...findClashes(context, declarations.id).flatMap(({ stars }) => stars),
    ].map(({ module }) => identify(context, module)),
  )
  const exportedByHand = new Set(
    [...outline.exports.values()].flatMap(({ target }) => (target.kind === 'local' ? target.name : [])),
  )
  const mustLoad = ({ statement, module }: Load): boolean =>
    isBare(statement) ||
    marked.has(identify(context, module)) ||
    localsOf(statement).some((local) => exportedByHand.has(local)) ||
    (statement.kind === 'export-all' && !hasKnownMembers(context, module)) ||
    hasEffects(context, findFile(context, module))
  const eager = new Set(loads.filter(mustLoad).map(({ specifier }) => specifier))

  const eagerStars = loads.filter(
    ({ statement, specifier }) => statement.kind === 'export-all' && eager.has(specifier),
  )
  const starNames = new Set(
    [...outline.stars, ...eagerStars].flatMap(({ module }) => listValueNames(context, module)),
  )
  for (const { specifier } of loadsHiding(starNames, expansion, loads)) eager.add(specifier)
  return eager
}

/** The CommonJS transform lets a name hide a star's only if it sees both. */
function loadsHiding(starNames: ReadonlySet<string>, expansion: Expansion, loads: readonly Load[]): Load[] {
  const hidersIn = (statement: Statement): string[] =>
    statement.kind === 'export'
      ? statement.names.filter(({ alias }) => starNames.has(alias)).map(({ name }) => name)
      : []
  const hidingLocals = new Set(
    statementsOf(expansion).flatMap((statement) => (specifierLoadedBy(statement) ? [] : hidersIn(statement))),
  )
  return loads.filter(
    ({ statement }) =>
      hidersIn(statement).length > 0 || localsOf(statement).some((local) => hidingLocals.has(local)),
  )
}

function localsOf(statement: Statement): string[] {
  if (statement.kind === 'import-namespace') return [statement.local]
  return statement.kind === 'import' ? statement.names.map(({ alias }) => alias) : []
}

/** CommonJS makes its exports at run time, and a host may pick another file for a package or a platform. */
function hasKnownMembers(context: Context, start: ModuleRef): boolean {
  const stars = listStarClosure(context, start).flatMap((id) => listStars(context, id))
  const isKnown = (module: ModuleRef): boolean => {
    const file = findFile(context, module)
    if (!file || (module.kind === 'specifier' && !isRelative(module.specifier)))
      return !hasSpecifier(module) && isFound(context, module)
    // Of `a.ts` and `a.js`, Jest and the macro prefer different ones.
    const twins = listSiblings(context.disk, file).filter(
      ({ path, extension }) => !isTypesOnly(path) && extension !== '.json',
    )
    return twins.length <= 1 && !twins[0]?.platform && !setsExports(readOutline(context, file))
  }
  return (
    [start, ...stars.map(({ module }) => module)].every(isKnown) &&
    listErrorsBehind(context, start).length === 0
  )
}

/** Whether a module is a barrel that loads something for its effects, by itself or through the barrels in it. */
function hasEffects(context: Context, start: string | undefined): boolean {
  const expand = (file: string): Expansion | undefined =>
    mentionsMacro(context.disk, file) ? expandFile(context, file) : undefined
  const loadedBy = (file: string): ResolvedDeclaration[] =>
    expand(file)?.scope.allItems.filter(({ declaration }) => !declaration.attributes.lazy) ?? []
  const files = reachable(start ? [start] : [], (file) =>
    loadedBy(file).map(({ module }) => findFile(context, module)),
  )
  return [...files].some((file) => {
    const expansion = expand(file)
    return expansion !== undefined && listEffects(context, expansion.scope.outline, expansion).length > 0
  })
}
