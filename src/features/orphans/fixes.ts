import { isError } from '../../diagnostics/diagnostic'
import type { ShowPath } from '../../diagnostics/render'
import { type Crate, findFileScope } from '../../modules'
import { readOutline } from '../../outline'
import { type Context, listSiblings, withBuild, withUnsaved } from '../../project'
import { groupBy } from '../../support/collections'
import type { Entry } from '../graph/config-entries'
import { listImportedFiles } from '../graph/dependencies'
import { listEntries, reachedFrom } from '../graph/entry-points'
import { addDeclarations } from './add-declarations'
import type { Addition } from './orphans'

export interface Edit {
  readonly parent: string
  readonly text: string
  readonly added: readonly Addition[]
}

const MISNAMED =
  '`--fix` left it alone, since no declaration of this name leads to the file: rename or delete it, and run `--fix` again'

/** The declarations that can be written with no harm, and the orphans that are left. */
export function planFixes(
  crate: Crate,
  additions: readonly Addition[],
  showPath: ShowPath,
): { edits: Edit[]; left: Addition[] } {
  const context = withBuild(crate.project.context, { coversEveryBuild: true })
  const loaders = additions.length > 0 ? findLoadingApplications(crate, context) : undefined
  const edits: Edit[] = []
  const left = [...groupBy(additions, ({ parent }) => parent)].flatMap(([parent, group]) => {
    if (!parent || addDeclarations(context, parent, []) === undefined) return group
    const entry = loaders?.get(parent)
    if (entry) {
      const refusal = `\`--fix\` left it alone, since a declaration would make the application load it (${showPath(entry.file)}: ${entry.source}). Delete the file if it is dead; if the application needs it, add`
      return group.map((each) => ({
        ...each,
        refusal: `${refusal} \`${each.declaration}\` to ${showPath(parent)} yourself`,
      }))
    }
    const resolving = new Set(keepResolving(context, parent, group))
    const text = resolving.size === group.length && addDeclarations(context, parent, group)
    if (text) edits.push({ parent, text, added: group })
    // A file gets all of its lines or none.
    return text ? [] : group.map((each) => (resolving.has(each) ? each : { ...each, refusal: MISNAMED }))
  })
  return { edits, left }
}

/** For each file that an application loads, an entry point that leads to it. */
function findLoadingApplications(crate: Crate, context: Context): Map<string, Entry> {
  const entries = listEntries(crate.project.context, crate).filter(({ role }) => role === 'application')
  const loaders = new Map(entries.toReversed().map((entry) => [entry.file, entry]))
  const reached = reachedFrom(crate, context, [...loaders.keys()])
  // The files come in the order of the search, so an importer has its entry before what it imports.
  for (const file of reached) {
    const entry = loaders.get(file) ?? entries[0]
    if (!entry) break
    loaders.set(file, entry)
    for (const next of listImportedFiles(context, file))
      if (!loaders.has(next.file)) loaders.set(next.file, entry)
  }
  return loaders
}

/** Tries the new text. One bad name may spoil a whole template, so a group that fails is tried by halves. */
function keepResolving(context: Context, file: string, group: readonly Addition[]): readonly Addition[] {
  const draft = withUnsaved(context, [{ file, text: addDeclarations(context, file, group) ?? '' }])
  const faults = [readOutline(draft, file), findFileScope(draft, file)].flatMap(
    (each) => each?.diagnostics ?? [],
  )
  const imported = new Set(listImportedFiles(draft, file).map((each) => each.file))
  const isLoaded = ({ orphan: { location } }: Addition): boolean =>
    imported.has(location) ||
    listSiblings(draft.disk, location).some(({ path, platform }) => platform && imported.has(path))
  if (!faults.some(isError) && group.every(isLoaded)) return group
  const half = Math.floor(group.length / 2)
  return half === 0
    ? []
    : [group.slice(0, half), group.slice(half)].flatMap((each) => keepResolving(context, file, each))
}
