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

export interface Speller {
  readonly mark: string
  /** The name for `mod`, if this re-export is to declare its module. */
  moduleNameOf(reexport: Reexport): string | undefined
}

const KEYWORDS = ['self', 'super', 'crate', 'type', 'for', 'as', 'default']

/** The clearest items that mean what each re-export does, in the same order. */
export function spell(reexports: readonly Reexport[], speller: Speller): Map<Reexport, Phrase[]> {
  const quoted = (text: string): string => speller.mark + text.replace(/[\\"'`]/g, '\\$&') + speller.mark
  const exportedNames = new Set(
    reexports.flatMap(({ parts }) =>
      parts.filter(({ name }) => name === '*' || name === 'default').map(({ alias }) => alias),
    ),
  )
  const bindings = new Map<string | undefined, string>()
  const taken = new Set<string>()

  function declare(reexport: Reexport, name: string): { phrase: Phrase; rest: Part[] } | undefined {
    const { parts, file } = reexport
    const whole = parts.find(
      (part) =>
        (part.name === '*' || part.name === 'default') && !part.isTypeOnly && !KEYWORDS.includes(part.alias),
    )
    const natural = bindingNameOf(name, /\.[cm]?[jt]sx?$/.test(name)) ?? 'module'
    let binding = whole?.alias ?? natural
    while (!whole && (taken.has(binding) || exportedNames.has(binding) || KEYWORDS.includes(binding)))
      binding += 'ModuleRef'
    if (taken.has(binding)) return undefined
    taken.add(binding)
    bindings.set(file, binding)
    const head =
      parts.length === 0
        ? 'flat(pub) mod '
        : !whole
          ? 'mod '
          : whole.name === '*'
            ? 'pub mod '
            : 'default(pub) mod '
    const member =
      (isWord(name) && name !== 'for' && name !== 'as' ? name : quoted(name)) +
      (binding === natural ? '' : ` as ${binding}`)
    return {
      phrase: { head, members: [member], isModule: true, reexports: [reexport] },
      rest: parts.filter((part) => part !== whole),
    }
  }

  function use(reexport: Reexport, parts: readonly Part[]): Phrase[] {
    const start = (reexport.file && bindings.get(reexport.file)) ?? quoted(reexport.specifier)
    const phrase = (head: string, members: string[]): Phrase => ({
      head,
      members,
      isModule: false,
      reexports: [reexport],
    })
    if (reexport.parts.length === 0) return [phrase(`pub use ${start}::`, ['*'])]
    const [only] = parts
    if (only?.name === '*' && parts.length === 1) return [phrase('pub use ', [`${start} as ${only.alias}`])]
    const word = (name: string): string => (name === 'as' || name === 'for' ? `r#${name}` : name)
    const names = parts.map(
      ({ name, alias, isTypeOnly }) =>
        `${isTypeOnly ? 'type ' : ''}${name === '*' ? 'self' : word(name)}${name === alias ? '' : ` as ${alias}`}`,
    )
    return names.length > 0 ? [phrase(`pub use ${start}::`, names)] : []
  }

  return new Map(
    reexports.map((reexport) => {
      const name = bindings.has(reexport.file) ? undefined : speller.moduleNameOf(reexport)
      const declared = name === undefined ? undefined : declare(reexport, name)
      if (!declared) return [reexport, use(reexport, reexport.parts)]
      return [reexport, [declared.phrase, ...(reexport.parts.length > 0 ? use(reexport, declared.rest) : [])]]
    }),
  )
}
