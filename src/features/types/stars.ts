import {
  type Binding,
  findExport,
  findFile,
  type Glob,
  identifyFile,
  isSameDefinition,
  listStarClosure,
} from '../../modules'
import { readOutline, readSource, targetIn } from '../../outline'
import { type Context, isGenerated, isTypesOnly, listSourceFiles, moduleAt } from '../../project'
import { groupBy } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { type Barrel, type CheckedProject, spellOutStar, withMembers } from './barrel'

// Where TypeScript's reading of `export *` differs from the macro's: cycles, private names and sidecars.

/** The file, and each one that its stars lead to. */
export const listStarredFiles = memoize(
  (context: Context, file: string): ReadonlySet<string> =>
    new Set(
      listStarClosure(context, identifyFile(context.disk, file)).flatMap((id) => findFile(context, id) ?? []),
    ),
)

/**
 * To list a module's exports, TypeScript compares the names that two of its stars give. If one of those is taken
 * from that very module, as when two flat modules `use super::config`, it runs in a circle and gives `any`.
 */
export function findCircularNames({ context, barrels }: CheckedProject, barrel: Barrel): Binding[] {
  const gives = (file: string, name: string): boolean => {
    const id = identifyFile(context.disk, file)
    const leaked = barrels.get(file)?.leaked ?? []
    return findExport(context, id, name)?.owner === id || leaked.some((leak) => leak.name === name)
  }
  return [...barrel.visible, ...barrel.named].filter(({ name, target }) => {
    const source = target.kind === 'member' && findFile(context, target.module)
    if (!source || source === barrel.file) return false
    const below = listStarredFiles(context, source)
    if (!below.has(barrel.file)) return false
    return [...below].some((file) => file !== source && file !== barrel.file && gives(file, name))
  })
}

/** Lists the members of each barrel that has such a name, in place of the star that leads to it. */
export function breakStarCycles(checked: CheckedProject): CheckedProject {
  const { context, barrels } = checked
  const circular = [...barrels.values()].filter((each) => findCircularNames(checked, each).length > 0)
  const circularFiles = new Set<string | undefined>(circular.map(({ file }) => file))
  const isCircular = ({ module }: Glob): boolean => circularFiles.has(findFile(context, module))
  function withoutCycles(barrel: Barrel): Barrel {
    const members = barrel.stars.filter(isCircular).flatMap((star) => spellOutStar(context, star))
    const passedOn = members.filter(({ name, target }) => {
      const winner = findExport(context, barrel.id, name)
      return winner?.owner !== barrel.id && isSameDefinition(context, winner?.target ?? target, target)
    })
    const stars = barrel.stars.filter((star) => !isCircular(star))
    return { ...barrel, stars, named: withMembers(barrel.named, passedOn) }
  }
  return { ...checked, barrels: new Map([...barrels].map(([file, each]) => [file, withoutCycles(each)])) }
}

/** The files besides the barrels that may pass a barrel's names on, with a hand-written `export *`. */
export function listStarringFiles({ project, context, tsconfig, barrels }: CheckedProject): string[] {
  return listSourceFiles(project)
    .filter((file) => !barrels.has(file) && !isGenerated(file) && !tsconfig?.excludes(file))
    .filter((file) => /\bexport\s*(type\s*)?\*/.test(readSource(context.disk, file).source.text))
}

/**
 * A private name that a barrel uses is an export to TypeScript, and travels up through `export *`. Where it meets
 * another of its name, an explicit export in that file settles which one is meant.
 */
export function settleLeaks({ context, barrels }: CheckedProject, file: string): Binding[] {
  const id = identifyFile(context.disk, file)
  // TypeScript sees the stars that are written by hand, and those that the generated types keep.
  const starredBy = (each: string): (string | undefined)[] =>
    [...readOutline(context, each).stars, ...(barrels.get(each)?.stars ?? [])].map(({ module }) =>
      findFile(context, module),
    )
  const below = new Set([file])
  for (const each of below) for (const next of starredBy(each)) below.add(next ?? file)
  const leaks = [...below].slice(1).flatMap((each) => barrels.get(each)?.leaked ?? [])
  const { visible = [], named = [] } = barrels.get(file) ?? {}
  const own = new Set([...visible, ...named].map(({ name }) => name))
  return [...groupBy(leaks, ({ name }) => name)].flatMap(([name, leaked]) => {
    const real = findExport(context, id, name)
    const span = (real ?? leaked[1])?.span
    if (!span || own.has(name) || real?.owner === id) return []
    return { name, target: targetIn(moduleAt(span.source.file), name), isTypeOnly: false, span }
  })
}

/** The names that two stars give differently, as alternatives under `cfg` do. A checked file must say which it means. */
export function settleClashes(context: Context, { id, stars, named }: Barrel): Binding[] {
  const own = new Set(named.map(({ name }) => name))
  const members = stars.length > 1 ? stars.flatMap((star) => spellOutStar(context, star)) : []
  return [...groupBy(members, ({ name }) => name)].flatMap(([name, [first, ...rest]]) => {
    if (
      !first ||
      own.has(name) ||
      rest.every(({ target }) => isSameDefinition(context, first.target, target))
    )
      return []
    const winner = findExport(context, id, name)?.target ?? first.target
    return rest.find(({ target }) => isSameDefinition(context, winner, target)) ?? first
  })
}

/**
 * TypeScript merges a name in a barrel's augmentation with the one that a star of its sidecar gives.
 * - `merges`: it surely meets the member's own declaration, so an empty namespace is enough to make that visible.
 *   An alias would come to point at itself, which TypeScript 7 takes to have every meaning.
 * - `clashes`: the two must stay apart. The sidecar names the member, which keeps the clash out of the user's file.
 */
export function predictMerge(
  context: Context,
  barrel: Barrel,
  name: string,
): 'merges' | 'clashes' | undefined {
  const member = findExport(context, barrel.id, name)
  if (!member || barrel.named.some((each) => each.name === name)) return undefined
  if (member.target.kind !== 'local') return 'clashes'
  const { file, name: local } = member.target
  const isDirect = barrel.stars.some(({ module }) => findFile(context, module) === file)
  if (isDirect && !member.isExpression) return 'merges'
  const isExportedApart =
    !member.isExpression && readOutline(context, file).locals.get(local)?.span.start !== member.span.start
  return isExportedApart || isTypesOnly(file) ? 'clashes' : undefined
}
