import { getOrCreate } from '../support/memoize'
import type { Body, Use } from './body'
import type { Context } from './context'
import { nearestManifest } from './manifest'
import type { Module, Space, Target } from './model'
import { collectOffers, globsIn, type Offer, type Offers } from './offers'
import { readOutline } from './outline'
import { childPlaceOf, enclosingBodyAt, type Place } from './places'
import { fileOf } from './resolve-import'
import { spaceOf, writtenIn } from './space'

/** What the last segment of a path means. */
export interface Meaning {
  readonly target: Target
  readonly isTypeOnly: boolean
  /** What other globs give under the same name. */
  readonly rivals?: readonly Target[]
}

/** What a path needs of the resolver, which in turn needs lookups. */
export interface Lookup {
  readonly context: Context
  readonly use: Use
  /** `undefined` for a path that fails, or that is being followed further up. */
  resolve(use: Use): (Meaning & { readonly module: Module }) | undefined
  /** Remembers a result, unless a loop of paths left it incomplete. */
  remember<Value>(kind: string, key: unknown, compute: () => Value): Value
}

/** Re-exports of a namespace are followed this far. */
const MOST_HOPS = 64

export const offersOf = (lookup: Lookup, space: Space): Offers =>
  lookup.remember('offers', space, () =>
    collectOffers(lookup.context, space, (use) => lookup.resolve(use)?.module),
  )

/** The last segment: the export of that name, else the child module. */
export function memberAt(
  lookup: Lookup,
  place: Place,
  name: string,
): (Meaning & { readonly isExport?: boolean }) | undefined {
  const { context, use } = lookup
  const own = enclosingBodyAt(context, use.body, place)
  const inScope = own && (nameIn(lookup, own, name) ?? nameInGlobs(lookup, own, name))
  if (inScope) return inScope
  const space = place.kind === 'folder' || own ? undefined : spaceOf(context, place)
  const offers = space && offersOf(lookup, space)
  const isForeign = !own && isInOtherPackage(lookup, place)
  const child = space && !isForeign ? writtenIn(context, space).body?.moduleByName.get(name) : undefined
  const offered = offers ? meaningOfOffers(lookup, offers.byName.get(name) ?? []) : undefined
  const member = (module: Module): Meaning & { isExport: true } => ({
    target: { kind: 'member', module, name },
    isTypeOnly: offered?.isTypeOnly ?? false,
    isExport: true,
  })
  // What a `mod` exports comes straight from its own file, which spares loading the parent.
  if (offered && place.kind !== 'folder')
    return child?.exported?.target === offered.target ? { ...offered, isExport: true } : member(place)
  const module = child?.module ?? (isForeign ? undefined : childPlaceOf(context, place, name))
  if (module && module.kind !== 'folder') return { target: { kind: 'namespace', module }, isTypeOnly: false }
  // A JavaScript module's types stand elsewhere, so a type is taken at its word.
  const isTrusted =
    !offers ||
    offers.isOpen ||
    (use.declaration.isType && typeof space === 'string' && !/\.[cm]?tsx?$/.test(space))
  return place.kind !== 'folder' && !own && isTrusted ? member(place) : undefined
}

/** An inner segment, which must be a module. */
export function moduleAt(
  lookup: Lookup,
  place: Place,
  name: string,
  hops = 0,
): { place: Place; isExport?: boolean } | undefined {
  const { context, use } = lookup
  const own = enclosingBodyAt(context, use.body, place)
  const inScope = own && (moduleIn(lookup, own, name) ?? moduleInGlobs(lookup, own, name))
  if (inScope) return { place: inScope }
  const isForeign = !own && isInOtherPackage(lookup, place)
  if (place.kind !== 'folder' && !own) {
    const space = spaceOf(context, place)
    // A layer exports its tiers' names itself, and a package may hide its files, so neither is bypassed.
    const isThroughHolder =
      isForeign ||
      (use.declaration.isLayer && place.kind !== 'inline' && use.declaration.path.at(-1)?.text === name)
    const child = space && !isThroughHolder && writtenIn(context, space).body?.moduleByName.get(name)
    if (child) return { place: child.module }
    const offers = space && offersOf(lookup, space)
    const offered = offers ? meaningOfOffers(lookup, offers.byName.get(name) ?? []) : undefined
    const module = offered && moduleBehind(lookup, offered.target, hops)
    const compiled = offered && !module ? compiledBehind(context, offered.target, name) : undefined
    const nested = (inner: Space | undefined): { place: Place; isExport: true } => ({
      place: { kind: 'nested', holder: place, name, space: inner },
      isExport: true,
    })
    if (compiled) return nested(compiled)
    if (module) return isThroughHolder ? nested(spaceOf(context, module)) : { place: module, isExport: true }
    if (!use.declaration.isLayer && isForeign && (!offers || offers.isOpen)) return nested(undefined)
  }
  const child =
    isForeign || (use.declaration.isLayer && use.declaration.path.at(-1)?.text === name)
      ? undefined
      : childPlaceOf(context, place, name)
  return child && { place: child }
}

/** A name that a body declares outright. The file's own declarations come first. */
export function nameIn(lookup: Lookup, body: Body, name: string): Meaning | undefined {
  const { locals, exports: exported, macro } = body.outline
  const isListed = macro.templates.some(({ listed }) => listed.some(({ local }) => local === name))
  const local = body.parent || isListed ? undefined : (locals.get(name) ?? exported.get(name))
  if (local) return { target: local.target, isTypeOnly: local.isTypeOnly }
  const used = meaningOfOffers(lookup, body.usesByName.get(name) ?? [])
  const entry = body.moduleByName.get(name)
  if (used || !entry?.binding) return used
  const space =
    entry.glob && entry.binding.target.kind === 'namespace'
      ? spaceOf(lookup.context, entry.module)
      : undefined
  const member = space && meaningOfOffers(lookup, offersOf(lookup, space).byName.get(name) ?? [])
  return member ? { ...member, target: { kind: 'member', module: entry.module, name } } : entry.binding
}

export function nameInGlobs(lookup: Lookup, body: Body, name: string): Meaning | undefined {
  const meanings = (globsByName(lookup, body).get(name) ?? []).flatMap(([module, offers]): Meaning[] => {
    const meaning = meaningOfOffers(lookup, offers)
    return meaning ? [{ target: { kind: 'member', module, name }, isTypeOnly: meaning.isTypeOnly }] : []
  })
  const values = meanings.filter(({ isTypeOnly }) => !isTypeOnly)
  const [first, ...rest] = values.length > 0 ? values : meanings
  return first && { ...first, rivals: rest.map(({ target }) => target) }
}

export function moduleIn(lookup: Lookup, body: Body, name: string): Module | undefined {
  const declared = body.moduleByName.get(name)?.module
  const meaning = declared ? undefined : nameIn(lookup, body, name)
  return declared ?? (meaning && moduleBehind(lookup, meaning.target, 0))
}

export function moduleInGlobs(lookup: Lookup, body: Body, name: string): Module | undefined {
  const meaning = nameInGlobs(lookup, body, name)
  return meaning && moduleBehind(lookup, meaning.target, 0)
}

export function globsByName(lookup: Lookup, body: Body): Map<string, [Module, readonly Offer[]][]> {
  return lookup.remember('globs', body, () => {
    const byName = new Map<string, [Module, readonly Offer[]][]>()
    for (const module of globsIn(body, (use) => lookup.resolve(use)?.module, false)) {
      const space = spaceOf(lookup.context, module)
      for (const [name, offers] of space ? offersOf(lookup, space).byName : [])
        if (name !== 'default') getOrCreate(byName, name, () => []).push([module, offers])
    }
    return byName
  })
}

/** The nearest offer that is a value, else the nearest type. */
function meaningOfOffers(lookup: Lookup, offers: readonly Offer[]): Meaning | undefined {
  let type: Meaning | undefined
  for (const offer of offers) {
    const meaning = 'target' in offer ? offer : lookup.resolve(offer)
    if (meaning && !meaning.isTypeOnly) return { target: meaning.target, isTypeOnly: false }
    type ??= meaning && { target: meaning.target, isTypeOnly: true }
  }
  return type
}

function moduleBehind(lookup: Lookup, target: Target, hops: number): Module | undefined {
  if (target.kind === 'local' || hops > MOST_HOPS) return undefined
  const place =
    target.kind === 'member'
      ? moduleAt(lookup, target.module, target.name, hops + 1)
      : { place: target.module, isExport: true }
  const isSame =
    place &&
    (place.isExport ||
      (target.kind === 'member' && isDeclaredNamespace(lookup.context, target.module, target.name)))
  return isSame && place.place.kind !== 'folder' ? place.place : undefined
}

function isDeclaredNamespace(context: Context, module: Module, name: string): boolean {
  const space = spaceOf(context, module)
  const body = space && writtenIn(context, space).body
  return (
    module.kind === 'inline' ||
    (body ? body.moduleByName.get(name)?.exported?.target.kind === 'namespace' : false)
  )
}

function compiledBehind(context: Context, target: Target, name: string): Space | undefined {
  const modules = target.kind === 'local' ? readOutline(context, target.file).compiledModules : undefined
  const names = target.kind === 'local' ? (modules?.get(name) ?? modules?.get(target.name)) : undefined
  return names && target.kind === 'local' ? { label: target.file, names } : undefined
}

function isInOtherPackage({ context, use }: Lookup, place: Place): boolean {
  if (place.kind !== 'imported') return place.kind === 'nested'
  const packageOf = (file: string): string | undefined =>
    nearestManifest(context.disk, context.disk.path.dirname(context.disk.realPath(file)))?.folder
  const file = fileOf(context, place)
  return file === undefined || packageOf(file) !== packageOf(use.body.outline.source.file)
}
