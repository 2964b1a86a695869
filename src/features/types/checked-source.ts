import { exportName } from '../../emit/text-style'
import { compareCodePoints } from '../../support/text'

import type { TypingsFile } from './typings-file'

// TypeScript reports errors in an augmentation that it honours all the same, so its lines cannot be checked. What they
// rest on is checked by a witness, which fails once the types are stale:
//
//   import type { fmt as _1 } from './money.js'
//   declare module './index.js' {
//     // @ts-ignore
//     export { fmt } from './money.js'
//   }

/** Puts the directive above each line of code, below the line's own comment. */
export const unchecked = (code: string): string =>
  code
    .replace(/^( *)(?=[^\s/*}])/gm, '$1// @ts-ignore\n$1')
    .replace(/^( *)(?=\} from)/gm, '$1  // @ts-ignore\n$1')

export function printWitnesses(typings: TypingsFile): string[] {
  let count = 0
  const nextName = (): string => typings.uniqueName(`_${++count}`)
  return [...typings.modules]
    .sort(([left], [right]) => compareCodePoints(left, right))
    .flatMap(([from, { isChecked, names }]) =>
      isChecked && names.size > 0
        ? [...names].map((name) => `import type { ${exportName(name)} as ${nextName()} } from ${from}`)
        : (isChecked ? String : unchecked)(`import type {} from ${from}`),
    )
}

/** A statement of a sidecar is its own witness, unless TypeScript cannot read its module or may forbid its syntax. */
export function guardStatement(typings: TypingsFile, statement: string): string {
  const from = /(?:from |import\()('.*')(\)>)?$/.exec(statement)?.[1]
  const isChecked = from !== undefined && typings.modules.get(from)?.isChecked
  return isChecked || /^export (type )?\{[^']*\}$/.test(statement) ? statement : unchecked(statement)
}
