import type { Graph } from '../../features/graph/graph'

export function formatGraphAsJson(graph: Graph): string {
  const nodes = graph.nodes.map(({ id, kind, path, file, visibility }) => ({
    id,
    kind,
    path,
    file,
    visibility,
  }))
  const edges = graph.edges.map(({ from, to, kind, typeOnly }) => ({
    from: from.id,
    to: to.id,
    kind,
    typeOnly,
  }))
  return `${JSON.stringify({ nodes, edges }, null, 2)}\n`
}
