import { type Report, warning } from '../diagnostics/diagnostic'
import { type Source, type Span, textOf } from '../diagnostics/source'
import { didYouMean, quote } from '../diagnostics/wording'
import type { Atom } from '../lower/predicate'
import type { Context } from './context'
import { optionsFor } from './options'

/** The plain name comes last, so it wins. */
export const VARIABLE_PREFIXES = ['REACT_APP_', '']

const isList = (value: unknown): value is readonly string[] => Array.isArray(value)

/** Tells which features are on for the files of a folder. Beside a table it warns of each name that looks mistyped. */
export function featureTestFor(context: Context, folder: string, report: Report): (atom: Atom) => boolean {
  const { env, build } = context
  const { options, spanOfFeature } = optionsFor(context, folder)
  const { features = [] } = options
  const { features: flagged = [], hasAllFeatures = false, dropsDefaultFeatures } = build.overrides ?? {}
  const variables = VARIABLE_PREFIXES.map((prefix): Source => {
    const file = `${prefix}MODDEF_FEATURES`
    return { file, text: env[file] ?? '' }
  })
  const named = variables.flatMap((source) =>
    Array.from(source.text.matchAll(/[^\s,]+/g), ({ 0: name, index }): Span => ({
      source,
      start: index,
      end: index + name.length,
    })),
  )
  const dropsDefault =
    dropsDefaultFeatures ||
    VARIABLE_PREFIXES.some(
      (prefix) => !['', '0', 'false'].includes(env[`${prefix}MODDEF_NO_DEFAULT_FEATURES`]?.trim() ?? ''),
    )
  const enabled = new Set([...named.map(textOf), ...flagged])
  if (isList(features)) {
    for (const name of features) if (!dropsDefault || name !== 'default') enabled.add(name)
    return ({ value = '' }) => hasAllFeatures || enabled.has(value)
  }

  const table = new Map(Object.entries(features))
  if (!dropsDefault && table.has('default')) enabled.add('default')
  // A set's iterator visits what is added on the way.
  for (const name of enabled) for (const implied of table.get(name) ?? []) enabled.add(implied)
  const known = new Set([...table].flat(2))
  function doubt(name: string, span: Span, advice: string | undefined): void {
    const message = `the table of features has no ${quote(name)}`
    if (advice) report(warning('unexpected-cfg', message, span, { help: advice }))
  }
  // A table need not list a feature that implies nothing, and a variable may be meant for another package.
  for (const name of known)
    if (!table.has(name)) doubt(name, spanOfFeature(name), didYouMean(name, table.keys()))
  for (const span of named)
    if (!known.has(textOf(span))) doubt(textOf(span), span, didYouMean(textOf(span), known))
  return ({ value: name = '', span }) => {
    if (!known.has(name) && name !== 'default')
      doubt(
        name,
        span,
        didYouMean(name, known) ?? `list it in the option \`features\`: ${JSON.stringify(name)}: []`,
      )
    return hasAllFeatures || enabled.has(name)
  }
}
