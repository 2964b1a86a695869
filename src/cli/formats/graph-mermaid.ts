import type { Graph } from '../../features/graph/graph'
import { FILLS, hueOfNode, labelOf } from './palette'

const ARROWS = { owns: '---', imports: '-->', uses: '-.->' }

const escape = (text: string): string =>
  text.replace(/[^\p{L}\p{N}\p{M} _.:()/@-]/gu, (character) => `#${character.codePointAt(0)};`)

export function formatGraphAsMermaid({ nodes, edges }: Graph): string {
  const ids = new Map(nodes.map((node, index) => [node, `n${index}`]))
  const lines = [
    ...nodes.map(
      (node) => `${ids.get(node)}("${labelOf(node).map(escape).join('<br/>')}"):::${hueOfNode(node)}`,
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
