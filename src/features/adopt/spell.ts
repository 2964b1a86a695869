import { bindingNameOf } from '../../project'
import { isWord } from '../../syntax/tokenizer'
import type { Part, Reexport } from './reexports'

/** One item of a template. `members` are `mod` entries or `use` names, which go in braces if there are several. */
export interface Phrase {
  readonly head: string
  readonly members: readonly string[]
  readonly isModule: boolean
  readonly reexports: readonly Reexport[]
}

export type Spelling = ReadonlyMap<Reexport, readonly Phrase[]>

const KEYWORDS = ['self', 'super', 'crate', 'type', 'for', 'as', 'default']

/** A `mod` can export the namespace or the default export by itself. */
export const takesWholeModule = ({ name, isTypeOnly }: Part): boolean => isWhole(name) && !isTypeOnly

const isWhole = (name: string): boolean => name === '*' || name === 'default'

/** The clearest items that mean what each re-export does, in order. One with a module name becomes a `mod`. */
export function spell(
  reexports: readonly Reexport[],
  mark: string,
  moduleNameOf: (reexport: Reexport) => string | undefined,
): Spelling {
  const quoted = (text: string): string => mark + text.replace(/[\\"'`]/g, '\\$&') + mark
  const wholes = reexports.flatMap(({ parts }) => parts).filter(({ name }) => isWhole(name))
  const exportedNames = new Set(wholes.map(({ alias }) => alias))
  const bindings = new Map<string | undefined, string>()
  const taken = new Set<string>()

  function declare(reexport: Reexport): Phrase[] | undefined {
    const { parts, file } = reexport
    const name = bindings.has(file) ? undefined : moduleNameOf(reexport)
    if (name === undefined) return undefined
    const whole = parts.find((part) => takesWholeModule(part) && !KEYWORDS.includes(part.alias))
    const natural = bindingNameOf(name, /\.[cm]?[jt]sx?$/.test(name)) ?? 'module'
    let binding = whole?.alias ?? natural
    while (!whole && (taken.has(binding) || exportedNames.has(binding) || KEYWORDS.includes(binding)))
      binding += 'Module'
    if (taken.has(binding)) return undefined
    taken.add(binding)
    bindings.set(file, binding)
    const exposure = whole?.name === '*' ? 'pub' : 'default(pub)'
    const head = parts.length === 0 ? 'flat(pub) mod ' : whole ? `${exposure} mod ` : 'mod '
    const member =
      (isWord(name) && name !== 'for' && name !== 'as' ? name : quoted(name)) +
      (binding === natural ? '' : ` as ${binding}`)
    const rest = parts.filter((part) => part !== whole)
    return [phraseOf(reexport, head, [member]), ...(rest.length > 0 ? use(reexport, rest) : [])]
  }

  function use(reexport: Reexport, parts: readonly Part[]): Phrase[] {
    const start = (reexport.file && bindings.get(reexport.file)) ?? quoted(reexport.specifier)
    if (parts.length === 0) return [phraseOf(reexport, `pub use ${start}::`, ['*'])]
    const [only] = parts
    if (only?.name === '*' && parts.length === 1)
      return [phraseOf(reexport, 'pub use ', [`${start} as ${only.alias}`])]
    const word = (name: string): string => (name === 'as' || name === 'for' ? `r#${name}` : name)
    const names = parts.map(
      ({ name, alias, isTypeOnly }) =>
        `${isTypeOnly ? 'type ' : ''}${name === '*' ? 'self' : word(name)}${name === alias ? '' : ` as ${alias}`}`,
    )
    return [phraseOf(reexport, `pub use ${start}::`, names)]
  }

  return new Map(reexports.map((each) => [each, declare(each) ?? use(each, each.parts)]))
}

function phraseOf(reexport: Reexport, head: string, members: readonly string[]): Phrase {
  return { head, members, isModule: head.endsWith('mod '), reexports: [reexport] }
}
