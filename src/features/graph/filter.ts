import { collectDiagnostics } from '../../diagnostics/diagnostic'
import { ProjectError } from '../../diagnostics/failure'
import { didYouMean, quote } from '../../diagnostics/wording'
import { groupBy, reachable } from '../../support/collections'
import { leavesOf, parseLoneUseTree, type UseLeaf } from '../../syntax/parse-use-tree'
import type { EdgeKind, NodeKind, ViewNode } from './nodes'

export interface ViewFilter {
  readonly hiddenKinds: readonly (NodeKind | EdgeKind)[]
  readonly maxDepth?: number
  readonly focusOn?: string
}

interface Filtered {
  /** In their first order. */
  readonly kept: ReadonlySet<ViewNode>
  /** Those in focus, whether kept or too deep. */
  readonly inFocus: ReadonlySet<ViewNode>
}

/** Keeps what is in focus, down to a depth that counts from there, and the modules that lead to it. */
export function filterNodes(
  nodes: readonly ViewNode[],
  { hiddenKinds, maxDepth = Infinity, focusOn }: ViewFilter,
): Filtered {
  const roots = nodes.filter(({ parent }) => !parent)
  const { tops, alone } = focusOn === undefined ? { tops: roots, alone: [] } : findFocus(nodes, focusOn)
  const depths = new Map(tops.map((node) => [node, 0]))
  for (const node of nodes) {
    const above = node.parent && depths.get(node.parent)
    if (above !== undefined && !depths.has(node)) depths.set(node, above + 1)
  }
  const leading = new Set(reachable([...tops, ...alone], ({ parent }) => [parent]))
  const kept = nodes.filter(
    (node) =>
      !hiddenKinds.includes(node.kind) &&
      (leading.has(node) || (depths.has(node) && (depths.get(node) ?? 0) <= maxDepth)),
  )
  return { kept: new Set(kept), inFocus: new Set([...depths.keys(), ...alone]) }
}

/** A path takes all that is below it, `*` the same without the module itself, and `self` the module alone. */
function findFocus(nodes: readonly ViewNode[], text: string): { tops: ViewNode[]; alone: ViewNode[] } {
  const { diagnostics, report } = collectDiagnostics()
  const tree = parseLoneUseTree({ source: { file: '--focus-on', text }, start: 0, end: text.length }, report)
  if (!tree || diagnostics.length > 0) throw ProjectError.from(diagnostics)
  const children = groupBy(nodes, ({ parent }) => parent)
  const below = (parents: readonly (ViewNode | undefined)[]): ViewNode[] =>
    parents.flatMap((parent) => children.get(parent) ?? [])

  function follow({ path }: UseLeaf): ViewNode[] {
    const crates = below([undefined])
    return path.reduce((current, { text: name }, index) => {
      if (name === 'self' || (index === 0 && name === 'crate')) return current
      const found = below(current).filter(
        (node) => node.name === name.normalize() || node.module?.declared?.bindingName === name,
      )
      const next = found.length === 0 && index === 0 ? crates.filter((crate) => crate.name === name) : found
      if (next.length > 0) return next
      const names = below(current).map((node) => node.name)
      const advice = didYouMean(name, names)
      throw new ProjectError(
        `--focus-on: there is no ${quote(name)} in ${quote(current[0]?.path ?? 'crate')}${advice ? `; ${advice}` : ''}`,
      )
    }, crates)
  }

  const leaves = leavesOf(tree)
  const isAlone = (leaf: UseLeaf): boolean => leaf.kind === 'name' && leaf.path.at(-1)?.text === 'self'
  return {
    tops: leaves
      .filter((leaf) => !isAlone(leaf))
      .flatMap((leaf) => (leaf.kind === 'glob' ? below(follow(leaf)) : follow(leaf))),
    alone: leaves.filter((leaf) => isAlone(leaf) || leaf.kind === 'glob').flatMap(follow),
  }
}
