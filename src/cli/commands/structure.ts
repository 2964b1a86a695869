import { isError } from '../../diagnostics/diagnostic'
import { listReadErrors } from '../../features/graph/dependencies'
import { filterNodes } from '../../features/graph/filter'
import { nodesOf } from '../../features/graph/nodes'
import { findOrphans } from '../../features/orphans/orphans'
import { arrangeTrees, isInStructure, type SortKey } from '../../features/structure/structure'
import type { ModuleNode } from '../../modules'
import { choice, type Subcommand } from '../command'
import { formatJson, formatTrees } from '../formats/text'
import { addSelectionFlags, select } from '../selection'
import { colorsFor, EXIT, type ExitStatus, type Terminal } from '../terminal'
import { addViewFlags, filterOf, type ViewFlags } from '../view-flags'

interface StructureFlags extends ViewFlags {
  readonly orphans?: boolean
  readonly sortBy: SortKey
  readonly sortReversed?: boolean
  readonly format: 'text' | 'json'
}

export const structureCommand: Subcommand<string, StructureFlags> = {
  name: 'structure',
  description: "print the module tree, with each module's items",
  examples: ['moddef structure --no-fns --max-depth 2'],
  addFlags(command) {
    command
      .addOption(choice('--format <format>', 'how to print the tree', ['text', 'json']))
      .addOption(choice('--sort-by <key>', 'the order of siblings', ['kind', 'name', 'visibility']))
      .option('--sort-reversed', 'reverse that order')
      .option('--orphans', 'list the files that nothing declares or imports too')
    addSelectionFlags(addViewFlags(command))
  },
  run: runStructure,
}

function runStructure(terminal: Terminal, folder: string, flags: StructureFlags): ExitStatus {
  const { packages, progress, configFaults, pathOf, print } = select(terminal, folder, flags)
  const orphans = new Set<ModuleNode | undefined>(
    packages.flatMap(({ crate, entries }) => findOrphans(crate, entries) ?? []),
  )
  const shown = packages.map(({ crate, files, entries }) => ({
    crate,
    files: [...crate.files].filter((file) =>
      orphans.has(crate.nodeAt(file))
        ? flags.orphans
        : files.has(file) && isInStructure(crate, file, entries !== undefined),
    ),
  }))
  const nodes = shown.flatMap(({ crate, files }) => nodesOf(crate, files, pathOf, progress.step))
  const { kept } = filterNodes(nodes, filterOf(flags))
  const crates = arrangeTrees(kept, ({ module }) => orphans.has(module), flags.sortBy, flags.sortReversed)
  const errors = shown.flatMap(({ crate, files }) => listReadErrors(crate, files))
  print(errors)
  const colors = colorsFor(terminal, terminal.stdout)
  terminal.stdout.write(flags.format === 'json' ? formatJson({ crates }) : formatTrees(crates, colors))
  return errors.length > 0 || configFaults.some(isError) ? EXIT.findings : EXIT.fine
}
