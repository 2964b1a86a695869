import { stronglyConnectedGroups } from '../../support/collections'

/** For each node, the nodes that it leads to. */
export type Successors = ReadonlyMap<string, readonly string[]>

/** The search for the shortest loop is quadratic at worst, so past this many steps the best one so far stands. */
const MOST_STEPS = 2_000_000

/** The shortest loop in each group of nodes that all reach one another. */
export function findCycles(successors: Successors): string[][] {
  return stronglyConnectedGroups(successors).flatMap((group) => {
    const loop = shortestLoopIn(new Set(group.reverse()), successors)
    return loop ? [loop] : []
  })
}

function shortestLoopIn(group: Set<string>, successors: Successors): string[] | undefined {
  let best: string[] | undefined
  let steps = 0
  for (const start of group) {
    const visits = [{ node: start, length: 1, previous: -1 }]
    const seen = new Set([start])
    for (const [index, { node, length }] of visits.entries()) {
      if (length >= (best?.length ?? Infinity)) break
      const next = successors.get(node) ?? []
      steps += next.length
      if (next.includes(start)) {
        best = []
        for (let visit = visits[index]; visit; visit = visits[visit.previous]) best.push(visit.node)
        best.reverse()
      }
      for (const each of next)
        if (group.has(each) && !seen.has(each) && seen.add(each))
          visits.push({ node: each, length: length + 1, previous: index })
    }
    // Every loop through this node has been seen.
    group.delete(start)
    if (best && steps > MOST_STEPS) break
  }
  return best
}
