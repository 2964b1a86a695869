import { type AdoptionPlan, planAdoption } from '../../features/adopt/adopt'
import { missingSetUp } from '../../features/adopt/set-up'
import { type Crate, crateAt } from '../../modules/crate'
import { findWorkspace } from '../../project/workspace'
import { positionAt, type Span } from '../../diagnostics/source'
import { counted } from '../../diagnostics/wording'
import { readSource } from '../../outline/read-source'
import { formatDiff } from '../files'
import { isUtf8File, selectPaths, writeRewrites } from '../rewriting'
import type { SelectionFlags } from '../selection'
import { colorsFor, EXIT, type ExitStatus, type Terminal } from '../terminal'

export interface AdoptFlags extends SelectionFlags {
  readonly write?: boolean
  readonly narrow: boolean
}

export function runAdopt(terminal: Terminal, paths: readonly string[], flags: AdoptFlags): ExitStatus {
  const { selection, packages } = selectPaths(terminal, paths, flags)
  const { showPath } = selection
  const unreadable: string[] = []
  const plans = packages.map(({ crate, files }) => {
    const isReadable = (file: string): boolean =>
      !readSource(crate.project.context.disk, file).source.text.includes('\ufffd') || isUtf8File(file)
    unreadable.push(...files.filter((file) => !isReadable(file)))
    return planAdoption(crate, files.filter(isReadable), importersOf(crate), flags.narrow)
  })
  const rewrites = plans.flatMap((plan) => plan.rewrites)
  const diagnostics = plans.flatMap((plan) => plan.diagnostics)
  selection.print(diagnostics)
  if (flags.write) writeRewrites(rewrites)

  const colors = colorsFor(terminal, terminal.stdout)
  for (const { file, before, after } of rewrites)
    terminal.stdout.write(`${formatDiff(showPath(file), before, after, colors)}\n`)
  const steps = packages.flatMap(({ crate: { project } }, index) =>
    plans[index]?.rewrites.length
      ? missingSetUp(project, findWorkspace(project.context.disk, project.folder)?.folder ?? project.folder)
      : [],
  )
  const lines = [
    ...summarize(plans, flags, showPath),
    ...unreadable.map((file) => `Left ${showPath(file)} untouched: it is not valid UTF-8.`),
    ...(rewrites.length > 0 && !flags.write
      ? ['Nothing was written: add --write to make these changes.']
      : []),
    ...(steps.length > 0
      ? ['', 'This project still needs:', ...[...new Set(steps)].map((step) => `  - ${step}`)]
      : []),
  ]
  terminal.stdout.write(`${lines.join('\n')}\n`)
  return diagnostics.length > 0 ? EXIT.findings : EXIT.fine
}

/** Every file that could import from the package: its own, and those of its workspace. */
function importersOf(crate: Crate): string[] {
  const { context } = crate.project
  return [
    ...new Set(
      [crate, ...[...(context.workspace?.values() ?? [])].map((folder) => crateAt(context, folder))].flatMap(
        ({ files }) => [...files],
      ),
    ),
  ]
}

function summarize(
  plans: readonly AdoptionPlan[],
  { write, verbose }: AdoptFlags,
  showPath: (file: string) => string,
): string[] {
  const sum = (count: (plan: AdoptionPlan) => number): number =>
    plans.reduce((total, plan) => total + count(plan), 0)
  const lineCount = (side: 'before' | 'after'): number =>
    sum(({ rewrites }) =>
      rewrites.reduce((total, each) => total + each[side].trimEnd().split('\n').length, 0),
    )
  const placeOf = ({ source, start }: Span): string =>
    `${showPath(source.file)}:${positionAt(source, start).line}`
  const files = sum(({ rewrites }) => rewrites.length)
  const left = plans.flatMap((plan) => plan.left)
  const obstacles = plans.flatMap((plan) => plan.obstacles)
  const publicCount = new Set(obstacles.map(({ file }) => file)).size
  const converted = sum((plan) => plan.converted)
  const reasons = obstacles.map(
    ({ file, span }) =>
      `  ${showPath(file)}: ${span ? `reached by the import at ${placeOf(span)}` : 'it is, or holds, an entry point of the package'}`,
  )
  return [
    ...(files === 0
      ? ['Nothing to adopt.']
      : [
          `${write ? 'Rewrote' : 'Would rewrite'} ${counted(files, 'file')}, from ${lineCount('before')} lines to ${lineCount('after')}.`,
          `Converted ${converted} of ${counted(converted + left.length, 're-export')}, and declared ${counted(
            sum((plan) => plan.declared),
            'module',
          )}.`,
        ]),
    ...(publicCount > 0
      ? [
          `Used \`use\` for ${counted(publicCount, 'module')} that must stay public${verbose ? ':' : '; --verbose says why.'}`,
        ]
      : []),
    ...(verbose ? new Set(reasons) : []),
    ...left.map(({ span, reason }) => `Left ${placeOf(span)} as it is: ${reason}.`),
  ]
}
