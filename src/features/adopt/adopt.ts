import { type Diagnostic, isError } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile } from '../../emit/expansion'
import { type Crate, findExport, openCrate } from '../../modules'
import { parseModule, readOutline, spanOf } from '../../outline'
import { type Context, importedBy, isTypesOnly, withUnsaved } from '../../project'
import { extensionStyleOf, sidecarStyleOf } from '../graph/specifier-style'
import { addSidecarLine, findOtherReader, lacksSidecar } from '../types/readers'
import { draftAll, type Limits } from './draft'
import { whyNoBarrel, whyReadRaw } from './eligibility'
import { findOverreaching, listDemands, type Privacy } from './privacy'
import { type Reexport, type Survey, surveyFile, withWholePairs } from './reexports'
import { type Draft, findObjections } from './verify'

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

const GAINS_NOTHING = 'it would get longer and hide nothing'

/** Rewrites barrels as declarations. Each result is expanded and compared with its original, and what differs is tried again. */
export function planAdoption(crate: Crate, files: readonly string[], choices: AdoptionChoices): AdoptionPlan {
  const { project } = crate
  const { context } = project
  const diagnostics: Diagnostic[] = []
  const leftFiles = new Map<string, { reason: string; isOptional: boolean }>()
  const surveys = files.flatMap((file) => surveyIfFit(context, file, diagnostics))
  const limits: Limits = {
    explicit: new Set(),
    unsealed: new Set(),
    wide: new Set(choices.narrow ? [] : files),
    undeclared: new Set(),
    left: new Map(),
  }
  for (const survey of surveys) {
    const raw = whyReadRaw(crate, survey)
    const reason = raw ?? (choices.all ? undefined : whyNoBarrel(crate, survey))
    if (reason) leftFiles.set(survey.source.file, { reason, isOptional: !raw })
    // A bundler cannot see through `export *` at the boundary of client code.
    if (choices.explicit || survey.ast.program.directives.some(({ value }) => value.value === 'use client'))
      limits.explicit.add(survey.source.file)
    if (findOtherReader(project)) leaveWhatNoSidecarShows(context, survey, limits)
  }
  const demands = surveys.length > leftFiles.size ? listDemands(crate) : []

  const isWanted = (each: Reexport): boolean => !each.unfit && !limits.left.has(each)
  for (;;) {
    const taken = surveys.filter(({ source }) => !leftFiles.has(source.file))
    const wanted = new Map(taken.map((survey) => [survey, withWholePairs(survey.reexports, isWanted)]))
    const { drafts, open } = draftAll(crate, wanted, demands, limits)
    const after = withUnsaved(
      context,
      drafts.map(({ file, after: text }) => ({ file, text })),
    )
    if (drafts.map((each) => accept(context, after, each, limits)).includes(false)) continue

    const hiding = drafts.filter((each) => each.isSealed || each.hidden.size > 0)
    const overreaching = hiding.length > 0 ? findOverreaching(crate, after, demands) : undefined
    const culprits = hiding.filter(({ file }) => overreaching?.has(file))
    for (const { file, isSealed } of culprits) (isSealed ? limits.unsealed : limits.wide).add(file)
    if (culprits.length > 0) continue

    const rewrites = drafts.map((each) => {
      if (!lacksSidecar(project, readOutline(after, each.file))) return each
      const usual = extensionStyleOf(crate, each.file)
      const style = sidecarStyleOf(openCrate(after, project.folder), each.file, usual)
      return { ...each, after: addSidecarLine(after, each.file, style).after }
    })
    const useless = rewrites.filter(
      (each) =>
        !choices.all &&
        !each.isSealed &&
        each.hidden.size === 0 &&
        countLines(each.after) > countLines(each.before),
    )
    for (const { file } of useless) leftFiles.set(file, { reason: GAINS_NOTHING, isOptional: true })
    if (useless.length > 0) continue

    const left = taken.flatMap((survey) => {
      const converted = new Set(wanted.get(survey))
      return survey.reexports
        .filter((each) => !converted.has(each))
        .map((each) => ({
          span: spanOf(survey.source, each.node),
          reason: each.unfit ?? limits.left.get(each) ?? 'its `export` also lists a name that stays',
        }))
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
  const hides = (name: string): boolean =>
    stars.some(({ specifier }) => findExport(context, importedBy(source.file, specifier), name))
  for (const each of reexports) {
    const name = each.parts.find(({ alias }) => alias === 'default' || hides(alias))?.alias
    if (name) left.set(each, `other programs would not see the type of ${quote(name)}`)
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
