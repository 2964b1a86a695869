import type { Crate } from '../../modules'
import { isTestFile, isWithin } from '../../project'
import { getOrCreate } from '../../support/collections'
import { compareCodePoints } from '../../support/text'
import { TIERS } from '../../syntax/tree'
import type { ViewNode } from '../graph/nodes'

export type SortKey = 'name' | 'visibility' | 'kind'

export interface TreeNode extends Pick<ViewNode, 'kind' | 'name' | 'path' | 'file' | 'visibility'> {
  readonly cfg: string | null
  readonly orphan: boolean
  readonly children: TreeNode[]
}

const KINDS = 'interface type enum class namespace const let var fn mod'.split(' ')

/** From the widest to the narrowest. `pub` is not among them, so it comes first. */
const VISIBILITIES = [
  ...TIERS.toReversed().map((tier) => `tier(${tier}`),
  'open',
  ...['crate', 'in', 'super', 'self'].map((scope) => `pub(${scope}`),
]

const RANKS: Record<SortKey, (node: TreeNode) => number> = {
  name: () => 0,
  kind: ({ kind }) => KINDS.indexOf(kind),
  visibility: ({ visibility }) => VISIBILITIES.findIndex((start) => visibility.startsWith(start)),
}

/** Whether the tree has a file that is no orphan: what this build has, less the tests and tools that nothing declares. */
export function isInStructure(crate: Crate, file: string, isOfTarget: boolean): boolean {
  const { context, root } = crate.project
  const { offBy, kind, declared } = crate.nodeAt(file)
  if (offBy || kind === 'variant' || (!declared && /\.html?$/.test(file))) return false
  const isTestLeftOut = context.build.envName !== 'test' && isTestFile(crate.project, file)
  return declared !== undefined || isOfTarget || (isWithin(context.disk, root.folder, file) && !isTestLeftOut)
}

/** A tree for each crate. Ties are settled by name. */
export function arrangeTrees(
  nodes: Iterable<ViewNode>,
  isOrphan: (node: ViewNode) => boolean,
  sortBy: SortKey,
  isReversed = false,
): TreeNode[] {
  const childrenOf = new Map<ViewNode | undefined, TreeNode[]>()
  for (const node of nodes) {
    const { kind, name, path, file, visibility, condition = null, parent } = node
    const children = getOrCreate(childrenOf, node, () => [])
    const shown = { kind, name, path, file, visibility, cfg: condition, orphan: isOrphan(node), children }
    getOrCreate(childrenOf, parent, () => []).push(shown)
  }
  const compare = (left: TreeNode, right: TreeNode): number =>
    RANKS[sortBy](left) - RANKS[sortBy](right) ||
    compareCodePoints(left.name.toLowerCase(), right.name.toLowerCase()) ||
    compareCodePoints(left.name, right.name)
  for (const [parent, children] of childrenOf)
    if (parent) children.sort((left, right) => compare(left, right) * (isReversed ? -1 : 1))
  return childrenOf.get(undefined) ?? []
}
