import { type Diagnostic, ignore, isError } from '../../diagnostics/diagnostic'
import type { Source, Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile, type Expansion } from '../../emit/expansion'
import { rewriteText } from '../../emit/rewrite'
import { type Crate, findExport, findFile, type Target } from '../../modules'
import { outlineOf, parseModule, readOutline, spanOf, targetIn } from '../../outline'
import {
  type Context,
  findModuleName,
  foldersToSearch,
  importedBy,
  isTypesOnly,
  type SpecifierRef,
  withUnsaved,
} from '../../project'
import { extensionStyleOf } from '../graph/specifier-style'
import { addSidecarLine, findOtherReader, lacksSidecar } from '../types/readers'
import { type Layout, layOut } from './layout'
import { type Claim, claimsOf, loads, type Obstacle, settleClaims } from './ownership'
import { isErasedType, type Reexport, type Survey, surveyFile, withWholePairs } from './reexports'
import { spell } from './spell'

export interface AdoptionPlan {
  readonly rewrites: readonly Draft[]
  /** Re-exports that stay as they are. */
  readonly left: readonly { readonly span: Span; readonly reason: string }[]
  readonly obstacles: readonly Obstacle[]
  readonly diagnostics: readonly Diagnostic[]
}

/** A barrel with these re-exports converted. Those in `declaring` became a `mod`. */
export interface Draft extends Layout {
  readonly reexports: readonly Reexport[]
  readonly declaring: ReadonlySet<Reexport>
}

/** What earlier rounds have ruled out. */
interface Limits {
  readonly undeclared: Set<Reexport>
  readonly left: Map<Reexport, string>
}

/**
 * Rewrites barrels as declarations. Each result is expanded and compared with its original; what differs is
 * tried again with `use` in place of `mod`, and then left as it is.
 */
export function planAdoption(crate: Crate, files: readonly string[], mayNarrow: boolean): AdoptionPlan {
  const { context } = crate.project
  const diagnostics: Diagnostic[] = []
  const surveys = files.flatMap((file) => {
    const { source, imports } = readOutline(context, file)
    const errors = diagnoseFile(context, file).filter(isError)
    diagnostics.push(...errors)
    if (errors.length > 0 || imports.length === 0 || isTypesOnly(file)) return []
    const mayReexport = /\bexport\s*(type\s*)?[*{/]/.test(source.text)
    const ast = mayReexport && parseModule(source, (fault) => diagnostics.push(fault))
    return ast ? surveyFile(context, source, ast) : []
  })

  const limits: Limits = { undeclared: new Set(), left: new Map() }
  if (findOtherReader(crate.project))
    for (const survey of surveys) leaveWhatNoSidecarShows(context, survey, limits)
  const isWanted = (each: Reexport): boolean => !each.unfit && !limits.left.has(each)
  for (;;) {
    const wanted = new Map(surveys.map((survey) => [survey, withWholePairs(survey.reexports, isWanted)]))
    const claims = [...wanted]
      .flatMap(([survey, reexports]) => claimsOf(context, survey, reexports))
      .filter(({ isPublic, reexport }) => (mayNarrow || isPublic) && !limits.undeclared.has(reexport))
    const { owners, obstacles } = settleClaims(crate, claims)
    const rewrites = [...wanted]
      .filter(([, reexports]) => reexports.length > 0)
      .map(([survey, reexports]) => draft(context, survey, reexports, owners))
    const texts = rewrites.map(({ file, after }) => ({ file, text: after }))
    const after = withUnsaved(context, texts)
    if (rewrites.map((each) => verify(context, after, each, limits)).includes(false)) continue

    const left = surveys.flatMap((survey) =>
      survey.reexports
        .filter((each) => !wanted.get(survey)?.includes(each))
        .map((each) => ({
          span: spanOf(survey.source, each.node),
          reason: each.unfit ?? limits.left.get(each) ?? 'its `export` also lists a name that stays',
        })),
    )
    const withSidecar = (each: Draft): Draft =>
      lacksSidecar(crate.project, readOutline(after, each.file))
        ? { ...each, after: addSidecarLine(after, each.file, extensionStyleOf(crate)).after }
        : each
    return { rewrites: rewrites.map(withSidecar), left, obstacles, diagnostics }
  }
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

function draft(
  context: Context,
  survey: Survey,
  reexports: readonly Reexport[],
  owners: ReadonlyMap<string, Claim>,
): Draft {
  const barrel = survey.source.file
  const moduleNameOf = (reexport: Reexport): string | undefined =>
    reexport.file && loads(reexport) && owners.get(reexport.file)?.barrel === barrel
      ? findModuleName(context, foldersToSearch(context.disk, barrel), reexport.file)
      : undefined
  const phrases = spell(reexports, survey.mark, moduleNameOf)
  const declaring = new Set(reexports.filter((reexport) => phrases.get(reexport)?.[0]?.isModule))
  return { ...layOut(context, survey, phrases), reexports, declaring }
}

/** Whether a draft means what its original does. If not, it adds to the limits for the next round. */
function verify(before: Context, after: Context, draft: Draft, limits: Limits): boolean {
  const { file, reexports, reexportsAt } = draft
  function reject(culprits: readonly Reexport[], reason: string, mayRetry = true): false {
    const declared = culprits.filter((each) => mayRetry && draft.declaring.has(each))
    for (const each of declared) limits.undeclared.add(each)
    if (declared.length === 0) for (const each of culprits) limits.left.set(each, reason)
    return false
  }

  const [old, current] = [expandFile(before, file), expandFile(after, file)]
  const known = new Set(old?.names.bound.map(({ local }) => local))
  const wasReported = new Set(old?.diagnostics.map(({ message }) => message))
  const faults = [
    ...diagnoseFile(after, file).filter(
      ({ span, message }) => span.source.file === file && !wasReported.has(message),
    ),
    ...(current?.names.bound ?? [])
      .filter(({ local }) => !known.has(local))
      .map(({ local, item }) => ({
        span: item.declaration.span,
        message: `it would change what ${quote(local)} means in this file`,
      })),
  ]
  if (faults.length === 0 && current) {
    // A fault in another draft hides what this one means, and is settled first.
    if (current.diagnostics.some(isError))
      return reject(reexports, 'a module that it reads has an error', false)
    const textOf = (expansion: Expansion | undefined): string =>
      expansion ? rewriteText(expansion).toString() : draft.before
    const [was, is] = [old, current].map((each) => summarizeModule(before, { file, text: textOf(each) }))
    if (was === is) return true
  }
  const located = faults.filter(({ span }) => reexportsAt(span.start).length > 0)
  for (const { span, message } of located) reject(reexportsAt(span.start), message)
  const reason = faults[0]?.message ?? 'a declaration would not load or export the same'
  return located.length === 0 && reject(reexports, reason)
}

/** What plain code loads, in order, and what it exports. Equal for two texts that mean the same. */
function summarizeModule(context: Context, source: Source): string | undefined {
  const program = parseModule(source, ignore)?.program
  if (!program) return undefined
  const { imports, exports: exported, stars, locals } = outlineOf(source, program)
  const keyOf = (module: SpecifierRef): string => findFile(context, module) ?? module.specifier
  const isType = (target: Target): boolean => isErasedType(context, source, target)
  const loads = imports.flatMap(({ module, kind, isTypeOnly, names }) => {
    const isDropped =
      isTypeOnly ||
      (names.length > 0 && names.every((each) => each.isTypeOnly || isType(targetIn(module, each.name))))
    return kind === 'static' && !isDropped ? keyOf(module) : []
  })
  const names = [...exported.values()].map(({ name, target, isTypeOnly }) => {
    const meant =
      target.kind === 'local'
        ? [target.name, locals.has(target.name)]
        : [keyOf(target.module), 'name' in target ? target.name : '*']
    return JSON.stringify([name, meant, isTypeOnly || isType(target)])
  })
  const globs = new Set(stars.map(({ module, isTypeOnly }) => `${isTypeOnly} ${keyOf(module)}`))
  return JSON.stringify([[...new Set(loads)], names.sort(), [...globs].sort()])
}
