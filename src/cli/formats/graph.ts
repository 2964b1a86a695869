import { ProjectError } from '../../diagnostics/failure'
import { printable } from '../../diagnostics/wording'
import type { Edge, Graph } from '../../features/graph/graph'
import type { ViewNode } from '../../features/graph/nodes'
import { formatJson, type Hue, hueOfVisibility } from './text'

export const GRAPH_FORMATS = { dot: formatDot, mermaid: formatMermaid, json: formatData, svg: formatSvg }

/** Light enough for black text. */
const FILLS: Readonly<Record<Hue, string>> = {
  blue: '#9ecbff',
  green: '#a5dfa0',
  yellow: '#fbe38e',
  orange: '#ffbe7d',
  red: '#f7a8a3',
  grey: '#dde1e6',
}

function hueOfNode({ kind, visibility }: ViewNode): Hue {
  if (kind === 'crate') return 'blue'
  return kind === 'extern' || kind === 'builtin' ? 'grey' : hueOfVisibility(visibility)
}

/** The two lines of a node: `pub mod` above `cart::tax`. The crate's name would only repeat in each. */
function labelOf(node: ViewNode): [heading: string, path: string] {
  const { kind, visibility, path, parent } = node
  return parent
    ? [`${visibility} ${kind}`, printable(path.slice(path.indexOf('::') + 2))]
    : [kind, printable(path)]
}

const EDGE_STYLES = {
  owns: 'color="#afb8c1", penwidth=1.6, arrowhead=none, weight=4',
  imports: 'color="#2f6fdeb0"',
  uses: 'color="#8c959f"',
}

const quoted = (text: string): string => `"${printable(text).replace(/[\\"]/g, '\\$&')}"`
// Graphviz reads `\N` and the like even after it has decoded the entities.
const escapeHtml = (text: string): string =>
  text.replaceAll('\\', '\\\\').replace(/[&<>"'\\[\]]/g, (character) => `&#${character.charCodeAt(0)};`)

function formatDot({ nodes, edges }: Graph, layout: string): string {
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

async function formatSvg(graph: Graph, layout: string): Promise<string> {
  const viz = await import('@viz-js/viz').catch(() => {
    throw new ProjectError(
      '--format svg needs the package @viz-js/viz: run `npm install --save-dev @viz-js/viz`, or pipe the default output to `dot -Tsvg`',
    )
  })
  const engine = layout === 'none' ? 'dot' : layout
  return (await viz.instance()).renderString(formatDot(graph, layout), { format: 'svg', engine })
}

const ARROWS = { owns: '---', imports: '-->', uses: '-.->' }

const escapeMermaid = (text: string): string =>
  text.replace(/[^\p{L}\p{N}\p{M} _.:()/@-]/gu, (character) => `#${character.codePointAt(0)};`)

function formatMermaid({ nodes, edges }: Graph): string {
  const ids = new Map(nodes.map((node, index) => [node, `n${index}`]))
  const lines = [
    ...nodes.map(
      (node) => `${ids.get(node)}("${labelOf(node).map(escapeMermaid).join('<br/>')}"):::${hueOfNode(node)}`,
    ),
    ...edges.map(
      ({ from, to, kind, typeOnly }) =>
        `${ids.get(from)} ${ARROWS[kind]}${typeOnly ? '|type|' : ''} ${ids.get(to)}`,
    ),
    ...[...new Set(nodes.map(hueOfNode))].map(
      (hue) => `classDef ${hue} fill:${FILLS[hue]},stroke:#57606a,color:#000`,
    ),
  ]
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`
}

function formatData({ nodes, edges }: Graph): string {
  return formatJson({
    nodes: nodes.map(({ id, kind, path, file, visibility }) => ({ id, kind, path, file, visibility })),
    edges: edges.map(({ from, to, kind, typeOnly }) => ({ from: from.id, to: to.id, kind, typeOnly })),
  })
}
