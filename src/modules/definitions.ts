import { realPathOf } from '../project'
import { memoize } from '../support/memoize'
import { findDeclarations } from './declarations'
import { findExports } from './exports'
import { identifyFile, isSameTarget } from './identity'
import { type Binding, type ModuleMap, preferValues, type Target } from './model'
import { resolveName } from './names'

/**
 * One step towards the definition: the export that a member names, or what a name of the `const` form stands for.
 * As in ES modules, a star whose export leads back to the `trail` gives way to the next one.
 */
export function followTarget(
  map: ModuleMap,
  target: Target,
  trail?: ReadonlySet<Target>,
): Binding | undefined {
  if (target.kind === 'member')
    return findExports(map, target.module, target.name).find((each) => !trail?.has(each.target))
  if (target.kind !== 'local') return undefined
  const declarations = findDeclarations(map, identifyFile(map.disk, realPathOf(map.disk, target.file)))
  const listed = declarations?.outline.macro.listed.get(target.name)
  const meaning = declarations && listed && resolveName(map, declarations, listed.name)
  return meaning?.givers?.[0]?.member ?? meaning?.item.binding
}

const knownDefinitions = memoize((_: ModuleMap) => new Map<Target, Binding | undefined>())

/** The binding at the end of a target's re-exports, or the last that can be followed. There is none if none can be. */
export function findDefinition(map: ModuleMap, start: Target): Binding | undefined {
  const known = knownDefinitions(map)
  const trail = new Set<Target>()
  let target = start
  let last: Binding | undefined
  for (; !known.has(target) && !trail.has(target); target = last.target) {
    const next = followTarget(map, target, trail.add(target))
    if (!next) trail.delete(target)
    if (!next) break
    last = next
  }
  const definition = known.get(target) ?? last
  // All but the start belong to a module, so others will come this way.
  for (const each of trail) if (each !== start) known.set(each, definition)
  return definition
}

/** What a target comes to once re-exports are followed. */
export const resolveTarget = (map: ModuleMap, target: Target): Target =>
  findDefinition(map, target)?.target ?? target

/** Whether two targets are the same variable, by whichever routes they arrive. */
export function isSameDefinition(map: ModuleMap, left: Target, right: Target): boolean {
  const [one, other] = [resolveTarget(map, left), resolveTarget(map, right)]
  // Each `lazy` declaration makes a function of its own.
  return one.kind === 'lazy' ? one === other : isSameTarget(map, one, other)
}

/** Of several that give one name, one that gives something other than the first. A type and a value do not clash. */
export function findRivals<Each>(
  map: ModuleMap,
  all: readonly Each[],
  bindingOf: (each: Each) => Binding,
): [first: Each, rival: Each] | undefined {
  const [first, ...rest] = preferValues(all, (each) => bindingOf(each).isTypeOnly)
  const rival =
    first && rest.find((each) => !isSameDefinition(map, bindingOf(first).target, bindingOf(each).target))
  return first && rival ? [first, rival] : undefined
}
