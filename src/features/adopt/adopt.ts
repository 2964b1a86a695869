import type * as t from '@babel/types'
import { type Diagnostic, isError } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import { rewriteText } from '../../emit/rewrite'
import { moduleAt } from '../types/text'
import { spanOf } from '../../outline/ast'
import type { Context } from '../../project/context'
import { isScript, isTypesOnly } from '../../project/file-names'
import { foldersToSearch } from '../../project/find-module'
import { readOutline } from '../../outline/outline'
import { parseModule } from '../../outline/parse-module'
import { isRelative } from '../../project/resolve-specifier'
import { specifierWriterFor } from '../../project/write-specifier'
import { moduleNameFor } from '../../project/module-name'
import type { Crate } from '../../modules/crate'
import { type Layout, layOut, quoteMarkOf } from './layout'
import { meaningOf } from './meaning'
import { type Claim, type Obstacle, settleClaims } from './ownership'
import { type Reexport, type Survey, surveyFile, withWholePairs } from './reexports'
import { spell } from './spell'

export interface Rewrite {
  readonly file: string
  readonly before: string
  readonly after: string
}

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
export function planAdoption(
  crate: Crate,
  files: readonly string[],
  importers: readonly string[],
  mayNarrow: boolean,
): AdoptionPlan {
  const { context } = crate.project
  const diagnostics: Diagnostic[] = []
  const surveys = files.flatMap((file) => {
    const { source, imports, diagnostics: faults } = readOutline(context, file)
    const errors = (expandModule(context, file)?.diagnostics ?? faults).filter(isError)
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
    const { owners, obstacles } = settleClaims(crate, claims, importers)
    const drafts = [...wanted]
      .filter(([, reexports]) => reexports.length > 0)
      .map(([survey, reexports]) => draft(context, survey, reexports, owners))
    const after = withTexts(
      context,
      new Map(drafts.map(({ survey, layout }) => [survey.source.file, layout.text])),
    )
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
const loads = ({ parts }: Reexport): boolean => parts.length === 0 || parts.some(({ isType }) => !isType)

function claimsOf(
  context: Context,
  barrel: string,
  reexports: readonly Reexport[],
  { undeclared }: Limits,
): Claim[] {
  const specifierOf = specifierWriterFor({ ...context, caller: { name: '@babel/cli' } }, barrel)
  const claims = new Map<string, Claim | undefined>()
  for (const reexport of reexports.filter(loads)) {
    const { file, specifier, parts } = reexport
    if (!file || claims.has(file)) continue
    // Where an extension is written, the host may well need it.
    const keepsExtension = !isScript(specifier) || isScript(specifierOf(moduleAt(file)).text)
    const isPublic =
      parts.find(({ name, isType }) => (name === '*' || name === 'default') && !isType)?.name === '*'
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
      ? moduleNameFor(context, foldersToSearch(context.disk, barrel), reexport.file)
      : undefined
  const phrases = spell(reexports, { mark: quoteMarkOf(survey), moduleNameOf })
  const declaring = new Set(reexports.filter((reexport) => phrases.get(reexport)?.[0]?.isModule))
  return { survey, reexports, declaring, layout: layOut(survey, readOutline(context, barrel), phrases) }
}

/** The project as it would be with these texts. */
function withTexts(context: Context, texts: ReadonlyMap<string, string>): Context {
  const { disk } = context
  return { ...context, disk: { ...disk, read: (file) => texts.get(file) ?? disk.read(file) } }
}

function verify(
  before: Context,
  after: Context,
  { survey, reexports, declaring, layout }: Draft,
  limits: Limits,
): boolean {
  const { file } = survey.source
  const [old, current] = [expandModule(before, file), expandModule(after, file)]
  const known = new Set(old?.names.bound.map(({ local }) => local))
  const wasReported = new Set(old?.diagnostics.map(({ message }) => message))
  const faults = [
    ...(current ?? readOutline(after, file)).diagnostics.filter(
      ({ span, message }) => span.source.file === file && !wasReported.has(message),
    ),
    ...(current?.names.bound ?? [])
      .filter(({ local }) => !known.has(local))
      .map(({ local, entry }) => ({
        span: entry.declaration.span,
        message: `it would change what ${quote(local)} means in this file`,
      })),
  ]
  if (faults.length === 0 && current) {
    // A fault in another draft hides what this one means, and is settled first.
    if (current.diagnostics.some(isError))
      return reject(reexports, 'a module that it reads has an error', new Set(), limits)
    const original = old ? rewriteText(old).toString() : survey.source.text
    if (
      meaningOf(before, { file, text: original }) ===
      meaningOf(before, { file, text: rewriteText(current).toString() })
    )
      return true
  }
  const located = faults.filter(({ span }) => layout.reexportsAt(span.start).length > 0)
  for (const { span, message } of located) reject(layout.reexportsAt(span.start), message, declaring, limits)
  return (
    located.length === 0 &&
    reject(
      reexports,
      faults[0]?.message ?? 'a declaration would not load or export the same',
      declaring,
      limits,
    )
  )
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
