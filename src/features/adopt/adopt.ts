import type * as t from '@babel/types'
import { type Diagnostic, isError } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile, type Expansion } from '../../emit/expansion'
import { type Rewrite, rewriteText } from '../../emit/rewrite'
import type { Crate } from '../../modules'
import { parseModule, readOutline, spanOf } from '../../outline'
import {
  type Context,
  findModuleName,
  foldersToSearch,
  isRelative,
  isScript,
  isTypesOnly,
  moduleAt,
  specifierWriterFor,
  withBuild,
  withUnsaved,
} from '../../project'
import { type Layout, layOut, quoteMarkOf } from './layout'
import { summarizeModule } from './meaning'
import { type Claim, type Obstacle, settleClaims } from './ownership'
import { type Reexport, type Survey, surveyFile, withWholePairs } from './reexports'
import { spell } from './spell'

export interface AdoptionPlan {
  readonly rewrites: readonly Rewrite[]
  readonly converted: number
  readonly declared: number
  /** Re-exports that stay as they are. */
  readonly left: readonly { readonly span: Span; readonly reason: string }[]
  readonly obstacles: readonly Obstacle[]
  readonly diagnostics: readonly Diagnostic[]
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
    const mayReexport =
      errors.length === 0 &&
      imports.length > 0 &&
      !isTypesOnly(file) &&
      /\bexport\s*(type\s*)?[*{/]/.test(source.text)
    const ast = mayReexport ? parseModule(source, (fault) => diagnostics.push(fault)) : undefined
    return ast ? surveyFile(context, source, ast) : []
  })

  const limits: Limits = { undeclared: new Set(), left: new Map() }
  for (;;) {
    const wanted = new Map(
      surveys.map((survey) => [
        survey,
        withWholePairs(survey.reexports, (each) => !limits.left.has(each), survey.stayingPartners),
      ]),
    )
    const claims = [...wanted]
      .flatMap(([{ source }, reexports]) => claimsOf(context, source.file, reexports, limits))
      .filter(({ isPublic }) => mayNarrow || isPublic)
    const { owners, obstacles } = settleClaims(crate, claims)
    const drafts = [...wanted]
      .filter(([, reexports]) => reexports.length > 0)
      .map(([survey, reexports]) => draft(context, survey, reexports, owners))
    const texts = drafts.map(({ survey, layout }) => ({ file: survey.source.file, text: layout.text }))
    const after = withUnsaved(context, texts)
    if (drafts.map((each) => verify(context, after, each, limits)).includes(false)) continue

    const left = surveys.flatMap((survey) => {
      const staying = survey.reexports.filter((each) => !wanted.get(survey)?.includes(each))
      const reasons = [
        ...survey.unfit,
        ...staying.map((each): [t.Node, string] => [
          each.node,
          limits.left.get(each) ?? 'its `export` also lists a name that stays',
        ]),
      ]
      return reasons
        .map(([node, reason]) => ({ span: spanOf(survey.source, node), reason }))
        .sort((one, other) => one.span.start - other.span.start)
    })
    return {
      rewrites: drafts.map(({ survey: { source }, layout }) => ({
        file: source.file,
        before: source.text,
        after: layout.text,
      })),
      converted: drafts.reduce((sum, { reexports }) => sum + reexports.length, 0),
      declared: drafts.reduce((sum, { declaring }) => sum + declaring.size, 0),
      left,
      obstacles,
      diagnostics,
    }
  }
}

/** A `mod` loads its module, so only a re-export that does so too may become one. */
const loads = ({ parts }: Reexport): boolean =>
  parts.length === 0 || parts.some(({ isTypeOnly }) => !isTypeOnly)

function claimsOf(
  context: Context,
  barrel: string,
  reexports: readonly Reexport[],
  { undeclared }: Limits,
): Claim[] {
  const specifierOf = specifierWriterFor(withBuild(context, { caller: { name: '@babel/cli' } }), barrel)
  const claims = new Map<string, Claim | undefined>()
  for (const reexport of reexports.filter(loads)) {
    const { file, specifier, parts } = reexport
    if (!file || claims.has(file)) continue
    // Where an extension is written, the host may well need it.
    const keepsExtension = !isScript(specifier) || isScript(specifierOf(moduleAt(file)).text)
    const isPublic =
      parts.find(({ name, isTypeOnly }) => (name === '*' || name === 'default') && !isTypeOnly)?.name === '*'
    claims.set(
      file,
      isRelative(specifier) && keepsExtension && !undeclared.has(reexport)
        ? { barrel, file, isPublic }
        : undefined,
    )
  }
  return [...claims.values()].flatMap((claim) => claim ?? [])
}

interface Draft {
  readonly survey: Survey
  readonly reexports: readonly Reexport[]
  readonly declaring: ReadonlySet<Reexport>
  readonly layout: Layout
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
  const phrases = spell(reexports, { mark: quoteMarkOf(survey), moduleNameOf })
  const declaring = new Set(reexports.filter((reexport) => phrases.get(reexport)?.[0]?.isModule))
  return { survey, reexports, declaring, layout: layOut(survey, readOutline(context, barrel), phrases) }
}

function verify(
  before: Context,
  after: Context,
  { survey, reexports, declaring, layout }: Draft,
  limits: Limits,
): boolean {
  const { file } = survey.source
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
      return reject(reexports, 'a module that it reads has an error', new Set(), limits)
    const textOf = (expansion: Expansion | undefined): string =>
      expansion ? rewriteText(expansion).toString() : survey.source.text
    const [was, is] = [old, current].map((each) => summarizeModule(before, { file, text: textOf(each) }))
    if (was === is) return true
  }
  const located = faults.filter(({ span }) => layout.reexportsAt(span.start).length > 0)
  for (const { span, message } of located) reject(layout.reexportsAt(span.start), message, declaring, limits)
  const reason = faults[0]?.message ?? 'a declaration would not load or export the same'
  return located.length === 0 && reject(reexports, reason, declaring, limits)
}

function reject(
  reexports: readonly Reexport[],
  reason: string,
  declaring: ReadonlySet<Reexport>,
  limits: Limits,
): false {
  const declared = reexports.filter((each) => declaring.has(each))
  for (const each of declared) limits.undeclared.add(each)
  if (declared.length === 0) for (const each of reexports) limits.left.set(each, reason)
  return false
}
