import type { Graph } from '../../features/graph/graph'
import { ProjectError } from '../../project'
import { formatGraphAsDot } from './graph-dot'

export async function formatGraphAsSvg(graph: Graph, layout: string): Promise<string> {
  const viz = await import('@viz-js/viz').catch(() => {
    throw new ProjectError(
      '--format svg needs the package @viz-js/viz: run `npm install --save-dev @viz-js/viz`, or pipe the default output to `dot -Tsvg`',
    )
  })
  return (await viz.instance()).renderString(formatGraphAsDot(graph, layout), {
    format: 'svg',
    engine: layout === 'none' ? 'dot' : layout,
  })
}
