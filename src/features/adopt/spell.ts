import { findExport, isOpen, listExports } from '../../modules'
import { readOutline } from '../../outline'
import { bindingNameOf, type Context, importedBy } from '../../project'
import { groupBy } from '../../support/collections'
import { isWord } from '../../syntax/tokenizer'
import { loads, takesNamespace } from './ownership'
import { holdsComment, type Part, type Reexport, type Survey } from './reexports'

/** One entry of a template, such as `cart::{ total, type Cart } for open` under the head `flat(pub) mod`. */
export interface Phrase {
  readonly head: 'flat(pub) mod' | 'default(pub) mod' | 'pub mod' | 'pub use'
  /** As it is written, with any `as`. */
  readonly name: string
  readonly picks?: readonly string[]
  /** The comments among the picks. */
  readonly remarks?: readonly Remark[]
  readonly isOpen?: boolean
  readonly except?: readonly string[]
  /** For an entry that `*` could stand for: the module's plain name. */
  readonly module?: string
  readonly reexports: readonly Reexport[]
}

export interface Remark {
  /** That of the pick that comes next. */
  readonly index: number
  readonly text: string
  /** It ends the line of the pick before it. */
  readonly isTrailing: boolean
}

/** A re-export with no phrase is covered by another's. */
export type Spelling = Map<Reexport, Phrase | undefined>

/** What the barrel may do with a file. */
export interface Terms {
  /** The name by which the barrel declares it, if it does. */
  moduleNameOf(file: string): string | undefined
  isOpen(file: string): boolean
  /** Whether `flat` may stand for a list of all its names. */
  readonly mayShorten: boolean
}

const KEYWORDS = ['self', 'super', 'crate', 'type', 'for', 'as', 'default']

export const quoted = (text: string, mark: string): string => mark + text.replace(/[\\"'`]/g, '\\$&') + mark

export const spellName = (name: string, mark: string): string =>
  isWord(name) && name !== 'for' && name !== 'as' ? name : quoted(name, mark)

const word = (name: string): string => (name === 'as' || name === 'for' ? `r#${name}` : name)

const spellPart = ({ name, alias, isTypeOnly }: Part): string =>
  `${isTypeOnly ? 'type ' : ''}${name === '*' ? 'self' : word(name)}${name === alias ? '' : ` as ${alias}`}`

/** The shortest entry that means what each re-export does, in order. */
export function spell(
  context: Context,
  survey: Survey,
  reexports: readonly Reexport[],
  terms: Terms,
): Spelling {
  const { mark } = survey
  const spelling: Spelling = new Map(reexports.map((each) => [each, use(each, mark)]))
  const wholes = reexports
    .flatMap(({ parts }) => parts)
    .filter(({ name }) => name === '*' || name === 'default')
  const exportedNames = new Set(wholes.map(({ alias }) => alias))
  const stars = survey.reexports.filter(({ parts }) => parts.length === 0)
  const taken = new Set<string>()

  /** Whether these statements load their module, as `flat` does, and name all that it exports, as it names them. */
  function namesAll(file: string, group: readonly Reexport[]): boolean {
    const module = importedBy(survey.source.file, group[0]?.specifier ?? '')
    const parts = group.flatMap((each) => each.parts)
    if (!terms.mayShorten || isOpen(context, module) || readOutline(context, file).isCommonJs) return false
    if (holdsComment(survey, group)) return false
    const members = new Map(
      listExports(context, module).flatMap((each) => (each.name === 'default' ? [] : [[each.name, each]])),
    )
    const isPlain = ({ name, alias, isTypeOnly }: Part): boolean =>
      name === alias &&
      members.get(name)?.isTypeOnly === isTypeOnly &&
      !members.get(name)?.isAmbient &&
      // A name hides that of a star, and two stars would clash.
      !stars.some(({ specifier }) => findExport(context, importedBy(survey.source.file, specifier), name))
    return parts.length === members.size && parts.every(isPlain) && group.some(loads)
  }

  function declare(
    head: Phrase['head'],
    name: string,
    alias: string | undefined,
    covered: readonly Reexport[],
    isOpen: boolean,
  ): boolean {
    const natural = bindingNameOf(name, /\.[cm]?[jt]sx?$/.test(name)) ?? 'module'
    let binding = alias ?? natural
    while (!alias && (taken.has(binding) || exportedNames.has(binding) || KEYWORDS.includes(binding)))
      binding += 'Module'
    if (taken.has(binding) || KEYWORDS.includes(binding)) return false
    taken.add(binding)
    const isNatural = binding === natural
    const phrase = {
      head,
      name: spellName(name, mark) + (isNatural ? '' : ` as ${binding}`),
      isOpen,
      module: isNatural ? name : undefined,
      reexports: covered,
    }
    for (const each of covered)
      spelling.set(each, each === (covered.find(loads) ?? covered[0]) ? phrase : undefined)
    return true
  }

  for (const [file = '', group] of groupBy(reexports, (each) => each.file)) {
    const name = terms.moduleNameOf(file)
    if (name === undefined) continue
    const isOpen = terms.isOpen(file)
    const namespace = group.find(takesNamespace)
    const star = group.find(({ parts }) => parts.length === 0)
    const [first, second] = group
    const lone = (each: Reexport | undefined): Part | undefined =>
      each?.parts.length === 1 ? each.parts[0] : undefined
    const only = second ? undefined : lone(first)
    if (namespace) {
      if (lone(namespace)) declare('pub mod', name, lone(namespace)?.alias, [namespace], false)
    } else if (star) {
      // `check` warns of `flat` on a module that has nothing but a default.
      const members = listExports(context, importedBy(survey.source.file, star.specifier))
      if (members.length !== 1 || members[0]?.name !== 'default')
        declare('flat(pub) mod', name, undefined, [star], isOpen)
    } else if (
      only?.name === 'default' &&
      !only.isTypeOnly &&
      declare('default(pub) mod', name, only.alias, group, isOpen)
    )
      continue
    else if (namesAll(file, group)) declare('flat(pub) mod', name, undefined, group, isOpen)
    else
      for (const each of group)
        spelling.set(each, {
          head: 'flat(pub) mod',
          name: spellName(name, mark),
          picks: each.parts.map(spellPart),
          isOpen,
          reexports: [each],
        })
  }
  return spelling
}

function use(reexport: Reexport, mark: string): Phrase {
  const { specifier, parts } = reexport
  const [only] = parts
  const name = quoted(specifier, mark)
  if (only?.name === '*' && parts.length === 1)
    return { head: 'pub use', name: `${name} as ${only.alias}`, reexports: [reexport] }
  return { head: 'pub use', name, picks: only ? parts.map(spellPart) : ['*'], reexports: [reexport] }
}
