import type { Edge, Graph } from '../../features/graph/graph'
import type { ViewNode } from '../../features/graph/nodes'
import { FILLS, hueOfNode, labelOf, printable } from './palette'

const EDGE_STYLES = {
  owns: 'color="#afb8c1", penwidth=1.6, arrowhead=none, weight=4',
  imports: 'color="#2f6fdeb0"',
  uses: 'color="#8c959f"',
}

const quoted = (text: string): string => `"${printable(text).replace(/[\\"]/g, '\\$&')}"`
// Graphviz reads `\N` and the like even after it has decoded the entities.
const escapeHtml = (text: string): string =>
  text.replaceAll('\\', '\\\\').replace(/[&<>"'\\[\]]/g, (character) => `&#${character.charCodeAt(0)};`)

export function formatGraphAsDot({ nodes, edges }: Graph, layout: string): string {
  const ids = new Map(nodes.map((node) => [node, quoted(node.id)]))
  // One line between two nodes is enough: an arrow from parent to child stands for the branch too.
  const owners = new Map(edges.filter(({ kind }) => kind === 'owns').map(({ from, to }) => [to, from]))
  for (const { kind, from, to } of edges) if (kind !== 'owns' && owners.get(to) === from) owners.delete(to)
  const drawn = edges.filter(({ kind, to }) => kind !== 'owns' || owners.has(to))
  const lines = [
    `graph [${layout === 'none' ? '' : `layout=${layout}, `}rankdir=LR, overlap=false, splines=true, nodesep=0.25, ranksep=0.7, pad=0.3]`,
    'node [shape=box, style="rounded,filled", color="#57606a", fontname="Helvetica", fontsize=12, margin="0.14,0.06"]',
    'edge [arrowsize=0.7]',
    ...nodes.map((node) => `${ids.get(node)} [${formatNode(node)}]`),
    ...drawn.map((edge) => `${ids.get(edge.from)} -> ${ids.get(edge.to)} [${formatEdge(edge)}]`),
  ]
  return `digraph {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`
}

function formatNode(node: ViewNode): string {
  const [heading, path] = labelOf(node).map(escapeHtml)
  return `label=<<font point-size="9">${heading}</font><br/>${path}>, fillcolor="${FILLS[hueOfNode(node)]}"`
}

function formatEdge({ kind, typeOnly }: Edge): string {
  const style = typeOnly ? ', style=dashed' : kind === 'uses' ? ', style=dotted' : ''
  return EDGE_STYLES[kind] + style
}
