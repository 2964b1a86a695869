import { TIERS } from '../syntax/tree'
import type { Context } from './context'
import { exportsOf, membersOf } from './members'
import type { InlineModule, Module, NestedModule, Target } from './model'
import { identityOf } from './origin'
import { fileOf, realPathOf } from './resolve-import'
import { linksOf } from './scope'
import { spaceOf } from './space'

/**
 * How a file can reach a target in code. Inline modules and the file itself are seen through, so that the import
 * goes straight to the source. `undefined` is another file's declaration that nothing exports.
 */
export function concreteOf(context: Context, importer: string, start: Target): Target | undefined {
  const own = realPathOf(context.disk, importer)
  const isOwn = (file: string | undefined): boolean =>
    file !== undefined && realPathOf(context.disk, file) === own
  const ways: Target[] = []
  const seen = new Set<Target>()
  let target = start
  while (!seen.has(target)) {
    seen.add(target)
    if (target.kind === 'local')
      return isOwn(target.file) ? target : (exportOfLocal(context, target) ?? ways[0])
    const { module } = target
    if (target.kind !== 'member') {
      const holder =
        module.kind === 'inline' && !isOwn(module.body.outline.source.file)
          ? asNested(context, module)
          : module
      const isDirect =
        holder?.kind === 'nested' && (module.kind === 'nested' || holder.holder.kind !== 'nested')
      return isDirect ? { kind: 'member', module: holder.holder, name: holder.name } : target
    }
    if (module.kind === 'nested')
      return isTierOf(context, module, target.name) ? { ...target, module: module.holder } : target
    const space =
      module.kind === 'inline' || isOwn(fileOf(context, module)) ? spaceOf(context, module) : undefined
    const members = space ? membersOf(context, space).byName.get(target.name) : undefined
    const member = members?.find(({ isTypeOnly }) => !isTypeOnly) ?? members?.[0]
    if (!member) return space ? undefined : target
    const nested = module.kind === 'inline' && asNested(context, module)
    if (nested && !isOwn(module.body.outline.source.file)) ways.push({ ...target, module: nested })
    target =
      member.gate && !isOwn(fileOf(context, member.gate))
        ? { kind: 'member', module: member.gate, name: target.name }
        : member.target
  }
}

/** The module that an import names, and the properties that lead from its namespace to this one. */
export function unnest(module: Module): { root: Module; path: string[] } {
  if (module.kind !== 'nested') return { root: module, path: [] }
  const { root, path } = unnest(module.holder)
  return { root, path: [...path, module.name] }
}

function exportOfLocal(
  context: Context,
  { file, name }: Extract<Target, { kind: 'local' }>,
): Target | undefined {
  const module: Module = { kind: 'file', path: file, hasVariants: false }
  const space = realPathOf(context.disk, file)
  const isIt = (target: Target | undefined): boolean =>
    target?.kind === 'local' && target.name === name && target.file === file
  const isUnderItsName = isIt(membersOf(context, space).byName.get(name)?.[0]?.target)
  const found = isUnderItsName
    ? name
    : [...membersOf(context, space).byName].find(([, [member]]) => isIt(member?.target))?.[0]
  return found === undefined ? undefined : { kind: 'member', module, name: found }
}

/** An inline module as a property of its file, if it and each one around it are exported. */
function asNested(context: Context, { name, body }: InlineModule): NestedModule | undefined {
  const { parent } = body
  const isExported =
    parent &&
    linksOf(context, parent).entries.some(
      ({ exported, module }) => exported?.name === name && module === body.self,
    )
  const holder = !isExported
    ? undefined
    : parent.self.kind === 'inline'
      ? asNested(context, parent.self)
      : parent.self
  return holder && { kind: 'nested', holder, name, space: body }
}

/** A module with tiers exports each of their names itself, unless another export of that name hides it. */
function isTierOf(context: Context, { holder, name, space }: NestedModule, member: string): boolean {
  const file = fileOf(context, holder)
  if (
    !file ||
    !space ||
    !TIERS.some((tier) => tier === name) ||
    !TIERS.every((tier) => exportsOf(context, file).named.has(tier))
  )
    return false
  const [outer, inner] = [file, space].map((each) => membersOf(context, each).byName.get(member)?.[0])
  const isCompiled = typeof space !== 'string' && 'names' in space
  return (
    outer !== undefined &&
    inner !== undefined &&
    (isCompiled || identityOf(context, outer) === identityOf(context, inner))
  )
}
