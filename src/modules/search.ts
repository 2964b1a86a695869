import { type Diagnostic, isError } from '../diagnostics/diagnostic'
import { ALWAYS } from '../lower/predicate'
import { reachable } from '../support/collections'
import { memoize } from '../support/memoize'
import { findDeclarations } from './declarations'
import { listStarClosure } from './exports'
import { identify } from './identity'
import type { ModuleId, ModuleMap, ModuleRef, ResolvedDeclaration } from './model'
import { listStars, readOwnExports } from './own-exports'
import { findScope } from './scope'

/**
 * Makes a test of whether a module, or one that `next` leads to, has some trait. Modules that were found to be without
 * it are not searched again, so asking it of every module in a chain is linear.
 */
export function searchModules(
  hasTrait: (map: ModuleMap, id: ModuleId) => boolean,
  next: (map: ModuleMap, id: ModuleId) => readonly { readonly module: ModuleRef }[] = listStars,
): (map: ModuleMap, module: ModuleRef) => boolean {
  const verdictsIn = memoize((_: ModuleMap) => new Map<ModuleId, boolean>())
  return (map, module) => {
    const verdicts = verdictsIn(map)
    const start = identify(map, module)
    const seen: ModuleId[] = []
    const successorsOf = (id: ModuleId): ModuleId[] =>
      verdicts.has(id) ? [] : next(map, id).map((link) => identify(map, link.module))
    for (const id of reachable([start], successorsOf)) {
      if (verdicts.get(id) ?? hasTrait(map, id)) return verdicts.set(start, true).has(start)
      seen.push(id)
    }
    for (const id of seen) verdicts.set(id, false)
    return false
  }
}

/** Whether a declaration has a say in what a module exports. */
export const involvesMacro = searchModules((map, id) => findDeclarations(map, id) !== undefined)

/** Whether a module, or one that can be reached from its exports, has a name that some importer may not take. */
export const mayWithholdNames = searchModules(
  (map, id) => {
    const { items = [], switchedOff = [] } = findScope(map, id) ?? {}
    const isRestricted = ({ declaration, binding, glob }: ResolvedDeclaration): boolean =>
      declaration.attributes.predicate !== ALWAYS ||
      [binding, glob].some((link) => link && link.visibility?.kind !== 'pub')
    // A `use` of a module passes on that module's own visibility.
    const takesModule = ({ binding, steps }: ResolvedDeclaration): boolean =>
      binding !== undefined && steps?.at(-1)?.kind === 'child'
    return switchedOff.length > 0 || items.some((item) => isRestricted(item) || takesModule(item))
  },
  (map, id) => {
    const { written, writtenStars } = readOwnExports(map, id)
    const targets = [...written.values()].flatMap(({ target }) => ('module' in target ? target : []))
    const { items = [], declarations } = findScope(map, id) ?? {}
    const outer = declarations?.parent ? [{ module: declarations.parent.id }] : []
    return [...writtenStars, ...targets, ...outer, ...items, ...items.flatMap(({ steps = [] }) => steps)]
  },
)

const listOwnErrors = (map: ModuleMap, id: ModuleId): Diagnostic[] => [
  ...readOwnExports(map, id).errors,
  ...(findScope(map, id)?.diagnostics.filter(isError) ?? []),
]

const hasErrors = searchModules((map, id) => listOwnErrors(map, id).length > 0)

/** The faults in a module and behind its stars, which may hide exports. */
export const listErrorsBehind = (map: ModuleMap, module: ModuleRef): Diagnostic[] =>
  hasErrors(map, module) ? listStarClosure(map, module).flatMap((id) => listOwnErrors(map, id)) : []
