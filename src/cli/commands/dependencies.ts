import { isWithin } from '../../project/project'
import { homeOf } from '../../modules/crate'
import { buildGraph, type EdgeKind, type Graph } from '../../features/views/graph'
import { type Link, linksOf } from '../../features/views/links'
import { nodesOf } from '../../features/views/nodes'
import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { isBuiltin } from 'node:module'
import { formatCycle } from '../formats/cycle-text'
import { formatGraphAsDot } from '../formats/graph-dot'
import { formatGraphAsJson } from '../formats/graph-json'
import { formatGraphAsMermaid } from '../formats/graph-mermaid'
import { formatGraphAsSvg } from '../formats/graph-svg'
import type { Progress } from '../progress'
import { errorsIn } from '../read-errors'
import { select, type Selected } from '../selection'
import { EXIT, type ExitStatus, printFailure, type Terminal } from '../terminal'
import { filterOf, type ViewFlags } from '../view-flags'

export interface DependenciesFlags extends ViewFlags {
  readonly format: keyof typeof FORMATS
  readonly layout: string
  readonly acyclic?: boolean
  readonly uses: boolean
  readonly owns: boolean
}

const FORMATS = {
  dot: formatGraphAsDot,
  mermaid: formatGraphAsMermaid,
  json: formatGraphAsJson,
  svg: formatGraphAsSvg,
} satisfies Record<string, (graph: Graph, layout: string) => string | Promise<string>>

const loadRunTimeCycles = (): typeof import('../../features/views/run-time-cycles') =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only --acyclic needs it.
  require('../../features/views/run-time-cycles')

export async function runDependencies(
  terminal: Terminal,
  folder: string,
  flags: DependenciesFlags,
): Promise<ExitStatus> {
  const { packages, progress, showPath, print } = select(terminal, folder, { ...flags, prefersSpeed: true })
  const read = packages.map((selected) => ({ crate: selected.crate, links: readLinks(selected, progress) }))
  const links = new Map(read.flatMap((each) => [...each.links]))
  const nodes = read.flatMap((each) => nodesOf(each.crate, each.links.keys(), showPath, () => undefined))
  const hiddenEdges = (['uses', 'owns'] satisfies EdgeKind[]).filter((kind) => !flags[kind])
  const graph = buildGraph(nodes, links, { ...filterOf(flags), hiddenEdges }, showPath)
  const errors = read.flatMap((each) => errorsIn(each.crate, each.links.keys()))
  print([...errors, ...(flags.verbose ? [...links.values()].flat().flatMap(explainUnresolved) : [])])
  terminal.stdout.write(await FORMATS[flags.format](graph, flags.layout))

  const cycles = flags.acyclic
    ? loadRunTimeCycles().runTimeCyclesOf(
        read.map((each) => ({ project: each.crate.project, links: each.links })),
      )
    : []
  for (const cycle of cycles) printFailure(terminal, formatCycle(cycle, showPath))
  return errors.length > 0 || cycles.length > 0 ? EXIT.findings : EXIT.fine
}

/** The files under the root that this build has, and whatever else of the package they import. */
function readLinks({ crate, files, entries }: Selected, progress: Progress): Map<string, Link[]> {
  const { context, root } = crate.project
  const isStart = (file: string): boolean =>
    isWithin(context, root.folder, file) && !crate.moduleOf(file).offBy
  const pending = new Set(entries ?? [...files].filter(isStart))
  const links = new Map<string, Link[]>()
  for (const file of pending) {
    const own = linksOf(crate, file)
    links.set(file, own)
    for (const link of own) if (link.file && homeOf(crate, link.file) === crate) pending.add(link.file)
    progress.step()
  }
  return links
}

function explainUnresolved({ module, file, span }: Link): Diagnostic[] {
  if (file !== undefined || module.kind !== 'imported' || isBuiltin(module.specifier)) return []
  return [warning('unresolved-module', `${quote(module.specifier)} leads to no file`, span)]
}
