import { type Diagnostic, isError } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile } from '../../emit/expansion'
import { type Crate, findExport } from '../../modules'
import { parseModule, readOutline, spanOf } from '../../outline'
import { type Context, findModuleName, foldersToSearch, importedBy, isTypesOnly, withUnsaved } from '../../project'
import { groupBy } from '../../support/collections'
import { extensionStyleOf } from '../graph/specifier-style'
import { addSidecarLine, findOtherReader, lacksSidecar } from '../types/readers'
import { whyNoBarrel, whyReadRaw } from './eligibility'
import { layOut } from './layout'
import { mayReorder } from './load-order'
import { claimsOf, loads, type Ownership, settleClaims } from './ownership'
import { type Demand, listDemands, planPrivacy, type Privacy } from './privacy'
import { type Reexport, type Survey, surveyFile, withWholePairs } from './reexports'
import { spell } from './spell'
import { type Draft, findObjections } from './verify'
import { useWildcards } from './wildcards'

export interface AdoptionChoices {
  /** Makes private what nobody outside imports. */
  readonly narrow: boolean
  /** Names every module and every export. */
  readonly explicit?: boolean
  /** Also rewrites the files that gain nothing. */
  readonly all?: boolean
}

export interface AdoptionPlan {
  readonly rewrites: readonly Draft[]
  /** Re-exports that stay as they are. */
  readonly left: readonly { readonly span: Span; readonly reason: string }[]
  /** Files that stay as they are, and whether `--all` would take each. */
  readonly leftFiles: ReadonlyMap<string, { readonly reason: string; readonly isOptional: boolean }>
  readonly open: Privacy['open']
  readonly diagnostics: readonly Diagnostic[]
}

/** What earlier rounds have ruled out. Each fault takes a barrel one step back, to a plainer form. */
interface Limits {
  readonly explicit: Set<string>
  readonly unsealed: Set<string>
  readonly undeclared: Set<Reexport>
  readonly left: Map<Reexport, string>
}

const GAINS_NOTHING = 'it would get longer and hide nothing'

/** Rewrites barrels as declarations. Each result is expanded and compared with its original, and what differs is tried again. */
export function planAdoption(crate: Crate, files: readonly string[], choices: AdoptionChoices): AdoptionPlan {
  const { project } = crate
  const { context } = project
  const diagnostics: Diagnostic[] = []
  const leftFiles = new Map<string, { reason: string; isOptional: boolean }>()
  const surveys = files.flatMap((file) => surveyIfFit(context, file, diagnostics))
  const limits: Limits = { explicit: new Set(), unsealed: new Set(), undeclared: new Set(), left: new Map() }
  for (const survey of surveys) {
    const raw = whyReadRaw(crate, survey)
    const reason = raw ?? (choices.all ? undefined : whyNoBarrel(crate, survey))
    if (reason) leftFiles.set(survey.source.file, { reason, isOptional: !raw })
    // A bundler cannot see through `export *` at the boundary of client code.
    if (choices.explicit || survey.ast.program.directives.some(({ value }) => value.value === 'use client')) limits.explicit.add(survey.source.file)
    if (findOtherReader(project)) leaveWhatNoSidecarShows(context, survey, limits)
  }
  const demands = surveys.length > leftFiles.size ? listDemands(crate) : []

  const isWanted = (each: Reexport): boolean => !each.unfit && !limits.left.has(each)
  for (;;) {
    const taken = surveys.filter(({ source }) => !leftFiles.has(source.file))
    const wanted = new Map(taken.map((survey) => [survey, withWholePairs(survey.reexports, isWanted)]))
    const { drafts, open } = draftAll(crate, wanted, demands, limits, choices)
    const after = withUnsaved(context, drafts.map(({ file, after: text }) => ({ file, text })))
    if (drafts.map((each) => accept(context, after, each, limits)).includes(false)) continue

    const rewrites = drafts.map((each) =>
      lacksSidecar(project, readOutline(after, each.file)) ? { ...each, after: addSidecarLine(after, each.file, extensionStyleOf(crate)).after } : each,
    )
    const useless = rewrites.filter((each) => !choices.all && !each.isSealed && each.hidden.size === 0 && countLines(each.after) > countLines(each.before))
    for (const { file } of useless) leftFiles.set(file, { reason: GAINS_NOTHING, isOptional: true })
    if (useless.length > 0) continue

    const left = taken.flatMap((survey) => {
      const converted = new Set(wanted.get(survey))
      return survey.reexports
        .filter((each) => !converted.has(each))
        .map((each) => ({ span: spanOf(survey.source, each.node), reason: each.unfit ?? limits.left.get(each) ?? 'its `export` also lists a name that stays' }))
    })
    return { rewrites, left, leftFiles, open, diagnostics }
  }
}

export const countLines = (text: string): number => text.trimEnd().split('\n').length

function surveyIfFit(context: Context, file: string, diagnostics: Diagnostic[]): Survey[] {
  const { source, imports } = readOutline(context, file)
  const errors = diagnoseFile(context, file).filter(isError)
  diagnostics.push(...errors)
  if (errors.length > 0 || imports.length === 0 || isTypesOnly(file)) return []
  const mayReexport = /\bexport\s*(type\s*)?[*{/]/.test(source.text)
  const ast = mayReexport && parseModule(source, (fault) => diagnostics.push(fault))
  return ast ? [surveyFile(context, source, ast)].filter(({ reexports }) => reexports.length > 0) : []
}

/** A sidecar comes in by `export *`, which passes on no `default`, and hides no name of another star. */
function leaveWhatNoSidecarShows(context: Context, { source, reexports }: Survey, { left }: Limits): void {
  const stars = reexports.filter(({ unfit, parts }) => unfit && parts.length === 0)
  const hides = (name: string): boolean => stars.some(({ specifier }) => findExport(context, importedBy(source.file, specifier), name))
  for (const each of reexports) {
    const name = each.parts.find(({ alias }) => alias === 'default' || hides(alias))?.alias
    if (name) left.set(each, `other programs would not see the type of ${quote(name)}`)
  }
}

function draftAll(
  crate: Crate,
  wanted: ReadonlyMap<Survey, readonly Reexport[]>,
  demands: readonly Demand[],
  limits: Limits,
  { narrow }: AdoptionChoices,
): { drafts: Draft[]; open: Privacy['open'] } {
  const { context } = crate.project
  const barrels = [...wanted].filter(([, reexports]) => reexports.length > 0)
  const undeclared = groupBy(limits.undeclared, ({ file }) => file)
  const claims = barrels.flatMap(([survey, reexports]) => claimsOf(context, survey, reexports)).filter(({ file }) => !undeclared.has(file))
  const ownership = settleClaims(crate, claims)
  // A barrel that has a template already has had its say on that.
  const mayBeSealed = barrels
    .map(([{ source }]) => source.file)
    .filter((file) => narrow && !limits.unsealed.has(file) && readOutline(context, file).macro.templates.length === 0)
  const { open, sealed } = planPrivacy(crate, ownership, demands, new Set(mayBeSealed))
  const isOpen = (file: string): boolean => !narrow || open.has(file)
  const drafts = barrels.map(([survey, reexports]) =>
    draft(crate, survey, reexports, { ...ownership, isOpen, mayShorten: !limits.explicit.has(survey.source.file), sealed: sealed.get(survey.source.file) }),
  )
  return { drafts, open }
}

interface DraftTerms extends Ownership {
  isOpen(file: string): boolean
  readonly mayShorten: boolean
  readonly sealed?: readonly string[]
}

function draft(crate: Crate, survey: Survey, reexports: readonly Reexport[], { owners, isOpen, mayShorten, sealed }: DraftTerms): Draft {
  const { context } = crate.project
  const barrel = survey.source.file
  const folders = foldersToSearch(context.disk, barrel)
  const spelling = spell(context, survey, reexports, {
    moduleNameOf: (file) => (owners.get(file)?.barrel === barrel ? findModuleName(context, folders, file) : undefined),
    isOpen,
    mayShorten,
    mayLoad: (file) => mayReorder(crate, [], [file]),
  })
  const flat = [...spelling.values()].filter((each) => each?.head === 'flat(pub) mod' && !each.picks && each.reexports[0]?.parts.length)
  const loadsMore = flat.some((each) => !each?.reexports.some(loads))
  const hasTemplate = readOutline(context, barrel).macro.templates.length > 0
  const isReordered = mayShorten && !hasTemplate && useWildcards(crate, survey, spelling)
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
    isReordered: isReordered || loadsMore,
  }
}

/** Whether a draft means what its original does. If not, it adds to the limits for the next round. */
function accept(before: Context, after: Context, draft: Draft, limits: Limits): boolean {
  const { file, declared, reexports } = draft
  const objections = findObjections(before, after, draft)
  const located = objections.filter(({ culprits }) => culprits.length > 0)
  const [first] = objections
  if (!first) return true
  if (draft.hasWildcard || draft.flattened.size > 0) limits.explicit.add(file)
  else if (draft.isSealed && located.length === 0) limits.unsealed.add(file)
  else
    for (const { culprits, reason } of located.length > 0 ? located : [{ ...first, culprits: reexports }]) {
      const declaring = culprits.filter((each) => declared.has(each.file ?? ''))
      for (const each of declaring) limits.undeclared.add(each)
      if (declaring.length === 0) for (const each of culprits) limits.left.set(each, reason)
    }
  return false
}
