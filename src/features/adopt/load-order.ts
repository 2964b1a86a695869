import type { Crate } from '../../modules'
import { globFiles, isWithin } from '../../project'
import { reachable, stronglyConnectedGroups } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { collectLinks } from '../graph/dependencies'

/** The files that each file of the crate loads as it starts, in order. */
const listLoads = memoize((_: Crate['project']['context'], crate: Crate) => {
  const links = collectLinks(crate, [...crate.files], () => undefined)
  const loads = new Map(
    [...links].map(([file, own]) => [
      file,
      own.flatMap(({ file: target, kind, isTypeOnly }) =>
        target && !isTypeOnly && (kind === 'static' || kind === 'require') ? target : [],
      ),
    ]),
  )
  const cycles = stronglyConnectedGroups(loads).filter((group) => group.length > 1)
  return { loads, inCycle: new Set(cycles.flat()), cycles }
})

/** The files that package.json does not clear of side effects, or `undefined` if it clears none. */
const listImpure = memoize(
  (context: Crate['project']['context'], { project }: Crate): Set<string> | undefined => {
    const { sideEffects } = project.manifest
    if (!Array.isArray(sideEffects)) return sideEffects === false ? new Set() : undefined
    // As in webpack, a pattern with no folder holds in every folder.
    const globs = sideEffects.map(String).map((each) => (each.includes('/') ? each : `**/${each}`))
    // One for the build's output says nothing of the source.
    const isForOutput = globs.some((each) => /^(\.\/)?(dist|build|lib|esm?|cjs)\/.*(\*|js)$/.test(each))
    return isForOutput ? undefined : new Set(globFiles(context.disk, globs, project.folder))
  },
)

/**
 * Whether these modules may be loaded in another order: package.json says that they have no side effects, and none is in
 * a cycle. A cycle further on must still be entered at the same file.
 */
export function mayReorder(crate: Crate, before: readonly string[], after: readonly string[]): boolean {
  const { context, folder } = crate.project
  if (before.length === after.length && before.every((file, index) => file === after[index])) return true
  const impure = listImpure(context, crate)
  if (!impure) return false
  const { loads, inCycle, cycles } = listLoads(context, crate)
  if (after.some((file) => inCycle.has(file) || !isWithin(context.disk, folder, file))) return false
  const [was = [], is = []] = [before, after].map((files) => [
    ...reachable(files, (file) => loads.get(file) ?? []),
  ])
  const entriesIn = (order: readonly string[]): string => {
    const places = new Map(order.map((file, index) => [file, index]))
    return cycles
      .map(
        (group) =>
          group
            .filter((file) => places.has(file))
            .sort((left, right) => (places.get(left) ?? 0) - (places.get(right) ?? 0))[0],
      )
      .join('\0')
  }
  return !is.some((file) => impure.has(file)) && entriesIn(was) === entriesIn(is)
}
