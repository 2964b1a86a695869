import { error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, listOf, quote } from '../diagnostics/wording'
import { printMeta } from '../syntax/print'
import type { Meta, Name } from '../syntax/tree'
import type { Judge } from './configuration'
import { readOnlyPredicate, readPredicate } from './predicate'

export type LintLevel = 'allow' | 'expect' | 'warn' | 'deny' | 'forbid'

export interface LintSetting {
  readonly level: LintLevel
  readonly lint: Name
}

export interface Attributes {
  readonly isEnabled: boolean
  /** Every `cfg(…)` that applies, as text. */
  readonly condition?: string
  readonly path?: Name
  readonly lazy?: Span
  readonly eager?: Span
  readonly doc?: string
  readonly isHidden?: boolean
  /** The reason, which may be empty. */
  readonly deprecated?: string
  /** One list for each enclosing level, outermost first, so that members share their group's. */
  readonly lints: readonly (readonly LintSetting[])[]
}

type Draft = { -readonly [Key in keyof Attributes]: Attributes[Key] } & { ownLints: LintSetting[] }

export const NO_ATTRIBUTES: Attributes = { isEnabled: true, lints: [] }

const LINT_LEVELS: readonly LintLevel[] = ['allow', 'expect', 'warn', 'deny', 'forbid']
const USAGES = new Map([
  ['cfg', '`cfg(test)`'],
  ['cfg_attr', '`cfg_attr(test, path = "./fake.js")`'],
  ['path', '`path = "./file.js"`'],
  ['lazy', '`lazy`'],
  ['eager', '`eager`'],
  ['doc', '`doc = "…"` or `doc(hidden)`'],
  ['deprecated', '`deprecated` or `deprecated = "…"`'],
  ...LINT_LEVELS.map((level): [string, string] => [level, `\`${level}(lint_name)\``]),
])

/** Adds the attributes written on a group or a member to those that it inherits. */
export function applyAttributes(
  inherited: Attributes,
  metas: readonly Meta[],
  judge: Judge,
  report: Report,
): Attributes {
  if (metas.length === 0) return inherited
  const draft: Draft = { ...inherited, ownLints: [] }
  for (const meta of metas) apply(draft, meta, judge, report)
  const { ownLints, ...attributes } = draft
  return { ...attributes, lints: [...inherited.lints, ownLints] }
}

function apply(draft: Draft, meta: Meta, judge: Judge, report: Report): void {
  const name = meta.name.text
  const level = LINT_LEVELS.find((each) => each === name)
  if (meta.kind === 'list' && name === 'cfg') {
    if (!judge(readOnlyPredicate(name, meta.items, meta.span, report))) draft.isEnabled = false
    draft.condition = draft.condition ? `${draft.condition} ${printMeta(meta)}` : printMeta(meta)
  } else if (meta.kind === 'list' && name === 'cfg_attr' && meta.items[0]) {
    // Attributes that do not apply are still checked, on a draft that is thrown away.
    const target = judge(readPredicate(meta.items[0], report)) ? draft : { ...NO_ATTRIBUTES, ownLints: [] }
    for (const item of meta.items.slice(1)) apply(target, item, judge, report)
  } else if (meta.kind === 'pair' && name === 'path') {
    draft.path ??= meta.value // The first one wins, as in Rust.
  } else if (meta.kind === 'word' && (name === 'lazy' || name === 'eager')) {
    draft[name] = meta.span
  } else if (meta.kind === 'pair' && name === 'doc') {
    const line = meta.value.text.replace(/^ /, '')
    draft.doc = draft.doc === undefined ? line : `${draft.doc}\n${line}`
  } else if (name === 'doc' && printMeta(meta) === 'doc(hidden)') {
    draft.isHidden = true
  } else if (meta.kind !== 'list' && name === 'deprecated') {
    draft.deprecated = meta.kind === 'pair' ? meta.value.text : ''
  } else if (meta.kind === 'list' && level) {
    for (const item of meta.items) draft.ownLints.push({ level, lint: item.name })
  } else {
    refuse(meta, report)
  }
}

function refuse({ name, kind, span }: Meta, report: Report): void {
  const usage = USAGES.get(name.text)
  if (usage) {
    report(
      error('invalid-attribute', `malformed attribute ${quote(name.text)}`, span, {
        help: `write it as in ${usage}`,
      }),
    )
    return
  }
  const otherwise = kind === 'word' ? 'if it is the next module, put a `,` before it; ' : ''
  const help = (): string =>
    didYouMean(name.text, USAGES.keys()) ??
    `${otherwise}a condition goes inside \`cfg(…)\`; the attributes are ${listOf(USAGES.keys(), 'and')}`
  report(error('invalid-attribute', `unknown attribute ${quote(name.text)}`, name.span, { help }))
}
