import { readFileSync } from 'node:fs'
import { isUtf8 } from 'node:buffer'
import { type Adoption, explainOrphan, findOrphans, planAdoptions } from '../../features/orphans/orphans'
import { ProjectError } from '../../project/project'
import type { Crate } from '../../modules/crate'
import { counted, quote } from '../../diagnostics/wording'
import { addDeclarations } from '../../emit/add-declarations'
import { type Outline, readOutline } from '../../outline/outline'
import { getOrCreate } from '../../support/memoize'
import { writeWhole } from '../files'
import { errorsIn } from '../read-errors'
import { select, type Selection, type SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, type Terminal } from '../terminal'

export interface OrphansFlags extends SelectionFlags {
  readonly deny?: boolean
  readonly fix?: boolean
}

export function runOrphans(terminal: Terminal, folder: string, flags: OrphansFlags): ExitStatus {
  const selection = select(terminal, folder, flags)
  let left = 0
  let errorCount = 0
  for (const { crate } of selection.packages) {
    const errors = errorsIn(crate, crate.files, selection.progress.step)
    // Even under `--lib`, what a `bin` reaches is in use, and must not be declared into the library.
    const orphans = findOrphans(crate)
    if (!orphans && crate.files.size > 0) {
      const message = `${quote(crate.project.name)} has no entry point to start from: name one in "main" of package.json, or in the option \`root\``
      if (selection.packages.length === 1) throw new ProjectError(message)
      selection.progress.clear()
      terminal.stderr.write(`warning: ${message}\n`)
    }
    const adoptions = planAdoptions(crate, orphans ?? [])
    // A file that does not parse may be the one that imports a seeming orphan.
    const unfixed = flags.fix && errors.length === 0 ? fix(terminal, selection, crate, adoptions) : adoptions
    selection.print([
      ...errors,
      ...unfixed.map((adoption) => explainOrphan(crate, adoption, selection.showPath)),
    ])
    left += unfixed.length
    errorCount += errors.length
  }
  terminal.stdout.write(left > 0 ? `Found ${counted(left, 'orphan')}.\n` : 'No orphans.\n')
  return errorCount > 0 || (flags.deny && left > 0) ? EXIT.findings : EXIT.fine
}

/** Works from the end of the file, so that the places still to be edited do not move. */
function withAdoptions(outline: Outline, adoptions: readonly Adoption[]): string | undefined {
  const byEnd = new Map<number, Adoption[]>()
  for (const adoption of adoptions)
    getOrCreate(byEnd, adoption.within?.end ?? Infinity, () => []).push(adoption)
  let text: string | undefined = outline.source.text
  for (const [, group] of [...byEnd].sort(([left], [right]) => right - left)) {
    if (text === undefined) break
    const declarations = group.map(({ declaration }) => declaration)
    text = addDeclarations(
      { ...outline, source: { ...outline.source, text } },
      declarations,
      group[0]?.within,
    )
  }
  return text
}

/** Returns those that it could not declare. */
function fix(
  terminal: Terminal,
  { showPath, progress }: Selection,
  crate: Crate,
  adoptions: readonly Adoption[],
): Adoption[] {
  const byParent = new Map<string | undefined, Adoption[]>()
  for (const adoption of adoptions) getOrCreate(byParent, adoption.parent, () => []).push(adoption)
  progress.clear()
  return [...byParent].flatMap(([parent, group]) => {
    // Text in another encoding would not survive being written back.
    const text =
      parent && isUtf8(readFileSync(parent))
        ? withAdoptions(readOutline(crate.project.context, parent), group)
        : undefined
    if (!parent || text === undefined) return group
    writeWhole(parent, text)
    for (const { declaration } of group)
      terminal.stdout.write(`Added ${quote(declaration)} to ${showPath(parent)}\n`)
    return []
  })
}
