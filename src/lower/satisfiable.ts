import type { Atom, Predicate } from './predicate'

/** The search is exponential, so past this many guesses a predicate is taken to be possible. */
const MOST_GUESSES = 1000

const TEST_KEY = 'test'

/** Whether some build could make the predicate hold. Its atoms are taken to be independent. */
export const canHold = (predicate: Predicate): boolean => search(predicate, new Map())

export const canHoldOutsideTests = (predicate: Predicate): boolean =>
  search(predicate, new Map([[TEST_KEY, false]]))

export const canFail = (predicate: Predicate): boolean => canHold({ kind: 'not', operand: predicate })

function search(predicate: Predicate, assumed: Map<string, boolean>): boolean {
  let guesses = 0

  function explore(): boolean {
    const result = evaluate(predicate, assumed)
    if (typeof result === 'boolean') return result
    const isPossible =
      ++guesses > MOST_GUESSES || [true, false].some((guess) => assumed.set(result, guess) && explore())
    assumed.delete(result)
    return isPossible
  }
  return explore()
}

/** Gives the verdict, or the key of an atom on which it still depends. */
function evaluate(predicate: Predicate, assumed: ReadonlyMap<string, boolean>): boolean | string {
  if ('name' in predicate) return assumed.get(keyOf(predicate)) ?? keyOf(predicate)
  if (predicate.kind === 'not') {
    const result = evaluate(predicate.operand, assumed)
    return typeof result === 'boolean' ? !result : result
  }
  const deciding = predicate.kind === 'any'
  const results = operandsOf(predicate).map((operand) => evaluate(operand, assumed))
  return results.includes(deciding)
    ? deciding
    : (results.find((result) => typeof result === 'string') ?? !deciding)
}

/** Each attribute nests the earlier ones one level deeper, which is undone here without recursion. */
function operandsOf({ kind, operands }: Extract<Predicate, { operands: unknown }>): Predicate[] {
  const flat: Predicate[] = []
  const pending = [...operands]
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === kind) for (const operand of next.operands) pending.push(operand)
    else flat.push(next)
  }
  return flat
}

function keyOf({ kind, name, value }: Atom): string {
  const isTest =
    kind === 'setting' && (name === 'test' ? value === undefined : name === 'env' && value === 'test')
  return isTest ? TEST_KEY : JSON.stringify([kind, name, value])
}
