import type { Crate } from '../../modules'
import { readOutline } from '../../outline'
import { findModuleName, foldersToSearch } from '../../project'
import { groupBy } from '../../support/collections'
import { layOut } from './layout'
import { claimsOf, type Ownership, settleClaims } from './ownership'
import { mergePicks } from './picks'
import { type Demand, planPrivacy, type Privacy } from './privacy'
import type { Reexport, Survey } from './reexports'
import { spell } from './spell'
import type { Draft } from './verify'
import { useWildcards } from './wildcards'

/** What earlier rounds have ruled out. Each fault takes a barrel one step back, to a plainer form. */
export interface Limits {
  readonly explicit: Set<string>
  readonly unsealed: Set<string>
  /** Barrels that make nothing private. */
  readonly wide: Set<string>
  readonly undeclared: Set<Reexport>
  readonly left: Map<Reexport, string>
}

export function draftAll(
  crate: Crate,
  wanted: ReadonlyMap<Survey, readonly Reexport[]>,
  demands: readonly Demand[],
  limits: Limits,
): { drafts: Draft[]; open: Privacy['open'] } {
  const { context } = crate.project
  const barrels = [...wanted].filter(([, reexports]) => reexports.length > 0)
  const undeclared = groupBy(limits.undeclared, ({ file }) => file)
  const claims = barrels
    .flatMap(([survey, reexports]) => claimsOf(context, survey, reexports))
    .filter(({ file }) => !undeclared.has(file))
  const ownership = settleClaims(crate, claims)
  // A barrel that has a template already has had its say on that. Nothing lies outside the root but tests and tools.
  const mayBeSealed = barrels
    .map(([{ source }]) => source.file)
    .filter(
      (file) =>
        file !== crate.root.file &&
        !limits.wide.has(file) &&
        !limits.unsealed.has(file) &&
        readOutline(context, file).macro.templates.length === 0,
    )
  const { open, sealed } = planPrivacy(crate, ownership, demands, new Set(mayBeSealed))
  const drafts = barrels.map(([survey, reexports]) =>
    draft(crate, survey, reexports, {
      ...ownership,
      isOpen: (file) => limits.wide.has(survey.source.file) || open.has(file),
      mayShorten: !limits.explicit.has(survey.source.file),
      sealed: sealed.get(survey.source.file),
    }),
  )
  return { drafts, open }
}

interface DraftTerms extends Ownership {
  isOpen(file: string): boolean
  readonly mayShorten: boolean
  readonly sealed?: readonly string[]
}

function draft(
  crate: Crate,
  survey: Survey,
  reexports: readonly Reexport[],
  { owners, isOpen, mayShorten, sealed }: DraftTerms,
): Draft {
  const { context } = crate.project
  const barrel = survey.source.file
  const folders = foldersToSearch(context.disk, barrel)
  const spelling = spell(context, survey, reexports, {
    moduleNameOf: (file) =>
      owners.get(file)?.barrel === barrel ? findModuleName(context, folders, file) : undefined,
    isOpen,
    mayShorten,
  })
  if (mayShorten) mergePicks(survey, spelling)
  const flat = [...spelling.values()].filter(
    (each) => each?.head === 'flat(pub) mod' && !each.picks && each.reexports[0]?.parts.length,
  )

  const hasTemplate = readOutline(context, barrel).macro.templates.length > 0
  const reordered = mayShorten && !hasTemplate ? useWildcards(crate, survey, spelling) : new Set<string>()
  const modules = [...spelling.values()].flatMap((each) => (each && each.head !== 'pub use' ? each : []))
  const filesOf = (phrases: readonly ({ reexports: readonly Reexport[] } | undefined)[]): Set<string> =>
    new Set(phrases.flatMap((each) => each?.reexports.flatMap(({ file }) => file ?? []) ?? []))
  return {
    ...layOut(context, survey, spelling, sealed),
    reexports,
    declared: filesOf(modules),
    hidden: filesOf(modules.filter((each) => each.head !== 'pub mod' && !each.isOpen)),
    flattened: filesOf(flat),
    hasWildcard: modules.some(({ except }) => except),
    isSealed: sealed !== undefined,
    reordered,
  }
}
