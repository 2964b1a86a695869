import { isError } from '../../diagnostics/diagnostic'
import { type AdoptionChoices, planAdoption } from '../../features/adopt/adopt'
import { listReadErrors } from '../../features/graph/dependencies'
import { listReadWarnings } from '../../features/graph/unresolved'
import { listMissingSetUp } from '../../features/init'
import { findOtherReader } from '../../features/types/readers'
import { hasTypeScript } from '../../features/types/typings'
import { readSource } from '../../outline'
import { isComponent, listFolder, openProject, type Project } from '../../project'
import { contextFor } from '../build-flags'
import type { Subcommand } from '../command'
import { formatDiff, isUtf8File, writeRewrites } from '../files'
import { summarizeAdoption } from '../formats/adoption'
import { selectPaths } from '../select-paths'
import { addSelectionFlags, type SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, printFailure, printLine, type Terminal } from '../terminal'
import { hasGeneratedTypes, updateTypes } from '../update-types'

interface AdoptFlags extends SelectionFlags, AdoptionChoices {
  readonly write?: boolean
}

export const adoptCommand: Subcommand<string[], AdoptFlags> = {
  name: 'adopt',
  description: 'rewrite hand-written barrels as declarations',
  examples: ['moddef adopt', 'moddef adopt src/components --write'],
  argument: ['[paths...]', 'files and folders; by default the whole project'],
  addFlags(command) {
    command
      .option('--write', 'change the files, and not only show the diff')
      .option('--explicit', 'name every module and every export: no `*`, and no `flat` for a list of names')
      .option('--all', 'also rewrite the files that would get longer and hide nothing')
      .option('--no-narrow', 'make no module private')
    addSelectionFlags(command)
  },
  run: runAdopt,
}

async function runAdopt(
  terminal: Terminal,
  paths: readonly string[],
  flags: AdoptFlags,
): Promise<ExitStatus> {
  const { selection, packages } = selectPaths(terminal, paths, flags)
  const { showPath } = selection
  if (selection.configFaults.some(isError)) {
    printFailure(
      terminal,
      'an import may lead elsewhere than it seems, so nothing was adopted: mend that config first',
    )
    return EXIT.findings
  }
  const unreadable: string[] = []
  const plans = packages.map(({ crate, files }) => {
    const isReadable = (file: string): boolean =>
      !readSource(crate.project.context.disk, file).source.text.includes('\ufffd') || isUtf8File(file)
    unreadable.push(...files.filter((file) => !isReadable(file)))
    // A component that cannot be read may import anything.
    const unread = listReadErrors(crate, [...crate.files].filter(isComponent))
    selection.print([...unread, ...listReadWarnings(crate, crate.files)])
    return planAdoption(crate, files.filter(isReadable), {
      ...flags,
      narrow: flags.narrow && unread.length === 0,
    })
  })
  const rewrites = plans.flatMap((plan) => plan.rewrites)
  const diagnostics = plans.flatMap((plan) => plan.diagnostics)
  selection.print(diagnostics)
  const projects = packages.map(({ crate }) => crate.project)
  const done = flags.write ? writeRewrites(terminal, showPath, projects, rewrites) : rewrites

  for (const { file, before, after } of done)
    printLine(terminal, formatDiff(terminal, showPath(file), before, after))
  const changed = packages.flatMap(({ crate }, index) => (plans[index]?.rewrites.length ? crate.project : []))
  const typed = changed.filter(needsTypes)
  const saved = contextFor(terminal)
  for (const { folder } of flags.write ? typed : [])
    await updateTypes(terminal, openProject(saved, folder), { showPath })
  const steps = changed.flatMap(listMissingSetUp)
  const written = new Set(done.map(({ file }) => file))
  const asDone = plans.map((plan) => ({
    ...plan,
    rewrites: plan.rewrites.filter(({ file }) => written.has(file)),
  }))
  for (const line of summarizeAdoption(asDone, flags, showPath)) printLine(terminal, line)
  for (const file of unreadable)
    printLine(terminal, `Left ${showPath(file)} untouched: it is not valid UTF-8.`)
  if (rewrites.length > 0 && !flags.write)
    printLine(
      terminal,
      `Nothing was written: add --write to make these changes${typed.length > 0 ? ', and to generate their types' : ''}.`,
    )
  if (steps.length > 0) printLine(terminal, '\nThis project still needs `moddef init`, for:')
  for (const step of new Set(steps)) printLine(terminal, `  - ${step}`)
  return diagnostics.length > 0 || done.length < rewrites.length ? EXIT.findings : EXIT.fine
}

/** Whether a type checker or an editor reads the package's barrels today. */
const needsTypes = (project: Project): boolean =>
  hasTypeScript(project) ||
  hasGeneratedTypes(project) ||
  findOtherReader(project) !== undefined ||
  ['tsconfig.json', 'jsconfig.json'].some((name) =>
    listFolder(project.context.disk, project.folder)?.files.has(name),
  )
