import { startOf } from '../diagnostics/source'
import type { Context } from '../project/context'
import { exportsOf, flatMembersOf, membersOf } from './members'
import type { Binding, Module, Target } from './model'
import { readOutline } from '../outline/outline'
import { scopeOf } from './scope'
import { spaceOf } from './space'

/** Follows re-exports to the binding at their end, or to the last one that can be followed. */
export function originOf(context: Context, binding: Binding): Binding {
  const visited = new Set<Target>()
  let current = binding
  while (!visited.has(current.target)) {
    const next = stepTowardsOrigin(context, current.target)
    if (!next) break
    visited.add(current.target)
    current = next
  }
  return current
}

const NOWHERE = startOf({ file: '', text: '' })

/** Stands a target in for a binding, to follow it. */
export const bindingTo = (target: Target): Binding => ({
  name: '',
  target,
  isTypeOnly: false,
  span: NOWHERE,
})

/** Equal for two bindings if they are the same variable, by whichever routes they arrive. */
export function identityOf(context: Context, binding: Binding): string {
  const { target } = originOf(context, binding)
  if (target.kind === 'local') return JSON.stringify([target.file, target.name])
  // Each `lazy` declaration makes a function of its own.
  const owner = target.kind === 'lazy' ? binding.span.source.file : undefined
  return JSON.stringify([
    target.kind,
    keyOf(context, target.module),
    target.kind === 'member' ? target.name : owner,
  ])
}

function keyOf(context: Context, module: Module): string | undefined {
  const space = spaceOf(context, module)
  if (typeof space === 'string') return space
  if (space && 'items' in space)
    return (
      space.parent &&
      `${keyOf(context, space.parent.self)}::${space.self.kind === 'inline' && space.self.name}`
    )
  return module.kind === 'nested'
    ? `${keyOf(context, module.holder)}::${module.name}`
    : module.kind === 'imported'
      ? module.specifier
      : undefined
}

function stepTowardsOrigin(context: Context, target: Target): Binding | undefined {
  if (target.kind === 'member') {
    const space = spaceOf(context, target.module)
    if (!space) return undefined
    return (
      exportsOf(context, space).named.get(target.name) ??
      membersOf(context, space).byName.get(target.name)?.[0]
    )
  }
  if (target.kind !== 'local' || target.file.startsWith('node:')) return undefined
  // A name listed in the `const` form is an import, though it looks like the file's own.
  const outline = readOutline(context, target.file)
  if (!outline.macro.program) return undefined
  const listed = outline.macro.templates
    .flatMap((template) => template.listed)
    .find(({ local }) => local === target.name)
  if (!listed) return undefined
  const scope = scopeOf(context, outline)
  return (
    flatMembersOf(context, scope).byName.get(listed.name)?.[0]?.member ??
    scope.entryByName.get(listed.name)?.binding
  )
}
