import type { Edge, Graph } from '../../features/graph/graph'
import type { ViewNode } from '../../features/graph/nodes'
import { FILLS, hueOfNode, labelOf, printable } from './palette'

const EDGE_STYLES = {
  owns: 'color="#afb8c1", penwidth=1.6, arrowhead=none, weight=4',
  imports: 'color="#2f6fdeb0"',
  uses: 'color="#8c959f", style=dotted',
}

const quoted = (text: string): string => `"${printable(text).replace(/[\\"]/g, '\\$&')}"`
// Graphviz reads `\N` and the like even after it has decoded the entities.
const escapeHtml = (text: string): string =>
  text.replaceAll('\\', '\\\\').replace(/[&<>"'\\[\]]/g, (character) => `&#${character.charCodeAt(0)};`)

export function formatGraphAsDot({ nodes, edges }: Graph, layout: string): string {
  // One line between two nodes is enough: an arrow from parent to child stands for the branch too.
  const pairOf = ({ from, to }: Edge): string => `${from.id}\0${to.id}`
  const arrows = new Set(edges.filter(({ kind }) => kind !== 'owns').map(pairOf))
  const drawn = edges.filter((edge) => edge.kind !== 'owns' || !arrows.has(pairOf(edge)))
  const lines = [
    `graph [${layout === 'none' ? '' : `layout=${layout}, `}rankdir=LR, overlap=false, splines=true, nodesep=0.25, ranksep=0.7, pad=0.3]`,
    'node [shape=box, style="rounded,filled", color="#57606a", fontname="Helvetica", fontsize=12, margin="0.14,0.06"]',
    'edge [arrowsize=0.7]',
    ...nodes.map(formatNode),
    ...drawn.map(formatEdge),
  ]
  return `digraph {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`
}

function formatNode(node: ViewNode): string {
  const [heading, path] = labelOf(node).map(escapeHtml)
  return `${quoted(node.id)} [label=<<font point-size="9">${heading}</font><br/>${path}>, fillcolor="${FILLS[hueOfNode(node)]}"]`
}

function formatEdge({ from, to, kind, typeOnly }: Edge): string {
  return `${quoted(from.id)} -> ${quoted(to.id)} [${EDGE_STYLES[kind]}${typeOnly ? ', style=dashed' : ''}]`
}
