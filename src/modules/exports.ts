import { firstVisits, reachable } from '../support/collections'
import { identify } from './identity'
import { type Binding, type Glob, type ModuleId, type ModuleMap, type ModuleRef, preferValues } from './model'
import { findOwnExport, listOwnNames, listStars, readOwnExports } from './own-exports'
import { indexOwnStars, indexStars } from './star-index'

// What a module exports: what it would at run time, with each type that no value's name takes.
//
//     a stars b; b has `export type X` and stars c; c has `export const X`
//     b's own names hide those of its stars, but a type hides only types, since it is gone at run time
//     so the `X` of a and of b is c's value

export interface Export extends Binding {
  /** The module that exports it by name. Any between there and the one that was asked pass it on by stars. */
  readonly owner: ModuleId
}

/** The stars that lead to a module, the last one first. */
interface StarRoute {
  readonly star: Glob
  readonly before?: StarRoute
}

/** What a module exports under a name. There are several where several stars give it, the same or not. */
export function findExports(map: ModuleMap, module: ModuleRef, name: string): readonly Export[] {
  const id = identify(map, module)
  const exportOf = (owner: ModuleId): Export[] => {
    const binding = findOwnExport(map, owner, name)
    return binding ? [asExport(binding, owner)] : []
  }
  const own = exportOf(id)
  if (own[0]?.isTypeOnly === false || name === 'default' || listStars(map, id).length === 0) return own
  const { owners, hasTypeStars } = indexStars(map, id)
  const owner = owners.get(name)
  if (owner === undefined) return []
  return owner && !hasTypeStars ? exportOf(owner) : walkStars(map, id, name)
}

/** Spelt out, since a spread of so many shapes is several times slower, and this is the hottest path of `check`. */
function asExport(binding: Binding, owner: ModuleId): Export {
  const { name, target, isTypeOnly, span, itemKind, isAmbient, isExpression, declaration, visibility } =
    binding
  return { name, target, isTypeOnly, span, itemKind, isAmbient, isExpression, declaration, visibility, owner }
}

export const findExport = (map: ModuleMap, module: ModuleRef, name: string): Export | undefined =>
  findExports(map, module, name)[0]

/** The stars by which `findExport` reaches its result, from the module's own on. */
export function findStarRoute(map: ModuleMap, module: ModuleRef, name: string): Glob[] {
  const id = identify(map, module)
  const stars: Glob[] = []
  const isOwn = findExport(map, id, name)?.owner === id
  for (let step = isOwn ? undefined : walkStars(map, id, name)[0]?.route; step; step = step.before)
    stars.push(step.star)
  return stars.reverse()
}

function walkStars(
  map: ModuleMap,
  start: ModuleId,
  name: string,
): readonly (Export & { route?: StarRoute })[] {
  return map.solver.remember(`export ${name}`, start, () => {
    const found: (Export & { route?: StarRoute })[] = []
    const isFirstVisit = firstVisits()
    // Behind `export type *` all is a type, and behind a type only a value counts.
    const stack: { id: ModuleId; takes: 'all' | 'types' | 'values'; route?: StarRoute }[] = [
      { id: start, takes: 'all' },
    ]
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { id, takes, route } = step
      if (!isFirstVisit(id, takes)) continue
      const own = findOwnExport(map, id, name)
      const isTypeOnly = takes === 'types' || own?.isTypeOnly === true
      if (own && !(isTypeOnly && takes === 'values')) found.push({ ...own, isTypeOnly, owner: id, route })
      if (own && (!own.isTypeOnly || takes === 'types')) continue
      const onward = own ? 'values' : takes
      for (const star of indexOwnStars(map, id).giving(name).reverse()) {
        if (star.isTypeOnly && onward === 'values') continue
        stack.push({
          id: identify(map, star.module),
          takes: star.isTypeOnly ? 'types' : onward,
          route: { star, before: route },
        })
      }
    }
    return preferValues(found, ({ isTypeOnly }) => isTypeOnly)
  })
}

/** These modules, and each one that their stars lead to. */
export const listStarClosure = (map: ModuleMap, modules: ModuleRef | readonly ModuleRef[]): ModuleId[] => [
  ...reachable(
    [modules].flat().map((module) => identify(map, module)),
    (id) => listStars(map, id).map((star) => identify(map, star.module)),
  ),
]

/** Every name that a module may export, its own first. It follows no path but those of globs. */
export const listExportNames = (map: ModuleMap, module: ModuleRef): string[] => [
  ...new Set(
    listStarClosure(map, module).flatMap((id, index) =>
      listOwnNames(readOwnExports(map, id)).filter((name) => index === 0 || name !== 'default'),
    ),
  ),
]

/** Everything that a module exports. */
export const listExports = (map: ModuleMap, module: ModuleRef): Export[] =>
  listExportNames(map, module).flatMap((name) => findExport(map, module, name) ?? [])

/** Whether a module may have exports that cannot be read. */
export const isOpen = (map: ModuleMap, module: ModuleRef): boolean =>
  // A query, as in `./a?worker`, has the bundler make another module of the file.
  (module.kind === 'specifier' && module.specifier.includes('?')) || indexStars(map, module).isOpen
