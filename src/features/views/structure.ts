import { getOrCreate } from '../../support/memoize'
import { compareCodePoints } from '../../support/text'
import type { NodeKind, ViewNode } from './nodes'

export type SortKey = 'name' | 'visibility' | 'kind'

export interface TreeNode extends Pick<ViewNode, 'kind' | 'name' | 'path' | 'file' | 'visibility'> {
  readonly cfg: string | null
  readonly orphan: boolean
  readonly children: TreeNode[]
}

const KINDS: readonly NodeKind[] = [
  'interface',
  'type',
  'enum',
  'class',
  'namespace',
  'const',
  'let',
  'var',
  'fn',
  'mod',
]
const VISIBILITIES = [
  /^pub$/,
  /^tier\(prelude/,
  /^tier\(exposed/,
  /^tier\(orphan/,
  /^tier\(own/,
  /^pub\(crate/,
  /^pub\(in/,
  /^pub\(super/,
  /^pub\(self/,
]

const RANKS: Record<SortKey, (node: TreeNode) => number> = {
  name: () => 0,
  kind: ({ kind }) => KINDS.indexOf(kind),
  visibility: ({ visibility }) => VISIBILITIES.findIndex((pattern) => pattern.test(visibility)),
}

/** A tree for each crate. Ties are settled by name. */
export function arrangeTrees(
  nodes: Iterable<ViewNode>,
  isOrphan: (node: ViewNode) => boolean,
  sortBy: SortKey,
  isReversed: boolean,
): TreeNode[] {
  const childrenOf = new Map<ViewNode | undefined, TreeNode[]>()
  for (const node of nodes) {
    const { kind, name, path, file, visibility, condition = null, parent } = node
    const children = getOrCreate(childrenOf, node, () => [])
    getOrCreate(childrenOf, parent, () => []).push({
      kind,
      name,
      path,
      file,
      visibility,
      cfg: condition,
      orphan: isOrphan(node),
      children,
    })
  }
  const compare = (left: TreeNode, right: TreeNode): number =>
    RANKS[sortBy](left) - RANKS[sortBy](right) ||
    compareCodePoints(left.name.toLowerCase(), right.name.toLowerCase()) ||
    compareCodePoints(left.name, right.name)
  for (const [parent, children] of childrenOf)
    if (parent) children.sort((left, right) => compare(left, right) * (isReversed ? -1 : 1))
  return childrenOf.get(undefined) ?? []
}
