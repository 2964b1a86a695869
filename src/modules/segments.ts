import { isPicked } from '../lower/declaration'
import { readOutline } from '../outline'
import { type Caller, type Context, isRelative, isSamePackage, isTypeScript } from '../project'
import { firstVisits } from '../support/collections'
import { findDeclarations, withOuterModules } from './declarations'
import { followTarget } from './definitions'
import { findExport, findStarRoute, isOpen } from './exports'
import { findChildOnDisk, listDeclarers } from './hierarchy'
import { findFile, identify, identifyFile, isFound } from './identity'
import {
  type Binding,
  type Declared,
  hasSpecifier,
  type ModuleDeclarations,
  type ModuleId,
  type ModuleMap,
  type ModuleRef,
  type PendingUse,
  type PropertyRef,
  type Target,
} from './model'
import { findDeclared, resolveName } from './names'

/** A path on its way. */
export interface PathWalk {
  readonly map: ModuleMap
  readonly use: PendingUse
}

/** Where a segment leads. `isExport` says that it was taken from the exports of the module before it. */
export interface Reached {
  readonly target: Target
  readonly isTypeOnly?: boolean
  readonly isExport?: boolean
  readonly candidates?: readonly Binding[]
}

const reachModule = (module: ModuleRef | undefined, isExport?: boolean): Reached | undefined =>
  module && { target: { kind: 'namespace', module }, isExport }

/** A name in the scope of some modules, the innermost first. What any of them names outright comes before a glob. */
export function reachInScope(
  walk: PathWalk,
  scopes: readonly ModuleDeclarations[],
  written: string,
  needsModule: boolean,
): Reached | undefined {
  const { map, use } = walk
  const accepts = (item: Declared): boolean => item !== use
  function lookUp(declarations: ModuleDeclarations, mayBeInGlob: boolean): Reached | undefined {
    const { parent, outline, moduleByName } = declarations
    const item = needsModule ? moduleByName.get(written) : undefined
    if (item && !isPicked(item.declaration)) return reachModule(item.module)
    const listed = parent ? undefined : outline.macro.listed.get(written)
    const local = parent || listed ? undefined : (outline.locals.get(written) ?? outline.exports.get(written))
    // TypeScript lets a plain `import` take a type, which must not be exported as a value.
    const source = local?.target.kind === 'member' ? followTarget(map, local.target) : undefined
    if (local && !mayBeInGlob)
      return { target: local.target, isTypeOnly: local.isTypeOnly || source?.isTypeOnly }
    const name = listed?.name ?? written
    const declared = mayBeInGlob ? undefined : findDeclared(map, declarations, name, accepts)
    if (!mayBeInGlob && (!declared || needsModule)) return declared?.binding
    // A module yields its name to a value, and to a type only where a type is asked for.
    const needsValue = declared?.binding?.isTypeOnly === false && !use.declaration.isType
    const meaning = resolveName(map, declarations, name, {
      accepts: mayBeInGlob ? () => false : accepts,
      needsValue,
    })
    return meaning && { ...meaning, candidates: meaning.givers?.map(({ member }) => member) }
  }
  for (const mayBeInGlob of [false, true]) {
    for (const declarations of scopes) {
      const found = lookUp(declarations, mayBeInGlob)
      const reached = found && needsModule ? reachModule(findModuleBehind(walk, found.target)) : found
      if (reached) return reached
    }
  }
}

/** The last segment: the export of that name, else the child module. */
export function reachMember(walk: PathWalk, from: ModuleRef, name: string): Reached | undefined {
  const own = findEnclosing(walk, from)
  const found = (own && reachInScope(walk, [own], name, false)) ?? reachExport(walk, from, name)
  if (found) return found
  const child = findChild(walk, from, name)
  if (child && child.kind !== 'folder') return reachModule(child)
  if (own || from.kind === 'folder' || !isTakenAtItsWord(walk, from, name)) return undefined
  return { target: { kind: 'member', module: from, name }, isExport: true }
}

/** An inner segment, which must be a module. */
export function reachInnerModule(walk: PathWalk, from: ModuleRef, name: string): Reached | undefined {
  const own = findEnclosing(walk, from)
  return (
    (own && reachInScope(walk, [own], name, true)) ??
    reachModule(findDeclaredChild(walk, from, name)?.module) ??
    reachModule(findModuleBehind(walk, { kind: 'member', module: from, name }), true) ??
    reachModule(findChild(walk, from, name))
  )
}

/** A tier of a layer. A file exports its tiers' names itself, so it is not bypassed. */
export function reachTier(walk: PathWalk, layer: ModuleRef, name: string): Reached | undefined {
  const tier = findModuleBehind(walk, { kind: 'member', module: layer, name })
  if (!tier || !isFound(walk.map, tier)) return undefined
  const id = identify(walk.map, tier)
  return reachModule(layer.kind === 'inline' ? tier : { kind: 'property', holder: layer, name, id }, true)
}

function reachExport(walk: PathWalk, from: ModuleRef, name: string): Reached | undefined {
  const found = findExport(walk.map, from, name)
  if (!found) return undefined
  // A module, or what a `mod` exports, comes straight from its own file, which spares loading the parent.
  // A pick, or a quoted specifier, means what it does in an `import`.
  const isStraight =
    (found.target.kind === 'namespace' || found.declaration?.kind === 'module') &&
    found.owner === identify(walk.map, from) &&
    !walk.use.declaration.isPick &&
    !walk.use.declaration.path[0]?.quoted &&
    !isInOtherPackage(walk, from)
  const target: Target = isStraight ? found.target : { kind: 'member', module: from, name }
  return { target, isTypeOnly: found.isTypeOnly, isExport: true }
}

/** A package may hide its files, so a path never leads into them. */
const findDeclaredChild = (walk: PathWalk, parent: ModuleRef, name: string): Declared | undefined =>
  isInOtherPackage(walk, parent) ? undefined : findDeclarations(walk.map, parent)?.moduleByName.get(name)

function findChild(walk: PathWalk, parent: ModuleRef, name: string): ModuleRef | undefined {
  if (isInOtherPackage(walk, parent) || findSwitchedOff(findEnclosing(walk, parent), name)) return undefined
  const onDisk = findChildOnDisk(walk.map, parent, name)
  return findDeclaredChild(walk, parent, name)?.module ?? (onDisk?.rival ? undefined : onDisk?.module)
}

function isTakenAtItsWord(walk: PathWalk, module: ModuleRef, name: string): boolean {
  const { map, use } = walk
  const { caller } = map.build
  const id = identify(map, module)
  // A JavaScript module's types stand elsewhere.
  const hasItsTypes = module.kind === 'inline' || (id.kind === 'file' && isTypeScript(id.path))
  if (isOpen(map, module) || (use.declaration.isType && !hasItsTypes)) return true
  // Where nobody says what the build is for, it may be for browsers or devices, to which a package may show other names.
  const isShownTo = (host: Caller): boolean =>
    findExport(map.under({ caller: { ...caller, ...host } }), module, name) !== undefined
  const isForAnyHost = !caller.target && !caller.platform && isInOtherPackage(walk, module)
  if (isForAnyHost && [{ target: 'web' }, { platform: 'native' }].some(isShownTo)) return true
  // A host may compile a file that is switched off, though it never loads.
  return (
    findSwitchedOff(findDeclarations(map, module), name) !== undefined &&
    [...listDeclarers(map, use.owner)].some(({ declaration }) => !declaration.attributes.isEnabled)
  )
}

/** Follows re-exports to the module that they stand for. Another package's stays a property of that package. */
function findModuleBehind(walk: PathWalk, start: Target): ModuleRef | undefined {
  const { map } = walk
  const isFirstVisit = firstVisits()
  let entrance: PropertyRef | undefined
  let target = start
  while (target.kind === 'member') {
    const { module, name } = target
    if (!isFirstVisit(identify(map, module), name)) return undefined
    const route = [module, ...findStarRoute(map, module, name).map((star) => star.module)]
    const holder = route.find((each) => isInOtherPackage(walk, each))
    entrance ??= holder && { kind: 'property', holder, name }
    const next = followTarget(map, target)?.target
    if (!next) return isOpen(map, module) && !isUnseenFile(map, module) ? entrance : undefined
    const last = route.at(-1) ?? module
    const id = next.kind === 'local' && last.kind !== 'inline' && identifyCompiled(map, next.file, next.name)
    if (id) return { ...(entrance ?? { kind: 'property', holder: last, name }), id }
    target = next
  }
  if (target.kind === 'local') return undefined
  if (!entrance) return target.module
  return target.kind === 'namespace' ? { ...entrance, id: identify(map, target.module) } : undefined
}

/** The inline module that a variable holds, in a file that was compiled earlier. */
function identifyCompiled(map: ModuleMap, file: string, name: string): ModuleId | undefined {
  const members = readOutline(map, file).compiledModules?.get(name)
  return (
    members &&
    identify(map, { kind: 'property', holder: identifyFile(map.disk, file), name: `var ${name}`, members })
  )
}

/** The module's declarations, if the path was written in it or inside it. Private names are in reach there. */
export const findEnclosing = ({ map, use }: PathWalk, module: ModuleRef): ModuleDeclarations | undefined =>
  withOuterModules(use.owner).find(
    ({ self, id }) => self === module || (hasSpecifier(module) && id === identify(map, module)),
  )

export const findSwitchedOff = (
  declarations: ModuleDeclarations | undefined,
  name: string,
): Declared | undefined =>
  declarations?.moduleByName.has(name)
    ? undefined
    : declarations?.switchedOff.find(
        (each) => each.bindingName === name || (each.declaration.kind === 'module' && each.name === name),
      )

/** With no disk there is no telling whether a name in it is an export or a child. */
export const isUnseenFile = (context: Context, module: ModuleRef): boolean =>
  module.kind === 'specifier' && isRelative(module.specifier) && !findFile(context, module)

export function isInOtherPackage({ map, use }: PathWalk, module: ModuleRef): boolean {
  if (module.kind !== 'specifier') return module.kind === 'property'
  const file = findFile(map, module)
  return file === undefined || !isSamePackage(map.disk, file, use.owner.outline.source.file)
}
