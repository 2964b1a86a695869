import { listReadErrors } from '../../features/graph/dependencies'
import { buildGraph, type EdgeKind, type Graph } from '../../features/graph/graph'
import { collectLinks, explainUnresolved } from '../../features/graph/links'
import { nodesOf } from '../../features/graph/nodes'
import { findRunTimeCycles } from '../../features/graph/run-time-cycles'
import { choice, type Subcommand } from '../command'
import { formatCycle } from '../formats/cycle-text'
import { formatGraphAsDot } from '../formats/graph-dot'
import { formatGraphAsJson } from '../formats/graph-json'
import { formatGraphAsMermaid } from '../formats/graph-mermaid'
import { formatGraphAsSvg } from '../formats/graph-svg'
import { addSelectionFlags, select } from '../selection'
import { EXIT, type ExitStatus, printFailure, type Terminal } from '../terminal'
import { addViewFlags, filterOf, type ViewFlags } from '../view-flags'

interface DependenciesFlags extends ViewFlags {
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

const LAYOUTS = ['dot', 'none', 'neato', 'twopi', 'circo', 'fdp', 'sfdp']

export const dependenciesCommand: Subcommand<string, DependenciesFlags> = {
  name: 'dependencies',
  description: 'print the graph of modules, items and imports',
  examples: [
    'moddef dependencies --no-items --format svg > modules.svg',
    'moddef dependencies --acyclic > /dev/null',
  ],
  addFlags(command) {
    command
      .addOption(choice('--format <format>', 'how to print the graph', Object.keys(FORMATS)))
      .addOption(choice('--layout <engine>', "Graphviz's layout", LAYOUTS))
      .option('--acyclic', 'draw each run-time import cycle, and exit with 1 if there is one')
    addViewFlags(command)
      .option('--no-modules', 'hide modules')
      .option('--no-externs', 'hide other packages')
      .option('--no-sysroot', "hide Node's built-in modules")
      .option('--no-uses', 'hide the edges from a module to the items that it uses')
      .option('--no-owns', 'hide the edges of the module tree')
    addSelectionFlags(command)
  },
  run: runDependencies,
}

async function runDependencies(
  terminal: Terminal,
  folder: string,
  flags: DependenciesFlags,
): Promise<ExitStatus> {
  const { packages, progress, showPath, print } = select(terminal, folder, flags)
  const linked = packages.map(({ crate, entries }) => ({
    crate,
    links: collectLinks(crate, entries, progress.step),
  }))
  const links = new Map(linked.flatMap((each) => [...each.links]))
  const nodes = linked.flatMap((each) => nodesOf(each.crate, each.links.keys(), showPath))
  const hiddenEdges = (['uses', 'owns'] satisfies EdgeKind[]).filter((kind) => !flags[kind])
  const graph = buildGraph(nodes, links, { ...filterOf(flags), hiddenEdges }, showPath)
  const errors = linked.flatMap((each) => listReadErrors(each.crate, each.links.keys()))
  print([...errors, ...(flags.verbose ? [...links.values()].flat().flatMap(explainUnresolved) : [])])
  terminal.stdout.write(await FORMATS[flags.format](graph, flags.layout))

  const cycles = flags.acyclic ? findRunTimeCycles(linked) : []
  for (const cycle of cycles) printFailure(terminal, formatCycle(cycle, showPath))
  return errors.length > 0 || cycles.length > 0 ? EXIT.findings : EXIT.fine
}
