import type { ShowPath } from '../../diagnostics/render'
import { positionAt, type Span } from '../../diagnostics/source'
import { counted } from '../../diagnostics/wording'
import { type AdoptionPlan, countLines } from '../../features/adopt/adopt'
import type { Draft } from '../../features/adopt/verify'
import { groupBy } from '../../support/collections'

const MOST_NAMED = 5

/** What `adopt` did or would do, a line each. */
export function summarizeAdoption(
  plans: readonly AdoptionPlan[],
  { write, verbose }: { write?: boolean; verbose?: boolean },
  showPath: ShowPath,
): string[] {
  const drafts = plans.flatMap((plan) => plan.rewrites)
  const sum = (count: (draft: Draft) => number | boolean): number =>
    drafts.reduce((total, each) => total + Number(count(each)), 0)
  const placeOf = ({ source, start }: Span): string =>
    `${showPath(source.file)}:${positionAt(source, start).line}`
  const left = plans.flatMap((plan) => plan.left)
  const converted = sum(({ reexports }) => reexports.length)
  const [hidden, sealed, wildcards] = [
    sum((each) => each.hidden.size),
    sum((each) => each.isSealed),
    sum((each) => each.hasWildcard),
  ]
  const open = plans.flatMap((plan) => [...plan.open])
  const totals = [
    `${write ? 'Rewrote' : 'Would rewrite'} ${counted(drafts.length, 'file')}, from ${counted(
      sum(({ before }) => countLines(before)),
      'line',
    )} to ${sum(({ after }) => countLines(after))}.`,
    `Converted ${converted} of ${counted(converted + left.length, 're-export')}, and declared ${counted(
      sum(({ declared }) => declared.size),
      'module',
    )}.`,
    hidden + sealed > 0 &&
      `Made ${counted(hidden, 'module')} private, and sealed ${counted(sealed, 'folder')}: \`moddef check\` holds them so.`,
    wildcards > 0 &&
      `In ${counted(wildcards, 'barrel')}, \`*\` will take new files in, and \`flat\` their exports; --explicit names each.`,
    open.length > 0 &&
      `Kept ${counted(open.length, 'module')} \`open\`, to be imported by path${verbose ? ':' : '; --verbose says why.'}`,
  ]
  const reasons = open.map(
    ([file, { span }]) =>
      `  ${showPath(file)}: ${span ? `reached by the import at ${placeOf(span)}` : 'it is, or holds, an entry point of the package'}`,
  )
  const leftFiles = groupBy(
    plans.flatMap((plan) => [...plan.leftFiles]),
    ([, { reason, isOptional }]) => `${reason}${isOptional ? '; --all rewrites such a file too' : ''}`,
  )
  const explainFiles = ([reason, files]: [string, [string, unknown][]]): string => {
    const shown = (verbose ? files : files.slice(0, MOST_NAMED)).map(([file]) => showPath(file))
    const more = files.length > shown.length ? ` and ${files.length - shown.length} more` : ''
    return `Left ${shown.join(', ')}${more}: ${reason}.`
  }
  return [
    ...(drafts.length === 0 ? ['Nothing to adopt.'] : totals.flatMap((line) => line || [])),
    ...(verbose ? reasons : []),
    ...left.map(({ span, reason }) => `Left ${placeOf(span)} as it is: ${reason}.`),
    ...[...leftFiles].map(explainFiles),
  ]
}
