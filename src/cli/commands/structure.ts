import { isTestFile } from '../../project/builds'
import { findOrphans } from '../../features/orphans/orphans'
import { isWithin } from '../../project/project'
import type { CrateModule } from '../../modules/tree'
import { filterNodes } from '../../features/views/filter'
import { nodesOf } from '../../features/views/nodes'
import { arrangeTrees, type SortKey } from '../../features/views/structure'

import { formatTrees } from '../formats/tree-text'
import { errorsIn } from '../read-errors'
import { select, type Selected } from '../selection'
import { colorsFor, EXIT, type ExitStatus, type Terminal } from '../terminal'
import { filterOf, type ViewFlags } from '../view-flags'

export interface StructureFlags extends ViewFlags {
  readonly orphans?: boolean
  readonly sortBy: SortKey
  readonly sortReversed?: boolean
  readonly format: 'text' | 'json'
}

export function runStructure(terminal: Terminal, folder: string, flags: StructureFlags): ExitStatus {
  const { packages, progress, showPath, print } = select(terminal, folder, { ...flags, prefersSpeed: true })
  const orphans = new Set<CrateModule | undefined>(
    packages.flatMap(({ crate, entries }) => findOrphans(crate, entries) ?? []),
  )
  const shown = packages.map((selected) => ({
    crate: selected.crate,
    files: filesToShow(selected, orphans, flags),
  }))
  const nodes = shown.flatMap(({ crate, files }) => nodesOf(crate, files, showPath, progress.step))
  const { kept } = filterNodes(nodes, filterOf(flags))
  const crates = arrangeTrees(
    kept,
    ({ module }) => orphans.has(module),
    flags.sortBy,
    flags.sortReversed ?? false,
  )
  const errors = shown.flatMap(({ crate, files }) => errorsIn(crate, files))
  print(errors)
  terminal.stdout.write(
    flags.format === 'json'
      ? `${JSON.stringify({ crates }, null, 2)}\n`
      : formatTrees(crates, colorsFor(terminal, terminal.stdout)),
  )
  return errors.length > 0 ? EXIT.findings : EXIT.fine
}

function filesToShow(
  { crate, files, entries }: Selected,
  orphans: ReadonlySet<CrateModule | undefined>,
  flags: StructureFlags,
): string[] {
  const { project } = crate
  return [...crate.files].filter((file) => {
    const module = crate.moduleOf(file)
    if (orphans.has(module)) return flags.orphans
    if (!files.has(file) || module.offBy || module.kind === 'variant') return false
    if (module.declared || entries) return true

    return (
      isWithin(project.context, project.root.folder, file) &&
      (project.context.envName === 'test' || !isTestFile(project, file))
    )
  })
}
