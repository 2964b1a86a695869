import { getOrCreate } from '../support/memoize'
import type { Body, Use } from './declarations'
import type { Context } from '../project/context'
import type { Module, Space, Target } from './model'
import { collectOffers, globsIn, namedOffersOf, type Offer, type Offers } from './offers'
import { spaceOf } from './space'

/** What a name means. */
export interface Meaning {
  readonly target: Target
  readonly isTypeOnly: boolean
  /** What other globs give under the same name. */
  readonly rivals?: readonly Target[]
}

/** What a lookup needs of the resolver, which in turn needs lookups. */
export interface Lookup {
  readonly context: Context
  /** The one whose path is being followed. */
  readonly use: Use
  /** `undefined` for a path that fails, or that is being followed further up. */
  resolve(use: Use): (Meaning & { readonly module: Module }) | undefined
  remember<Value>(kind: string, key: unknown, compute: () => Value): Value
}

export const offersOf = (lookup: Lookup, space: Space): Offers =>
  lookup.remember('offers', space, () =>
    collectOffers(lookup.context, space, (use) => lookup.resolve(use)?.module),
  )

/** An export of a module, one step nearer to its source. Globs are followed only if it has none of that name. */
export function exportOf(lookup: Lookup, module: Module, name: string): Meaning | undefined {
  const space = spaceOf(lookup.context, module)
  if (!space) return undefined
  const offers = namedOffersOf(lookup.context, space).get(name) ?? offersOf(lookup, space).byName.get(name)
  return meaningOfOffers(lookup, name, offers ?? [])
}

/** Whether a module may have members that cannot be read. */
export function isOpen(lookup: Lookup, module: Module): boolean {
  const space = spaceOf(lookup.context, module)
  // A query, as in `./a?worker`, has the bundler make another module of the file.
  return (
    !space || (module.kind === 'imported' && module.specifier.includes('?')) || offersOf(lookup, space).isOpen
  )
}

/** A name that a body declares outright. The file's own declarations come first. */
export function nameIn(lookup: Lookup, body: Body, written: string): Meaning | undefined {
  const { locals, exports: exported } = body.outline
  const name = listedAs(body, written) ?? written
  const isOwn = !body.parent && listedAs(body, written) === undefined
  const local = isOwn ? (locals.get(name) ?? exported.get(name)) : undefined
  if (local) return withKindOfSource(lookup, local)
  const uses = (body.usesByName.get(name) ?? []).filter((use) => use !== lookup.use)
  const used = meaningOfOffers(
    lookup,
    name,
    uses.map((link) => ({ link })),
  )
  const entry = body.moduleByName.get(name)
  if (used || !entry?.binding) return used
  const member =
    entry.glob && entry.binding.target.kind === 'namespace' && exportOf(lookup, entry.module, name)
  return member ? { ...member, target: { kind: 'member', module: entry.module, name } } : entry.binding
}

export function nameInGlobs(lookup: Lookup, body: Body, written: string): Meaning | undefined {
  const name = listedAs(body, written) ?? written
  const meanings = (globsByName(lookup, body).get(name) ?? []).flatMap((module): Meaning[] => {
    const meaning = exportOf(lookup, module, name)
    return meaning ? [{ target: { kind: 'member', module, name }, isTypeOnly: meaning.isTypeOnly }] : []
  })
  const values = meanings.filter(({ isTypeOnly }) => !isTypeOnly)
  const [first, ...rest] = values.length > 0 ? values : meanings
  return first && { ...first, rivals: rest.map(({ target }) => target) }
}

/** The modules whose globs give each name to a body. */
export function globsByName(lookup: Lookup, body: Body): ReadonlyMap<string, readonly Module[]> {
  return lookup.remember('globs', body, () => {
    const byName = new Map<string, Module[]>()
    for (const module of globsIn(body, (use) => lookup.resolve(use)?.module, false)) {
      const space = spaceOf(lookup.context, module)
      for (const name of space ? offersOf(lookup, space).byName.keys() : [])
        if (name !== 'default') getOrCreate(byName, name, () => []).push(module)
    }
    return byName
  })
}

/** The name that the `const` form lists for a variable. */
function listedAs({ parent, outline }: Body, variable: string): string | undefined {
  for (const { listed } of parent ? [] : outline.macro.templates) {
    const found = listed.find(({ local }) => local === variable)
    if (found) return found.name
  }
}

/** TypeScript lets a plain `import` take a type, which must not be exported as a value. */
function withKindOfSource(lookup: Lookup, { target, isTypeOnly }: Meaning): Meaning {
  const source = target.kind === 'member' ? exportOf(lookup, target.module, target.name) : undefined
  return { target, isTypeOnly: isTypeOnly || source?.isTypeOnly === true }
}

/** The nearest offer that is a value, else the nearest type. */
function meaningOfOffers(lookup: Lookup, name: string, offers: readonly Offer[]): Meaning | undefined {
  let type: Meaning | undefined
  for (const { link, gate, isTypeOnly } of offers) {
    const meaning = 'target' in link ? link : lookup.resolve(link)
    if (!meaning) continue
    const target: Target = gate ? { kind: 'member', module: gate, name } : meaning.target
    if (!isTypeOnly && !meaning.isTypeOnly) return { target, isTypeOnly: false }
    type ??= { target, isTypeOnly: true }
  }
  return type
}
