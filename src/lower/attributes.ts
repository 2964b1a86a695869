import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, listOf, quote } from '../diagnostics/wording'
import { printMeta } from '../syntax/print'
import type { Meta, Name } from '../syntax/tree'
import type { CfgEvaluator } from './configuration'
import { ALWAYS, both, type Predicate, readOnlyPredicate, readPredicate } from './predicate'

const LINT_LEVELS = ['allow', 'expect', 'warn', 'deny', 'forbid'] as const

export type LintLevel = (typeof LINT_LEVELS)[number]

/** A chain, latest first, so that members share their group's. */
export interface LintSetting {
  readonly level: LintLevel
  readonly names: readonly Name[]
  readonly earlier?: LintSetting
}

export interface Attributes {
  readonly isEnabled: boolean
  /** Where every build is looked at in one go: only some of them have this. */
  readonly isOptional?: boolean
  /** Where these attributes apply and the declaration is on. */
  readonly predicate: Predicate
  /** Every `cfg(…)` that applies, as text. */
  readonly condition?: string
  readonly path?: Name
  readonly lazy?: Span
  readonly eager?: Span
  readonly open?: Span
  /** What a pattern leaves out. */
  readonly except?: readonly Name[]
  readonly doc?: string
  readonly isHidden?: boolean
  /** The reason, which may be empty. */
  readonly deprecated?: string
  readonly lints?: LintSetting
}

const MOST_VARIANTS = 16

export const NO_ATTRIBUTES: Attributes = { isEnabled: true, predicate: ALWAYS }

const USAGES = new Map([
  ['cfg', '`cfg(test)`'],
  ['cfg_attr', '`cfg_attr(test, path = "./fake.js")`'],
  ['path', '`path = "./file.js"`'],
  ['lazy', '`lazy`'],
  ['eager', '`eager`'],
  ['open', '`open`'],
  ['except', '`except(a, "b*")`'],
  ['doc', '`doc = "…"` or `doc(hidden)`'],
  ['deprecated', '`deprecated` or `deprecated = "…"`'],
  ...LINT_LEVELS.map((level): [string, string] => [level, `\`${level}(lint_name)\``]),
])

/**
 * Adds the attributes written on a group or a member to those that it inherits. One build gives one result.
 * An evaluator that admits both sides of a `cfg_attr` gets a variant for each.
 */
export function applyAttributes(
  inherited: Attributes,
  metas: readonly Meta[],
  evaluateCfg: CfgEvaluator,
  report: Report,
): Attributes[] {
  return metas.reduce(
    (variants, meta) =>
      variants.flatMap((each) => apply(each, meta, evaluateCfg, report)).slice(0, MOST_VARIANTS),
    [inherited],
  )
}

function apply(attributes: Attributes, meta: Meta, evaluateCfg: CfgEvaluator, report: Report): Attributes[] {
  const [first, ...rest] = meta.kind === 'list' && meta.name.text === 'cfg_attr' ? meta.items : []
  if (!first) return [{ ...attributes, ...changeBy(meta, attributes, evaluateCfg, report) }]
  const guard = readPredicate(first, report)
  const opposite: Predicate = { kind: 'not', operand: guard }
  const under = (side: Predicate): Attributes => ({
    ...attributes,
    predicate: both(attributes.predicate, side),
  })
  // Attributes that do not apply are still checked.
  const applied = applyAttributes(under(guard), rest, evaluateCfg, report)
  return [...(evaluateCfg(guard) ? applied : []), ...(evaluateCfg(opposite) ? [under(opposite)] : [])]
}

function changeBy(
  meta: Meta,
  attributes: Attributes,
  evaluateCfg: CfgEvaluator,
  report: Report,
): Partial<Attributes> | undefined {
  const { condition, doc, path, except = [], lints } = attributes
  const name = meta.name.text
  const level = LINT_LEVELS.find((each) => each === name)
  if (meta.kind === 'list' && name === 'cfg') {
    const predicate = readOnlyPredicate(name, meta.items, meta.span, report)
    return {
      isEnabled: evaluateCfg(predicate) && attributes.isEnabled,
      predicate: both(attributes.predicate, predicate),
      condition: condition ? `${condition} ${printMeta(meta)}` : printMeta(meta),
    }
  }
  // The first `path` wins, as in Rust.
  if (meta.kind === 'pair' && name === 'path') return { path: path ?? meta.value }
  if (meta.kind === 'word' && ['lazy', 'eager', 'open'].includes(name)) return { [name]: meta.span }
  if (meta.kind === 'list' && name === 'except' && meta.items.every(({ kind }) => kind === 'word'))
    return { except: [...except, ...meta.items.map((item) => item.name)] }
  if (meta.kind === 'pair' && name === 'doc')
    return { doc: (doc === undefined ? '' : `${doc}\n`) + meta.value.text.replace(/^ /, '') }
  if (name === 'doc' && printMeta(meta) === 'doc(hidden)') return { isHidden: true }
  if (meta.kind !== 'list' && name === 'deprecated')
    return { deprecated: meta.kind === 'pair' ? meta.value.text : '' }
  if (meta.kind === 'list' && level)
    return { lints: { level, names: meta.items.map((item) => item.name), earlier: lints } }
  report(explainMisuse(meta))
}

function explainMisuse({ name, kind, span }: Meta): Diagnostic {
  const usage = USAGES.get(name.text)
  const advice = { help: `write it as in ${usage}` }
  if (usage) return error('invalid-attribute', `malformed attribute ${quote(name.text)}`, span, advice)
  if (name.text === 'sealed')
    return error('invalid-attribute', '`sealed` belongs to the module around it', span, {
      help: "write `#![sealed]` in that module's own template",
    })
  const otherwise = kind === 'word' ? 'if it is the next module, put a `,` before it; ' : ''
  const help = (): string =>
    didYouMean(name.text, USAGES.keys()) ??
    `${otherwise}a condition goes inside \`cfg(…)\`; the attributes are ${listOf(USAGES.keys(), 'and')}`
  return error('invalid-attribute', `unknown attribute ${quote(name.text)}`, name.span, { help })
}
