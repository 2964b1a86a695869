import type { Body } from './declarations'
import type { Context } from '../project/context'
import { isTypeScript } from '../project/file-names'
import { exportOf, isOpen, type Lookup, type Meaning, nameIn, nameInGlobs } from './lookup'
import type { Module, Space, Target } from './model'
import { readOutline } from '../outline/outline'
import { bodyAt, childOnDisk, declarersOf, enclosingBodyAt, type Place, switchedOffIn } from './hierarchy'
import { fileOf, isRelative, isSamePackage } from '../project/resolve-specifier'
import { spaceOf } from './space'

/** Where a segment leads: on to a place, or, if it is the last, to a meaning. */
export type Reached<Value> = { readonly value: Value; readonly isExport?: boolean } | undefined

type Search<Result> = (lookup: Lookup, body: Body, name: string) => Result | undefined
type Member = Extract<Target, { kind: 'member' }>

const moduleIn: Search<Module> = (lookup, body, name) =>
  body.moduleByName.get(name)?.module ?? moduleBehind(lookup, nameIn(lookup, body, name)?.target)

const moduleInGlobs: Search<Module> = (lookup, body, name) =>
  moduleBehind(lookup, nameInGlobs(lookup, body, name)?.target)

/** What any of the bodies names outright comes before a glob. */
const inScope =
  <Result>(...searches: Search<Result>[]) =>
  (lookup: Lookup, bodies: readonly Body[], name: string): Reached<Result> => {
    for (const search of searches) {
      for (const body of bodies) {
        const value = search(lookup, body, name)
        if (value) return { value }
      }
    }
  }

export const meaningInScope = inScope(nameIn, nameInGlobs)
export const moduleInScope = inScope(moduleIn, moduleInGlobs)

/** The last segment: the export of that name, else the child module. */
export function memberAt(lookup: Lookup, place: Place, name: string): Reached<Meaning> {
  const own = enclosingBodyAt(lookup.context, lookup.use.body, place)
  const found = (own && meaningInScope(lookup, [own], name)) ?? exportAt(lookup, place, name)
  if (found) return found
  const child = childAt(lookup, place, name)
  if (child && child.kind !== 'folder')
    return { value: { target: { kind: 'namespace', module: child }, isTypeOnly: false } }
  if (own || place.kind === 'folder' || !isTakenAtItsWord(lookup, place, name)) return undefined
  return { value: { target: { kind: 'member', module: place, name }, isTypeOnly: false }, isExport: true }
}

/** An inner segment, which must be a module. */
export function moduleAt(lookup: Lookup, place: Place, name: string): Reached<Place> {
  const own = enclosingBodyAt(lookup.context, lookup.use.body, place)
  const found = own && moduleInScope(lookup, [own], name)
  if (found) return found
  const declared = declaredAt(lookup, place, name)
  if (declared) return { value: declared }
  const exported = place.kind !== 'folder' && moduleBehind(lookup, { kind: 'member', module: place, name })
  if (exported) return { value: exported, isExport: true }
  const child = childAt(lookup, place, name)
  return child && { value: child }
}

/** A tier of a layer. A file exports its tiers' names itself, so it is not bypassed. */
export function tierAt(lookup: Lookup, layer: Place, name: string): Reached<Place> {
  if (layer.kind === 'folder') return undefined
  const tier = moduleBehind(lookup, { kind: 'member', module: layer, name })
  const space = tier && spaceOf(lookup.context, tier)
  if (!tier || !space) return undefined
  return {
    value: layer.kind === 'inline' ? tier : { kind: 'nested', holder: layer, name, space },
    isExport: true,
  }
}

function exportAt(lookup: Lookup, place: Place, name: string): Reached<Meaning> {
  const offered = place.kind !== 'folder' && exportOf(lookup, place, name)
  if (!offered) return undefined
  // A module, or what a `mod` exports, comes straight from its own file, which spares loading the parent.
  // A quoted specifier means what it does in an `import`.
  const isStraight =
    !lookup.use.declaration.path[0]?.quoted &&
    !isInOtherPackage(lookup, place) &&
    (offered.target.kind === 'namespace' ||
      bodyAt(lookup.context, place)?.moduleByName.get(name)?.exported?.target === offered.target)
  const value: Meaning = isStraight
    ? offered
    : { ...offered, target: { kind: 'member', module: place, name } }
  return { value, isExport: true }
}

/** A package may hide its files, so a path never leads into them. */
const declaredAt = (lookup: Lookup, place: Place, name: string): Module | undefined =>
  isInOtherPackage(lookup, place) ? undefined : bodyAt(lookup.context, place)?.moduleByName.get(name)?.module

function childAt(lookup: Lookup, place: Place, name: string): Place | undefined {
  const { context, use } = lookup
  const own = enclosingBodyAt(context, use.body, place)
  if (isInOtherPackage(lookup, place) || switchedOffIn(own, name)) return undefined
  const onDisk = childOnDisk(context, place, name)
  return declaredAt(lookup, place, name) ?? (onDisk?.rival ? undefined : onDisk?.module)
}

function isTakenAtItsWord(lookup: Lookup, module: Module, name: string): boolean {
  const { context, use } = lookup
  const space = spaceOf(context, module)
  // A JavaScript module's types stand elsewhere.
  const hasItsTypes = module.kind === 'inline' || (typeof space === 'string' && isTypeScript(space))
  if (isOpen(lookup, module) || (use.declaration.isType && !hasItsTypes)) return true
  // A host may compile a file that is switched off, though it never loads.
  return (
    switchedOffIn(bodyAt(context, module), name) !== undefined &&
    declarersOf(context, use.body).some(({ declaration }) => !declaration.attributes.isEnabled)
  )
}

/** Follows re-exports to the module that they stand for. Another package's stays a property of that package. */
function moduleBehind(lookup: Lookup, start: Target | undefined): Module | undefined {
  const visited = new Map<Space | undefined, Set<string>>()
  let target = start
  let entrance: Member | undefined
  const nested = (space?: Space): Module | undefined =>
    entrance && { kind: 'nested', holder: entrance.module, name: entrance.name, space }
  while (target?.kind === 'member') {
    const { module, name } = target
    const names = visited.get(spaceOf(lookup.context, module)) ?? new Set()
    if (names.has(name)) return undefined
    visited.set(spaceOf(lookup.context, module), names.add(name))
    entrance ??= isInOtherPackage(lookup, module) ? target : undefined
    const next: Target | undefined = exportOf(lookup, module, name)?.target
    if (!next) return isOpen(lookup, module) && !isUnseenFile(lookup.context, module) ? nested() : undefined
    const compiled =
      next.kind === 'local' && module.kind !== 'inline' && compiledModuleAt(lookup.context, next)
    if (compiled) return nested(compiled) ?? { kind: 'nested', holder: module, name, space: compiled }
    target = next
  }
  if (!target || target.kind === 'local') return undefined
  if (!entrance) return target.module
  return target.kind === 'namespace' ? nested(spaceOf(lookup.context, target.module)) : undefined
}

const compiledModuleAt = (
  context: Context,
  { file, name }: Extract<Target, { kind: 'local' }>,
): Space | undefined =>
  file.startsWith('node:') ? undefined : readOutline(context, file).compiledModules?.get(name)

/** With no disk there is no telling whether a name in it is an export or a child. */
export const isUnseenFile = (context: Context, place: Place): boolean =>
  place.kind === 'imported' && isRelative(place.specifier) && !fileOf(context, place)

export function isInOtherPackage({ context, use }: Lookup, place: Place): boolean {
  if (place.kind !== 'imported') return place.kind === 'nested'
  const file = fileOf(context, place)
  return file === undefined || !isSamePackage(context.disk, file, use.body.outline.source.file)
}
