import {
  type Binding,
  findExport,
  findFile,
  type Glob,
  identifyFile,
  isSameDefinition,
  listStarClosure,
  type ModuleId,
} from '../../modules'
import type { Context } from '../../project'
import { memoize } from '../../support/memoize'
import { type Barrel, spellOutStar } from './barrel'

type Barrels = ReadonlyMap<string, Barrel>

/** The file, and each one that its stars lead to. */
export const listStarredFiles = memoize(
  (context: Context, file: string): ReadonlySet<string> =>
    new Set(
      listStarClosure(context, identifyFile(context.disk, file)).flatMap((id) => findFile(context, id) ?? []),
    ),
)

const exportsByName = (context: Context, id: ModuleId, name: string): boolean =>
  findExport(context, id, name)?.owner === id

/**
 * To list a module's exports, TypeScript compares the names that two of its stars give. If one of those is taken
 * from that very module, as when two flat modules `use super::config`, it runs in a circle and gives `any`.
 */
export function findCircularNames(context: Context, barrel: Barrel, barrels: Barrels): Binding[] {
  const gives = (file: string, name: string): boolean =>
    exportsByName(context, identifyFile(context.disk, file), name) ||
    (barrels.get(file)?.leaked.some((leak) => leak.name === name) ?? false)
  return [...barrel.visible, ...barrel.named].filter(({ name, target }) => {
    const source = target.kind === 'member' ? findFile(context, target.module) : undefined
    const below =
      source === undefined || source === barrel.file ? undefined : listStarredFiles(context, source)
    if (!below?.has(barrel.file)) return false
    return [...below].some((file) => file !== source && file !== barrel.file && gives(file, name))
  })
}

/** Lists the members of each barrel that has such a name, in place of the star that leads to it. */
export function breakStarCycles(context: Context, barrels: Barrels): Barrels {
  const circular = new Set<string | undefined>(
    [...barrels.values()]
      .filter((each) => findCircularNames(context, each, barrels).length > 0)
      .map(({ file }) => file),
  )
  const isCircular = ({ module }: Glob): boolean => circular.has(findFile(context, module))
  return new Map(
    [...barrels].map(([file, barrel]) => {
      const named = new Map(barrel.named.map((binding) => [binding.name, binding]))
      for (const member of barrel.stars.filter(isCircular).flatMap((star) => spellOutStar(context, star))) {
        const winner = findExport(context, barrel.id, member.name)
        const isPassedOn =
          winner?.owner !== barrel.id && isSameDefinition(context, (winner ?? member).target, member.target)
        if (isPassedOn && !named.has(member.name)) named.set(member.name, member)
      }
      const stars = barrel.stars.filter((star) => !isCircular(star))
      return [file, { ...barrel, stars, named: [...named.values()] }]
    }),
  )
}
