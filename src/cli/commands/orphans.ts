import { isError } from '../../diagnostics/diagnostic'
import { ProjectError } from '../../diagnostics/failure'
import { counted, quote } from '../../diagnostics/wording'
import { listReadErrors } from '../../features/graph/dependencies'
import { listReadWarnings } from '../../features/graph/unresolved'
import { listEntries } from '../../features/graph/entry-points'
import { planFixes } from '../../features/orphans/fixes'
import {
  type Addition,
  explainComputed,
  explainOrphan,
  findOrphans,
  planAdditions,
} from '../../features/orphans/orphans'
import type { Crate } from '../../modules'
import { readSource } from '../../outline'
import { groupBy } from '../../support/collections'
import type { Subcommand } from '../command'
import { isUtf8File, writeRewrites } from '../files'
import { addSelectionFlags, select, type Selection, type SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, printLine, type Terminal } from '../terminal'

interface OrphansFlags extends SelectionFlags {
  readonly deny?: boolean
  readonly fix?: boolean
}

export const orphansCommand: Subcommand<string, OrphansFlags> = {
  name: 'orphans',
  description: 'list the source files that nothing declares or imports',
  examples: ['moddef orphans --deny'],
  addFlags(command) {
    command
      .option('--deny', 'exit with 1 if there is one')
      .option('--fix', 'declare each in its parent module')
    addSelectionFlags(command)
  },
  run: runOrphans,
}

function runOrphans(terminal: Terminal, folder: string, flags: OrphansFlags): ExitStatus {
  const selection = select(terminal, folder, flags)
  let left = 0
  const configErrors = selection.configFaults.filter(isError)
  let errorCount = configErrors.length
  for (const { crate } of selection.packages) {
    const errors = listReadErrors(crate, crate.files, selection.progress.step)
    if (flags.verbose) printEntries(terminal, selection, crate)
    // Even under `--lib`, what a `bin` reaches is in use, and must not be declared into the library.
    const orphans = findOrphans(crate)
    if (!orphans && crate.files.size > 0) {
      const message = `${quote(crate.project.name)} has no entry point to start from: name one in "main" of package.json, or in the option \`root\``
      if (selection.packages.length === 1) throw new ProjectError(message)
      selection.progress.clear()
      terminal.stderr.write(`warning: ${message}\n`)
    }
    const additions = planAdditions(crate, orphans ?? [])
    // A file or a config that does not parse may be the one that leads to a seeming orphan.
    const mayFix = flags.fix && errors.length + configErrors.length === 0
    const { unfixed, keptCount } = mayFix
      ? fix(terminal, selection, crate, additions)
      : { unfixed: additions, keptCount: 0 }
    selection.print([
      ...errors,
      ...listReadWarnings(crate, crate.files),
      ...(additions.length > 0 ? explainComputed(crate) : []),
      ...unfixed.map((addition) => explainOrphan(crate, addition, selection.showPath)),
    ])
    left += unfixed.length
    errorCount += errors.length + keptCount
  }
  terminal.stdout.write(left > 0 ? `Found ${counted(left, 'orphan')}.\n` : 'No orphans.\n')
  return errorCount > 0 || (flags.deny && left > 0) ? EXIT.findings : EXIT.fine
}

/** Returns those that it could not declare, and how many files were saved meanwhile. */
function fix(
  terminal: Terminal,
  { showPath, progress }: Selection,
  crate: Crate,
  additions: readonly Addition[],
): { unfixed: Addition[]; keptCount: number } {
  progress.clear()
  const { edits, left } = planFixes(crate, additions, showPath)
  const { disk } = crate.project.context
  const rewrites = edits
    .filter(({ parent }) => isUtf8File(parent))
    .map(({ parent: file, text }) => ({ file, before: readSource(disk, file).source.text, after: text }))
  const written = new Set(
    writeRewrites(terminal, showPath, [crate.project], rewrites).map(({ file }) => file),
  )
  const unwritten = edits.flatMap(({ parent, added }) => {
    if (!written.has(parent)) return added
    for (const { declaration } of added)
      printLine(terminal, `Added ${quote(declaration)} to ${showPath(parent)}`)
    return []
  })
  return { unfixed: [...left, ...unwritten], keptCount: rewrites.length - written.size }
}

function printEntries({ stderr }: Terminal, { showPath, progress }: Selection, crate: Crate): void {
  progress.clear()
  for (const [file, entries] of groupBy(listEntries(crate.project.context, crate), (each) => each.file))
    stderr.write(
      `entry point ${showPath(file)}: ${[...new Set(entries.map(({ source }) => source))].join('; ')}\n`,
    )
}
