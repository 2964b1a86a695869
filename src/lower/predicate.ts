import { error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, quote } from '../diagnostics/wording'
import { loadSemver } from '../support/libraries'
import type { Meta } from '../syntax/tree'

/** A question that only the build can answer: `test`, `feature = "x"` or `dependency(react = ">=18")`. */
export interface Atom {
  readonly kind: 'setting' | 'dependency'
  readonly name: string
  readonly value?: string
  readonly span: Span
}

export type Predicate =
  | Atom
  | { readonly kind: 'all' | 'any'; readonly operands: readonly Predicate[] }
  | { readonly kind: 'not'; readonly operand: Predicate }

export const ALWAYS: Predicate = { kind: 'all', operands: [] }
export const NEVER: Predicate = { kind: 'any', operands: [] }

export const both = (left: Predicate, right: Predicate): Predicate =>
  left === ALWAYS ? right : { kind: 'all', operands: [left, right] }

const OPERATORS = ['all', 'any', 'not', 'dependency']
const EXAMPLE_VALUES = new Map([
  ['feature', 'name'],
  ['env', 'staging'],
  ['target_os', 'linux'],
  ['target_family', 'unix'],
  ['target_arch', 'x86_64'],
])

/** Reads the one predicate that `owner` takes. A faulty one is reported and never holds. */
export function readOnlyPredicate(
  owner: string,
  items: readonly Meta[],
  span: Span,
  report: Report,
): Predicate {
  const [first, second] = items
  if (first && !second) return readPredicate(first, report)
  const message = `${quote(owner)} takes exactly one predicate, found ${items.length}`
  const help = second
    ? 'join them with `all(…)` or `any(…)`'
    : 'give it one, such as `test` or `feature = "x"`'
  report(error('invalid-attribute', message, second?.span ?? span, { help }))
  return NEVER
}

export function readPredicate(meta: Meta, report: Report): Predicate {
  const { span } = meta
  const name = meta.name.text
  const refuse = (message: string, help: string, at = span): Predicate => {
    report(error('invalid-attribute', message, at, { help }))
    return NEVER
  }
  if (meta.kind === 'pair') return { kind: 'setting', name, value: meta.value.text, span }
  if (meta.kind === 'word') {
    if (name === 'true' || name === 'false') return name === 'true' ? ALWAYS : NEVER
    const example = EXAMPLE_VALUES.get(name)
    if (example) return refuse(`${quote(name)} needs a value`, `write it as in \`${name} = "${example}"\``)
    return { kind: 'setting', name, span }
  }
  if (name === 'all' || name === 'any')
    return { kind: name, operands: meta.items.map((item) => readPredicate(item, report)) }
  if (name === 'not') return { kind: 'not', operand: readOnlyPredicate(name, meta.items, span, report) }
  if (name !== 'dependency') {
    const help = didYouMean(name, OPERATORS) ?? `a value is tested with \`=\`, as in \`${name} = "x"\``
    return refuse(
      `expected \`all\`, \`any\`, \`not\` or \`dependency\` before \`(\`, found ${quote(name)}`,
      help,
    )
  }
  const [item, extra] = meta.items
  if (!item || extra || item.kind === 'list') {
    return refuse(
      '`dependency` takes exactly one package',
      'write `dependency(react = ">=18")` or `dependency("@scope/pkg")`',
    )
  }
  if (item.kind === 'word') return { kind: 'dependency', name: item.name.text, span }
  if (loadSemver().validRange(item.value.text) === null) {
    const help = 'write a range as in package.json: ">=18", "^1.2"'
    refuse(`${quote(item.value.text)} is not an npm version range`, help, item.value.span)
  }
  return { kind: 'dependency', name: item.name.text, value: item.value.text, span }
}

/**
 * Gives the verdict, or else what `test` gave for an atom that it left open and on which the verdict depends. It asks
 * about every atom, with no short cut, so that a misspelt name is noticed in every build.
 */
export function evaluate<Open = never>(
  predicate: Predicate,
  test: (atom: Atom) => boolean | Open,
): boolean | Open {
  if ('name' in predicate) return test(predicate)
  if (predicate.kind === 'not') {
    const result = evaluate(predicate.operand, test)
    return typeof result === 'boolean' ? !result : result
  }
  const deciding = predicate.kind === 'any'
  const results = operandsOf(predicate).map((operand) => evaluate(operand, test))
  if (results.includes(deciding)) return deciding
  return results.findLast((result) => typeof result !== 'boolean') ?? !deciding
}

/** Each attribute nests the earlier ones one level deeper, which is undone here without recursion. */
function operandsOf({ kind, operands }: Extract<Predicate, { operands: unknown }>): Predicate[] {
  const flat: Predicate[] = []
  const pending = [...operands]
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === kind) for (const operand of next.operands) pending.push(operand)
    else flat.push(next)
  }
  return flat.reverse()
}
