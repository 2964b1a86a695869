import type { Edge, Graph } from '../../crate/views/graph'
import type { ViewNode } from '../../crate/views/nodes'
import { FILLS, hueOfNode, labelOf, printable } from './palette'

const EDGE_STYLES = {
  owns: 'color="#57606a"',
  imports: 'color="#2f6fde", constraint=false',
  uses: 'color="#8c959f", style=dotted, constraint=false',
}

const quoted = (text: string): string => `"${printable(text).replace(/[\\"]/g, '\\$&')}"`
const escapeHtml = (text: string): string =>
  text.replace(/[&<>"'\\[\]]/g, (character) => `&#${character.charCodeAt(0)};`)

export function formatGraphAsDot({ nodes, edges }: Graph, layout: string): string {
  const hasOwns = edges.some(({ kind }) => kind === 'owns')
  const lines = [
    `graph [${layout === 'none' ? '' : `layout=${layout}, `}rankdir=LR, overlap=false, splines=true, nodesep=0.25, ranksep=0.7, pad=0.3]`,
    'node [shape=box, style="rounded,filled", color="#57606a", fontname="Helvetica", fontsize=12, margin="0.14,0.06"]',
    'edge [arrowsize=0.7]',
    ...nodes.map(formatNode),
    ...edges.map((edge) => formatEdge(edge, hasOwns)),
  ]
  return `digraph {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`
}

function formatNode(node: ViewNode): string {
  const [heading, path] = labelOf(node).map(escapeHtml)
  return `${quoted(node.id)} [label=<<font point-size="9">${heading}</font><br/>${path}>, fillcolor="${FILLS[hueOfNode(node)]}"]`
}

function formatEdge({ from, to, kind, typeOnly }: Edge, hasOwns: boolean): string {
  // The tree sets the ranks where it is drawn. What lies outside it is placed by its imports.
  const style =
    hasOwns && to.file !== null ? EDGE_STYLES[kind] : EDGE_STYLES[kind].replace(', constraint=false', '')
  return `${quoted(from.id)} -> ${quoted(to.id)} [${style}${typeOnly ? ', style=dashed' : ''}]`
}
