import type { Context } from '../../project/context'
import { exportsOf, membersOf } from '../../modules/members'
import type { Binding, Glob } from '../../modules/model'
import { identityOf } from '../../modules/origin'
import { fileOf } from '../../project/resolve-specifier'
import { memoize } from '../../support/memoize'
import { type Barrel, membersOfStar } from './barrel'

type Barrels = ReadonlyMap<string, Barrel>

/** The file, and each one that its stars lead to. */
export const starredFrom = memoize((context: Context, file: string): ReadonlySet<string> => {
  const reached = new Set([file])
  for (const each of reached)
    for (const star of exportsOf(context, each).stars) reached.add(fileOf(context, star.module) ?? file)
  return reached
})

/**
 * To list a module's exports, TypeScript compares the names that two of its stars give. If one of those is taken
 * from that very module, as when two flat modules `use super::config`, it runs in a circle and gives `any`.
 */
export function tangledNamesOf(context: Context, barrel: Barrel, barrels: Barrels): Binding[] {
  const gives = (file: string, name: string): boolean =>
    exportsOf(context, file).named.has(name) ||
    (barrels.get(file)?.leaked.some((leak) => leak.name === name) ?? false)
  return [...barrel.visible, ...barrel.named].filter(({ name, target }) => {
    const source = target.kind === 'member' ? fileOf(context, target.module) : undefined
    const below = source === undefined || source === barrel.file ? undefined : starredFrom(context, source)
    if (!below?.has(barrel.file)) return false
    return [...below].some((file) => file !== source && file !== barrel.file && gives(file, name))
  })
}

/** Lists the members of each barrel that has such a name, in place of the star that leads to it. */
export function untangle(context: Context, barrels: Barrels): Barrels {
  const tangled = new Set<string | undefined>(
    [...barrels.values()]
      .filter((each) => tangledNamesOf(context, each, barrels).length > 0)
      .map(({ file }) => file),
  )
  const isTangled = ({ module }: Glob): boolean => tangled.has(fileOf(context, module))
  return new Map(
    [...barrels].map(([file, barrel]) => {
      const named = new Map(barrel.named.map((binding) => [binding.name, binding]))
      for (const member of barrel.stars.filter(isTangled).flatMap((star) => membersOfStar(context, star))) {
        const [winner = member] = membersOf(context, file).byName.get(member.name) ?? []
        const isPassedOn =
          !exportsOf(context, file).named.has(member.name) &&
          identityOf(context, winner) === identityOf(context, member)
        if (isPassedOn && !named.has(member.name)) named.set(member.name, member)
      }
      const stars = barrel.stars.filter((star) => !isTangled(star))
      return [file, { ...barrel, stars, named: [...named.values()] }]
    }),
  )
}
