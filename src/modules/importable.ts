import { isSamePackage, moduleOfFile, realPathOf } from '../project'
import { firstVisits, reachable } from '../support/collections'
import { memoize } from '../support/memoize'
import { isSameDefinition } from './definitions'
import { findExport, listExportNames, listStarClosure } from './exports'
import { findFile, findHoldingFile, identify, identifyFile, isSameTarget } from './identity'
import type { InlineRef, ModuleId, ModuleMap, ModuleRef, PropertyRef, Target } from './model'
import { listStars } from './own-exports'
import { findScope } from './scope'
import { findGate } from './surface'

/**
 * How a file can reach a target in code. Inline modules and the file itself are seen through, so that the import
 * goes straight to the source. `undefined` is another file's declaration that nothing exports.
 *
 *     lib.js has `pub mod prelude { pub use super::shapes::* }`, and the importer `use crate::prelude::circle`
 *     the member `circle` of the inline module becomes the member `circle` of shapes.js
 */
export function makeImportable(map: ModuleMap, importer: string, start: Target): Target | undefined {
  const own = realPathOf(map.disk, importer)
  const isElsewhere = (module: ModuleRef): module is InlineRef =>
    module.kind === 'inline' && findHoldingFile(map, module) !== own
  const isFirstVisit = firstVisits()
  let asProperty: Target | undefined
  let target = start
  while (target.kind === 'member') {
    const { module, name }: { module: ModuleRef; name: string } = target
    const isSeenThrough = module.kind === 'inline' || findFile(map, module) === own
    const member = isSeenThrough || module.kind === 'property' ? findExport(map, module, name) : undefined
    if (!member) return isSeenThrough ? undefined : target
    if (!isFirstVisit(identify(map, module), name)) return undefined
    if (module.kind === 'property') {
      // A module with tiers exports their names itself, unless another export hides one. That import is live.
      const outer = findExport(map, module.holder, name)
      if (!outer || !isSameDefinition(map, outer.target, member.target)) return target
      target = { ...target, module: module.holder }
      continue
    }
    const property = isElsewhere(module) && findAsProperty(map, module)
    if (property) asProperty = { ...target, module: property }
    const gate = findGate(map, module, name)
    // In a cycle of globs, files that took a name from one another would never reach it.
    const isBypassed =
      !gate ||
      (isInStarCycle(map, identify(map, module)) && isSamePackage(map.disk, member.span.source.file, own))
    // A second `import * as` would be another binding, which clashes with the first where two stars meet.
    const isOthersNamespace =
      gate && member.target.kind === 'namespace' && ![undefined, own].includes(findFile(map, member.owner))
    if (!isBypassed)
      target = { ...target, module: (isElsewhere(module) && findTierBehind(map, own, gate)) || gate }
    else target = isOthersNamespace ? { ...target, module: member.owner } : member.target
  }
  if (target.kind === 'local') {
    const isVariable = realPathOf(map.disk, target.file) === own && target.name !== 'default'
    return isVariable ? target : (findExportOfLocal(map, target) ?? asProperty)
  }
  const { module } = target
  const property = module.kind === 'property' ? module : isElsewhere(module) && findAsProperty(map, module)
  // A copy of a deeper inline module is live, where a `const` that reads the property may run too early.
  const isImported = property && (property === module || property.holder.kind !== 'property')
  return isImported ? { kind: 'member', module: property.holder, name: property.name } : target
}

/** The module that an import names, and the properties that lead from its namespace to this one. */
export function splitProperties(module: ModuleRef): { root: ModuleRef; path: string[] } {
  if (module.kind !== 'property') return { root: module, path: [] }
  const { root, path } = splitProperties(module.holder)
  return { root, path: [...path, module.name] }
}

/** The export under which a file's own declaration can be imported. */
export function findExportOfLocal(
  map: ModuleMap,
  local: Target & { kind: 'local' },
): (Target & { kind: 'member' }) | undefined {
  const id = identifyFile(map.disk, realPathOf(map.disk, local.file))
  const isIt = (name: string): boolean => isSameTarget(map, findExport(map, id, name)?.target, local)
  const name = isIt(local.name) ? local.name : listExportNames(map, id).find(isIt)
  return name === undefined ? undefined : { kind: 'member', module: moduleOfFile(map, local.file), name }
}

/** Whether a module's stars lead out of its file's inline modules, and back into that file. */
const isInStarCycle = memoize((map: ModuleMap, id: ModuleId): boolean => {
  const modulesAfter = (module: ModuleRef): ModuleRef[] => listStars(map, module).map((star) => star.module)
  const inside = reachable<ModuleRef>([id], (each) =>
    modulesAfter(each).filter(({ kind }) => kind === 'inline'),
  )
  const gates = [...inside].flatMap(modulesAfter).filter(({ kind }) => kind !== 'inline')
  const file = findHoldingFile(map, id)
  return listStarClosure(map, gates).some((each) => findHoldingFile(map, each) === file)
})

/** A path through another file's tiers need not load the layers on its way, which may be loading the importer. */
function findTierBehind(map: ModuleMap, importer: string, gate: ModuleRef): ModuleRef | undefined {
  const tier = gate.kind === 'property' && gate.id?.kind === 'inline' ? gate.id : undefined
  return tier && isSamePackage(map.disk, tier.declarations.outline.source.file, importer) ? tier : undefined
}

/** An inline module as a property of its file, if it and each one around it are exported. */
function findAsProperty(map: ModuleMap, module: InlineRef): PropertyRef | undefined {
  const {
    name,
    declarations: { parent },
  } = module
  const exported = parent && findScope(map, parent.id)?.itemByExport.get(name)?.exported?.target
  if (!parent || exported?.kind !== 'namespace' || exported.module !== module) return undefined
  const holder = parent.self.kind === 'inline' ? findAsProperty(map, parent.self) : parent.self
  return holder && { kind: 'property', holder, name, id: module }
}
