import type { Declaration } from './declaration'
import { canFail, canHold, canHoldOutsideTests } from './satisfiable'

/** Switches on whatever some build could, as optional unless every build does. What only tests have comes last. */
export function inEveryBuild(declarations: readonly Declaration[]): Declaration[] {
  const opened = declarations.map((declaration) => {
    const { predicate } = declaration.attributes
    const attributes = {
      ...declaration.attributes,
      isEnabled: canHold(predicate),
      isOptional: canFail(predicate),
    }
    return { declaration: { ...declaration, attributes }, rank: canHoldOutsideTests(predicate) ? 0 : 1 }
  })
  return opened.sort((left, right) => left.rank - right.rank).map(({ declaration }) => declaration)
}
