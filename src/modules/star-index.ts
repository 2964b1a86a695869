import { getOrCreate, reachable, stronglyConnectedGroups } from '../support/collections'
import { LayeredMap } from '../support/layered-map'
import { identify } from './identity'
import type { Glob, ModuleId, ModuleMap, ModuleRef } from './model'
import { listOwnNames, listStars, readOwnExports } from './own-exports'

// Which modules behind a module's stars have each name. It spares a lookup from trying every star.
//
//     index stars a and b; a exports x and y; b exports y
//     the index of a is { x: a, y: a }, and that of index is { x: a, y: several }
//     so `x` is taken straight from a, and only `y` needs a walk of the stars
//
// An index is a layer on that of its largest star, so a chain of barrels costs no more than its names. The modules in
// a cycle of stars reach the same modules, and share one index.

export interface StarIndex {
  /** The module that exports each name by itself, or `null` where several do. A star never passes on `default`. */
  readonly owners: LayeredMap<string, ModuleId | null>
  /** There may be other names too: something on the way cannot be read. */
  readonly isOpen: boolean
  readonly hasTypeStars: boolean
  readonly hasRestrictedStars: boolean
}

export function indexStars(map: ModuleMap, module: ModuleRef): StarIndex {
  const start = identify(map, module)
  return map.solver.rememberAll<ModuleId, StarIndex>('star index', start, (recall) => {
    const indexes = new Map<ModuleId, StarIndex>()
    const starsById = new Map<ModuleId, readonly Glob[]>()
    const successors = new Map<ModuleId, ModuleId[]>()
    const known = new Map<ModuleId, StarIndex | undefined>()
    for (const id of reachable([start], (each) => successors.get(each) ?? [])) {
      if (known.set(id, recall(id)).get(id)) continue
      const stars = listStars(map, id)
      starsById.set(id, stars)
      successors.set(
        id,
        stars.map((star) => identify(map, star.module)),
      )
    }
    for (const group of stronglyConnectedGroups(successors)) {
      if (group.some((id) => known.get(id))) continue
      const below = group
        .flatMap((id) => successors.get(id) ?? [])
        .flatMap((id) => known.get(id) ?? indexes.get(id) ?? [])
      const index = buildIndex(
        map,
        group,
        group.flatMap((id) => starsById.get(id) ?? []),
        [...new Set(below)],
      )
      for (const id of group) indexes.set(id, index)
    }
    return indexes
  })
}

function buildIndex(
  map: ModuleMap,
  group: readonly ModuleId[],
  stars: readonly Glob[],
  below: readonly StarIndex[],
): StarIndex {
  const [largest, ...others] = below.toSorted((left, right) => right.owners.size - left.owners.size)
  const owners = new LayeredMap(largest?.owners)
  function add(name: string, owner: ModuleId | null): void {
    const earlier = owners.get(name)
    if (name !== 'default' && earlier !== owner && earlier !== null) owners.set(name, earlier ? null : owner)
  }
  for (const other of others)
    for (const name of other.owners.keys()) add(name, other.owners.get(name) ?? null)
  for (const id of group) for (const name of listOwnNames(readOwnExports(map, id))) add(name, id)
  const isRestricted = ({ visibility }: Glob): boolean =>
    visibility !== undefined && visibility.kind !== 'pub'
  return {
    owners,
    isOpen: below.some((each) => each.isOpen) || group.some((id) => readOwnExports(map, id).isOpen),
    hasTypeStars: below.some((each) => each.hasTypeStars) || stars.some((star) => star.isTypeOnly),
    hasRestrictedStars: below.some((each) => each.hasRestrictedStars) || stars.some(isRestricted),
  }
}

/** Up to this many globs, asking each for a name is cheaper than a table of all their names. */
const FEW_GLOBS = 8

/** Tells which of some globs may give a name. */
export class GlobIndex<Each extends { readonly module: ModuleRef }> {
  private readonly owners: StarIndex['owners'][]
  /** The positions of the globs that have each name. It leaves out the largest, which is asked instead. */
  private table?: { largest: number; positions: Map<string, number[]> }

  constructor(
    map: ModuleMap,
    private readonly globs: readonly Each[],
  ) {
    this.owners = globs.map(({ module }) => indexStars(map, module).owners)
  }

  giving(name: string): Each[] {
    const has = (position: number): boolean => this.owners[position]?.get(name) !== undefined
    if (this.globs.length <= FEW_GLOBS) return this.globs.filter((_, position) => has(position))
    const { largest, positions } = this.tabulate()
    return [...(positions.get(name) ?? []), ...[largest].filter(has)]
      .sort((left, right) => left - right)
      .flatMap((position) => this.globs[position] ?? [])
  }

  /** The names that more than one of them may give. */
  listShared(): string[] {
    return [...this.tabulate().positions.keys()].filter((name) => this.giving(name).length > 1)
  }

  private tabulate(): NonNullable<typeof this.table> {
    if (this.table) return this.table
    const sizes = this.owners.map(({ size }) => size)
    const largest = sizes.lastIndexOf(sizes.reduce((most, size) => Math.max(most, size), 0))
    const positions = new Map<string, number[]>()
    for (const [position, owners] of this.owners.entries())
      for (const name of position === largest ? [] : owners.keys())
        getOrCreate(positions, name, () => []).push(position)
    return (this.table = { largest, positions })
  }
}

export const indexOwnStars = (map: ModuleMap, id: ModuleId): GlobIndex<Glob> =>
  map.solver.remember('own stars', id, () => new GlobIndex(map, listStars(map, id)))
