import type { Command } from 'commander'
import { isError } from '../../diagnostics/diagnostic'
import { counted } from '../../diagnostics/wording'
import { findRunTimeCycles } from '../../features/graph/cycles'
import { collectLinks, explainUnresolved, listReadErrors } from '../../features/graph/dependencies'
import { buildGraph } from '../../features/graph/graph'
import { listReadWarnings } from '../../features/graph/unresolved'
import { nodesOf } from '../../features/graph/nodes'
import { choice, type Subcommand } from '../command'
import { GRAPH_FORMATS } from '../formats/graph'
import { formatCycle } from '../formats/text'
import { addSelectionFlags, select } from '../selection'
import { EXIT, type ExitStatus, printFailure, printLine, type Terminal } from '../terminal'
import { addViewFlags, filterOf, type ViewFlags } from '../view-flags'

interface DependenciesFlags extends ViewFlags {
  readonly format: keyof typeof GRAPH_FORMATS
  readonly layout: string
  readonly acyclic?: boolean
}

const LAYOUTS = ['dot', 'none', 'neato', 'twopi', 'circo', 'fdp', 'sfdp']

export const dependenciesCommand: Subcommand<string, DependenciesFlags> = {
  name: 'dependencies',
  description: 'print the graph of modules, items and imports',
  examples: ['moddef dependencies --no-items --format svg > modules.svg', 'moddef dependencies --acyclic'],
  addFlags(command) {
    command
      .addOption(choice('--format <format>', 'how to print the graph', Object.keys(GRAPH_FORMATS)))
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
  command: Command,
): Promise<ExitStatus> {
  const { context, packages, progress, configFaults, pathOf, showPath, print } = select(
    terminal,
    folder,
    flags,
  )
  const linked = packages.map(({ crate, entries }) => ({
    crate,
    links: collectLinks(crate, entries, progress.step),
  }))
  const links = new Map(linked.flatMap((each) => [...each.links]))
  const errors = linked.flatMap((each) => listReadErrors(each.crate, each.links.keys()))
  // `--verbose` shows each place, and packages that are not installed too.
  const warnings = flags.verbose
    ? [...links.values()].flat().flatMap(explainUnresolved)
    : linked.flatMap((each) => listReadWarnings(each.crate, each.links.keys()))
  print([...errors, ...warnings])
  // On a terminal, the graph would bury the verdict.
  const isVerdictOnly =
    flags.acyclic && terminal.stdout.isTTY && command.getOptionValueSource('format') === 'default'
  if (!isVerdictOnly) {
    const nodes = linked.flatMap((each) => nodesOf(each.crate, each.links.keys(), pathOf))
    const graph = buildGraph(nodes, links, filterOf(flags), pathOf)
    terminal.stdout.write(await GRAPH_FORMATS[flags.format](graph, flags.layout))
  }

  const cycles = flags.acyclic ? findRunTimeCycles(context, links) : []
  for (const cycle of cycles) printFailure(terminal, formatCycle(cycle, showPath))
  if (errors.length > 0 || cycles.length > 0 || configFaults.some(isError)) return EXIT.findings
  if (isVerdictOnly) printLine(terminal, `No import cycle in ${counted(links.size, 'file')}.`)
  return EXIT.fine
}
