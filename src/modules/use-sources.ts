import { isExported, namingSegmentOf } from '../lower/declaration'
import type { Body } from './declarations'
import type { Context } from '../project/context'
import { exportsOf, membersOf } from './members'
import type { Binding, Entry, Space } from './model'
import { realPathOf } from '../project/resolve-specifier'
import { isSameTarget, linksOf } from './scope'
import { spaceOf, writtenIn } from './space'

/** Where a `use` gets its name: an export of a module, or, with no `name`, a module that it enters by its path. */
export interface UseSource {
  readonly space: Space
  readonly name?: string
}

/** What limits the name that a `use` exports. A file may give any visibility to what is private in it. */
export function sourceOfUse(context: Context, holder: Space, binding: Binding): UseSource | undefined {
  const { declaration, target } = binding
  const { body } = writtenIn(context, holder)
  if (declaration?.kind !== 'use' || !body) return undefined
  const segment = namingSegmentOf(declaration)
  const step = entryOf(context, body, binding)?.steps?.findLast(({ span }) => span === segment?.span)
  const from = step && spaceOf(context, step.module)
  if (from && step.kind === 'child' && !isDeclaredPrivatelyIn(context, body, from)) return { space: from }
  const exportAt = (space: Space | undefined, name: string): UseSource | undefined =>
    space && membersOf(context, space).byName.has(name) ? { space, name } : undefined
  if (step?.kind === 'export') return exportAt(from, step.name)

  // The path ends in this file, where another declaration may have restricted the same thing.
  const name = segment?.text.normalize() ?? binding.name
  for (let each: Body | undefined = body; each; each = each.parent) {
    const space = each.parent ? each : realPathOf(context.disk, each.outline.source.file)
    const other = exportsOf(context, space).named.get(name)
    const isLimit = other?.declaration?.kind === 'module' || each !== body
    if (other && other !== binding && isLimit && isSameTarget(context, other.target, target))
      return { space, name }
  }
  return target.kind === 'member' ? exportAt(spaceOf(context, target.module), target.name) : undefined
}

function entryOf(context: Context, body: Body, binding: Binding): Entry | undefined {
  const { entries, entryByName } = linksOf(context, body)
  const named = entryByName.get(binding.name)
  return named?.binding === binding ? named : entries.find((entry) => entry.binding === binding)
}

/** Whether a body, or one around it, declares the module with no visibility. */
function isDeclaredPrivatelyIn(context: Context, body: Body | undefined, space: Space): boolean {
  if (!body) return false
  return (
    [...body.moduleByName.values()].some(
      ({ module, declaration }) => !isExported(declaration.visibility) && spaceOf(context, module) === space,
    ) || isDeclaredPrivatelyIn(context, body.parent, space)
  )
}
