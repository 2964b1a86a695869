import { isBuiltin } from 'node:module'
import type { ShowPath } from '../../diagnostics/render'
import { isRelative, packageNameOf } from '../../project'
import { getOrCreate } from '../../support/collections'
import type { Link } from './dependencies'
import { filterNodes, type ViewFilter } from './filter'
import type { EdgeKind, NodeKind, ViewNode } from './nodes'

export interface Edge {
  readonly from: ViewNode
  readonly to: ViewNode
  readonly kind: EdgeKind
  readonly typeOnly: boolean
}

export interface Graph {
  readonly nodes: readonly ViewNode[]
  readonly edges: readonly Edge[]
}

/** An edge of a node that is too deep, or of a hidden module, moves up to the nearest one that is shown. */
export function buildGraph(
  nodes: readonly ViewNode[],
  linksByFile: ReadonlyMap<string, readonly Link[]>,
  filter: ViewFilter,
  showPath: ShowPath,
): Graph {
  const { kept, inFocus } = filterNodes(nodes, filter)
  const shownFor = new Map<ViewNode | undefined, ViewNode | undefined>()
  for (const node of nodes) shownFor.set(node, kept.has(node) ? node : shownFor.get(node.parent))
  const byId = new Map(nodes.filter(({ module }) => module).map((node) => [node.id, node]))
  const outsiders = new Map<string, ViewNode>()
  const itemsByModule = new Map<ViewNode | undefined, Map<string, ViewNode>>()
  for (const node of kept)
    if (!node.module) getOrCreate(itemsByModule, node.parent, () => new Map()).set(node.name, node)
  const edges: Edge[] = []
  // What a module owns, imports and uses of one node are three edges.
  const places = new Map<ViewNode, Map<ViewNode, Partial<Record<EdgeKind, number>>>>()

  function connect(
    from: ViewNode | undefined,
    to: ViewNode | undefined,
    kind: EdgeKind,
    typeOnly: boolean,
  ): void {
    if (!from || !to || filter.hiddenKinds.includes(kind)) return
    const targets = getOrCreate(places, from, () => new Map())
    const place = (getOrCreate(targets, to, () => ({}))[kind] ??= edges.length)
    edges[place] = { from, to, kind, typeOnly: typeOnly && (edges[place]?.typeOnly ?? true) }
  }

  for (const node of kept) connect(shownFor.get(node.parent), node, 'owns', false)
  for (const [file, links] of linksByFile) {
    const node = byId.get(showPath(file))
    if (!node || !inFocus.has(node)) continue
    const from = shownFor.get(node)
    for (const link of links) {
      const target = link.file === undefined ? undefined : byId.get(showPath(link.file))
      const outsider = target ? undefined : outsiderOf(link, showPath)
      if (target && inFocus.has(target) && (shownFor.get(target) !== from || target === node))
        connect(from, shownFor.get(target), 'imports', link.isTypeOnly)
      if (outsider && !filter.hiddenKinds.includes(outsider.kind)) {
        const shown = getOrCreate(outsiders, outsider.id, () => outsider)
        connect(from, shown, 'imports', link.isTypeOnly)
      }
      for (const { target: origin, name, isTypeOnly } of link.used) {
        const item =
          origin.kind === 'local' ? itemsByModule.get(byId.get(showPath(origin.file)))?.get(name) : undefined
        connect(from, item, 'uses', isTypeOnly)
      }
    }
  }
  return { nodes: [...kept, ...outsiders.values()], edges }
}

/** A package or a built-in, whether or not it is installed, or a file beyond the packages at hand. */
function outsiderOf({ module, file }: Link, showPath: ShowPath): ViewNode | undefined {
  const specifier = module.kind === 'specifier' ? module.specifier : '.'
  const outsider = (kind: NodeKind, name: string): ViewNode => {
    const id = kind === 'builtin' ? name : `extern:${name}`
    return { id, kind, name, path: name, file: null, visibility: 'pub' }
  }
  if (isRelative(specifier)) return file === undefined ? undefined : outsider('extern', showPath(file))
  if (!isBuiltin(specifier)) return outsider('extern', packageNameOf(specifier))
  return outsider('builtin', `node:${specifier.replace(/^node:/, '')}`)
}
