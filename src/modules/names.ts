import { type Export, findExports, listExportNames } from './exports'
import { identify } from './identity'
import {
  type Declared,
  type ModuleDeclarations,
  type ModuleId,
  type ModuleMap,
  preferValues,
  type ResolvedDeclaration,
  resolveItem,
  type Target,
} from './model'
import { type GlobItem, listGlobItems } from './own-exports'
import { GlobIndex } from './star-index'

/** What a name means in the scope of a module. */
export interface Meaning {
  readonly item: ResolvedDeclaration
  readonly target: Target
  readonly isTypeOnly: boolean
  /** Where globs give it: each that does. They may not agree. */
  readonly givers?: readonly Giver[]
}

export interface Giver {
  readonly item: GlobItem
  readonly member: Export
}

export interface NameQuery {
  /** Which of the declarations of that name count. */
  readonly accepts?: (item: Declared) => boolean
  readonly needsValue?: boolean
  /** The globs to look in, if not all. It is called only if the name needs them. */
  readonly globs?: () => GlobIndex<GlobItem>
}

/** A declaration of the name comes before a glob, except that a module yields its name to its own member. */
export function resolveName(
  map: ModuleMap,
  declarations: ModuleDeclarations,
  name: string,
  query: NameQuery = {},
): Meaning | undefined {
  const { accepts, needsValue, globs = () => indexGlobs(map, declarations) } = query
  const item = findDeclared(map, declarations, name.normalize(), accepts)
  const binding = needsValue && item?.binding?.isTypeOnly ? undefined : item?.binding
  const declared = item && binding && { item, target: binding.target, isTypeOnly: binding.isTypeOnly }
  const yielding = binding?.target.kind === 'namespace' ? identify(map, binding.target.module) : undefined
  if (declared && !(yielding && listGlobSources(map, declarations).has(yielding))) return declared

  const all = globs()
    .giving(name)
    .flatMap((each) => findExports(map, each.module, name).map((member) => ({ item: each, member })))
  const givers = preferValues(all, ({ member }) => member.isTypeOnly)
  const [first] = givers
  if (!first || (needsValue && first.member.isTypeOnly)) return declared
  if (declared && !givers.some((each) => findGlobSource(map, each.item) === yielding)) return declared
  const target: Target = { kind: 'member', module: first.item.module, name }
  return { item: first.item, target, isTypeOnly: first.member.isTypeOnly, givers }
}

/** The `use` or the `mod` that gives a name outright. Rust keeps modules apart from functions, so there may be both. */
export function findDeclared(
  map: ModuleMap,
  { items, usesByName, moduleByName }: ModuleDeclarations,
  name: string,
  accepts: NameQuery['accepts'] = () => true,
): ResolvedDeclaration | undefined {
  const uses = (usesByName.get(name) ?? []).filter(accepts).flatMap((use) => resolveItem(map, use) ?? [])
  const [used] = preferValues(uses, ({ binding }) => binding?.isTypeOnly === true)
  const [module] = [moduleByName.get(name)].filter((each) => each?.binding && accepts(each))
  if (!used || !module || isModuleAndItem(module, used)) return used ?? module
  // They clash, so they are an error or alternatives, of which the first has the name.
  return items.find((item) => item === module || item.declaration === used.declaration) === module
    ? module
    : used
}

/** Whether these are a module and something other than a module, as in `mod zip, use zip::zip`. */
export const isModuleAndItem = (module: ResolvedDeclaration, item: ResolvedDeclaration): boolean =>
  module.declaration.kind === 'module' &&
  module.binding?.target.kind !== 'member' &&
  item.binding?.target.kind !== 'namespace'

const indexGlobs = (map: ModuleMap, declarations: ModuleDeclarations): GlobIndex<GlobItem> =>
  map.solver.remember('glob index', declarations, () => new GlobIndex(map, listGlobItems(map, declarations)))

const listGlobSources = (map: ModuleMap, declarations: ModuleDeclarations): Set<ModuleId | undefined> =>
  map.solver.remember(
    'glob sources',
    declarations,
    () => new Set(listGlobItems(map, declarations).map((item) => findGlobSource(map, item))),
  )

/** The module whose members a glob takes. For a tier, that is its layer. */
function findGlobSource(map: ModuleMap, { module, declaration }: GlobItem): ModuleId | undefined {
  if (declaration.kind !== 'use' || !declaration.isLayer) return identify(map, module)
  if (module.kind === 'property') return identify(map, module.holder)
  return module.kind === 'inline' ? module.declarations.parent?.id : undefined
}

/** Every name that `resolveName` may know, for suggestions. */
export const listNamesInScope = (map: ModuleMap, declarations: ModuleDeclarations): string[] => [
  ...declarations.usesByName.keys(),
  ...declarations.moduleByName.keys(),
  ...listGlobItems(map, declarations)
    .flatMap(({ module }) => listExportNames(map, module))
    .filter((name) => name !== 'default'),
]
