import { isError } from '../../diagnostics/diagnostic'
import { positionAt, type Span } from '../../diagnostics/source'
import { counted } from '../../diagnostics/wording'
import { type AdoptionPlan, type Draft, planAdoption } from '../../features/adopt/adopt'
import { listMissingSetUp } from '../../features/init'
import { listReadErrors } from '../../features/graph/dependencies'
import { listReadWarnings } from '../../features/graph/unresolved'
import { findOtherReader } from '../../features/types/readers'
import { hasTypeScript } from '../../features/types/typings'
import { readSource } from '../../outline'
import { isComponent, listFolder, openProject, type Project } from '../../project'
import { contextFor } from '../build-flags'
import type { Subcommand } from '../command'
import { formatDiff, isUtf8File, writeRewrites } from '../files'
import { selectPaths } from '../select-paths'
import { addSelectionFlags, type SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, printFailure, printLine, type Terminal } from '../terminal'
import { hasGeneratedTypes, updateTypes } from '../update-types'

interface AdoptFlags extends SelectionFlags {
  readonly write?: boolean
  readonly narrow: boolean
}

export const adoptCommand: Subcommand<string[], AdoptFlags> = {
  name: 'adopt',
  description: 'rewrite hand-written barrels as declarations',
  examples: ['moddef adopt', 'moddef adopt src/components --write'],
  argument: ['[paths...]', 'files and folders; by default the whole project'],
  addFlags(command) {
    command
      .option('--write', 'change the files, and not only show the diff')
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
    return planAdoption(crate, files.filter(isReadable), flags.narrow && unread.length === 0)
  })
  const rewrites = plans.flatMap((plan) => plan.rewrites)
  const diagnostics = plans.flatMap((plan) => plan.diagnostics)
  selection.print(diagnostics)
  if (flags.write) writeRewrites(rewrites)

  for (const { file, before, after } of rewrites)
    printLine(terminal, formatDiff(terminal, showPath(file), before, after))
  const changed = packages.flatMap(({ crate }, index) => (plans[index]?.rewrites.length ? crate.project : []))
  const typed = changed.filter(needsTypes)
  const saved = contextFor(terminal)
  for (const { folder } of flags.write ? typed : [])
    await updateTypes(terminal, openProject(saved, folder), { showPath })
  const steps = changed.flatMap(listMissingSetUp)
  for (const line of summarize(plans, flags, showPath)) printLine(terminal, line)
  for (const file of unreadable)
    printLine(terminal, `Left ${showPath(file)} untouched: it is not valid UTF-8.`)
  if (rewrites.length > 0 && !flags.write)
    printLine(
      terminal,
      `Nothing was written: add --write to make these changes${typed.length > 0 ? ', and to generate their types' : ''}.`,
    )
  if (steps.length > 0) printLine(terminal, '\nThis project still needs:')
  for (const step of new Set(steps)) printLine(terminal, `  - ${step}`)
  return diagnostics.length > 0 ? EXIT.findings : EXIT.fine
}

/** Whether a type checker or an editor reads the package's barrels today. */
const needsTypes = (project: Project): boolean =>
  hasTypeScript(project) ||
  hasGeneratedTypes(project) ||
  findOtherReader(project) !== undefined ||
  ['tsconfig.json', 'jsconfig.json'].some((name) =>
    listFolder(project.context.disk, project.folder)?.files.has(name),
  )

function summarize(
  plans: readonly AdoptionPlan[],
  { write, verbose }: AdoptFlags,
  showPath: (file: string) => string,
): string[] {
  const drafts = plans.flatMap((plan) => plan.rewrites)
  const sum = (count: (draft: Draft) => number): number =>
    drafts.reduce((total, each) => total + count(each), 0)
  const lineCount = (side: 'before' | 'after'): number =>
    sum((draft) => draft[side].trimEnd().split('\n').length)
  const placeOf = ({ source, start }: Span): string =>
    `${showPath(source.file)}:${positionAt(source, start).line}`
  const left = plans.flatMap((plan) => plan.left)
  const obstacles = plans.flatMap((plan) => plan.obstacles)
  const publicCount = new Set(obstacles.map(({ file }) => file)).size
  const converted = sum(({ reexports }) => reexports.length)
  const reasons = obstacles.map(
    ({ file, span }) =>
      `  ${showPath(file)}: ${span ? `reached by the import at ${placeOf(span)}` : 'it is, or holds, an entry point of the package'}`,
  )
  const declared = sum(({ declaring }) => declaring.size)
  const totals = [
    `${write ? 'Rewrote' : 'Would rewrite'} ${counted(drafts.length, 'file')}, from ${lineCount('before')} lines to ${lineCount('after')}.`,
    `Converted ${converted} of ${counted(converted + left.length, 're-export')}, and declared ${counted(declared, 'module')}.`,
  ]
  const publicLine = `Used \`use\` for ${counted(publicCount, 'module')} that must stay public${verbose ? ':' : '; --verbose says why.'}`
  return [
    ...(drafts.length === 0 ? ['Nothing to adopt.'] : totals),
    ...(publicCount > 0 ? [publicLine] : []),
    ...(verbose ? new Set(reasons) : []),
    ...left.map(({ span, reason }) => `Left ${placeOf(span)} as it is: ${reason}.`),
  ]
}
