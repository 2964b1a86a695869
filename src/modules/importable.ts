import { getOrCreate } from '../support/memoize'
import type { Context } from '../project/context'
import { moduleOfFile } from '../project/find-module'
import { exportsOf, membersOf } from './members'
import type { Binding, InlineModule, Module, NestedModule, Space, Target } from './model'
import { identityOf } from './origin'
import { fileOf, isSamePackage, realPathOf } from '../project/resolve-specifier'
import { spaceOf } from './space'

type Member = Extract<Target, { kind: 'member' }>

/**
 * How a file can reach a target in code. Inline modules and the file itself are seen through, so that the import
 * goes straight to the source. `undefined` is another file's declaration that nothing exports.
 */
export function concreteOf(context: Context, importer: string, start: Target): Target | undefined {
  const own = realPathOf(context.disk, importer)
  const isOwn = (file: string | undefined): boolean =>
    file !== undefined && realPathOf(context.disk, file) === own
  const isElsewhere = (module: Module): module is InlineModule =>
    module.kind === 'inline' && !isOwn(module.body.outline.source.file)
  const visited = new Map<Space, Set<string>>()
  let asProperty: Target | undefined
  let target = start
  while (target.kind === 'member') {
    const { module, name }: Member = target
    const isSeenThrough = module.kind === 'inline' || isOwn(fileOf(context, module))
    const space = isSeenThrough || module.kind === 'nested' ? spaceOf(context, module) : undefined
    const member = space && memberOf(context, space, name)
    if (!space || !member) return isSeenThrough ? undefined : target
    const names = getOrCreate(visited, space, () => new Set())
    if (names.has(name)) return undefined
    names.add(name)
    if (module.kind === 'nested') {
      if (!isExportedByHolder(context, module, member)) return target
      target = { ...target, module: module.holder }
      continue
    }
    const nested = isElsewhere(module) && asNested(context, module)
    if (nested) asProperty = { ...target, module: nested }
    // In a cycle of globs, files that took a name from one another would never reach it.
    const isBypassed =
      membersOf(context, space).isInCycle && isSamePackage(context.disk, member.span.source.file, own)
    const gate =
      member.gate && isElsewhere(module)
        ? (tierBehind(context, own, member.gate) ?? member.gate)
        : member.gate
    target = gate && !isBypassed ? { ...target, module: gate } : member.target
  }
  if (target.kind === 'local')
    return isOwn(target.file) ? target : (exportOfLocal(context, target) ?? asProperty)
  const { module } = target
  const nested = module.kind === 'nested' ? module : isElsewhere(module) && asNested(context, module)
  // A copy of a deeper inline module is live, where a `const` that reads the property may run too early.
  const isImported = nested && (nested === module || nested.holder.kind !== 'nested')
  return isImported ? { kind: 'member', module: nested.holder, name: nested.name } : target
}

/** The module that an import names, and the properties that lead from its namespace to this one. */
export function unnest(module: Module): { root: Module; path: string[] } {
  if (module.kind !== 'nested') return { root: module, path: [] }
  const { root, path } = unnest(module.holder)
  return { root, path: [...path, module.name] }
}

/** A path through another file's tiers need not load the layers on its way, which may be loading the importer. */
function tierBehind({ disk }: Context, importer: string, gate: Module): Module | undefined {
  const body = gate.kind === 'nested' && typeof gate.space === 'object' && 'self' in gate.space && gate.space
  return body && isSamePackage(disk, body.outline.source.file, importer) ? body.self : undefined
}

function memberOf(context: Context, space: Space, name: string): Binding | undefined {
  const members = membersOf(context, space).byName.get(name)
  return members?.find(({ isTypeOnly }) => !isTypeOnly) ?? members?.[0]
}

function exportOfLocal(
  context: Context,
  { file, name }: Extract<Target, { kind: 'local' }>,
): Target | undefined {
  const { byName } = membersOf(context, realPathOf(context.disk, file))
  const isIt = (exported: string): boolean => {
    const target = byName.get(exported)?.[0]?.target
    return target?.kind === 'local' && target.name === name && target.file === file
  }
  const found = isIt(name) ? name : [...byName.keys()].find(isIt)
  return found === undefined
    ? undefined
    : { kind: 'member', module: moduleOfFile(context, file), name: found }
}

/** An inline module as a property of its file, if it and each one around it are exported. */
function asNested(context: Context, { name, body }: InlineModule): NestedModule | undefined {
  const { parent } = body
  const exported = parent && exportsOf(context, parent).named.get(name)?.target
  if (!parent || exported?.kind !== 'namespace' || exported.module !== body.self) return undefined
  const holder = parent.self.kind === 'inline' ? asNested(context, parent.self) : parent.self
  return holder && { kind: 'nested', holder, name, space: body }
}

/** As a module with tiers does, unless another export hides the name. An import of it is live, and shakes out. */
function isExportedByHolder(context: Context, { holder }: NestedModule, member: Binding): boolean {
  const space = spaceOf(context, holder)
  const outer = space ? memberOf(context, space, member.name) : undefined
  return outer !== undefined && identityOf(context, outer) === identityOf(context, member)
}
