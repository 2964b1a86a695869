import { groupBy } from '../support/collections'
import type { Declaration } from './declaration'
import { type Atom, evaluate, type Predicate } from './predicate'

/** The search is exponential, so past this many guesses a predicate is taken to be possible. */
const MOST_GUESSES = 1000

const TEST_KEY = 'test'

/** Whether some build could make the predicate hold. Its atoms are taken to be independent. */
export const canHold = (predicate: Predicate): boolean => search(predicate, new Map())

export const canFail = (predicate: Predicate): boolean => canHold({ kind: 'not', operand: predicate })

/** Switches on whatever some build could, as optional unless every build does. What only tests have comes last. */
export function inEveryBuild(declarations: readonly Declaration[]): Declaration[] {
  const opened = declarations.map(({ attributes, ...rest }): Declaration => {
    const { predicate } = attributes
    return {
      ...rest,
      attributes: { ...attributes, isEnabled: canHold(predicate), isOptional: canFail(predicate) },
    }
  })
  const byUse = groupBy(opened, ({ attributes }) =>
    search(attributes.predicate, new Map([[TEST_KEY, false]])),
  )
  return [true, false].flatMap((isOutsideTests) => byUse.get(isOutsideTests) ?? [])
}

function search(predicate: Predicate, assumed: Map<string, boolean>): boolean {
  let guesses = 0

  function explore(): boolean {
    const result = evaluate<string>(predicate, (atom) => assumed.get(keyOf(atom)) ?? keyOf(atom))
    if (typeof result === 'boolean') return result
    const isPossible =
      ++guesses > MOST_GUESSES || [true, false].some((guess) => assumed.set(result, guess) && explore())
    assumed.delete(result)
    return isPossible
  }
  return explore()
}

function keyOf({ kind, name, value }: Atom): string {
  const isTest =
    kind === 'setting' && (name === 'test' ? value === undefined : name === 'env' && value === 'test')
  return isTest ? TEST_KEY : JSON.stringify([kind, name, value])
}
