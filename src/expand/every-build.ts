import type { Declaration } from './declaration'
import { canFail, canHold, canHoldOutsideTests } from './satisfiable'

/** Switches on whatever some build could, as optional unless every build does. What only tests have comes last. */
export function inEveryBuild<Origin>(origins: ReadonlyMap<Declaration, Origin>): Map<Declaration, Origin> {
  const opened = [...origins].map(([declaration, origin]) => {
    const { predicate } = declaration.attributes
    const attributes = {
      ...declaration.attributes,
      isEnabled: canHold(predicate),
      isOptional: canFail(predicate),
    }
    return {
      declaration: { ...declaration, attributes },
      origin,
      rank: canHoldOutsideTests(predicate) ? 0 : 1,
    }
  })
  opened.sort((left, right) => left.rank - right.rank)
  return new Map(opened.map(({ declaration, origin }) => [declaration, origin]))
}
