import { isBuiltin } from 'node:module'
import {
  type Context,
  type Disk,
  findStandIn,
  findTypesBeside,
  importedBy,
  isRelative,
  realPathOf,
  resolveSpecifier,
  type SpecifierRef,
} from '../project'
import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import { hasSpecifier, type InlineRef, type ModuleId, type ModuleRef, type Target } from './model'

/** A file's id. Pass a real path. Ids belong to the disk, so they hold across builds. */
export const identifyFile = memoize((_: Disk, path: string): ModuleId => ({ kind: 'file', path, isId: true }))

export const identifyFolder = memoize((_: Disk, path: string): ModuleId => ({
  kind: 'folder',
  path,
  isId: true,
}))

/** A built-in, or what cannot be found. */
const identifySpecifier = memoize((_: Disk, specifier: string): ModuleId => ({
  ...importedBy('', specifier),
  isId: true,
}))

const propertyIds = memoize<Disk, ModuleId, Map<string, ModuleId>>(() => new Map())

export const identify = (context: Context, module: ModuleRef): ModuleId =>
  'isId' in module ? (module as ModuleId) : identifyRef(context, module)

const identifyRef = memoize((context: Context, module: Exclude<ModuleRef, InlineRef>): ModuleId => {
  const { disk, build } = context
  if (module.kind === 'folder') return identifyFolder(disk, module.path)
  if (module.kind === 'property') {
    const holder = identify(context, module.holder)
    return (
      module.id ??
      getOrCreate(propertyIds(disk, holder), module.name, () => ({ ...module, holder, isId: true }))
    )
  }
  const path =
    module.kind === 'file'
      ? findStandIn(context, realPathOf(disk, module.path))
      : resolveSpecifier(context, module)
  if (path)
    return identifyFile(disk, realPathOf(disk, build.prefersTypes ? findTypesBeside(disk, path) : path))
  const { specifier, importer } = module as SpecifierRef
  if (isBuiltin(specifier)) return identifySpecifier(disk, specifier.replace(/^(node:)?/, 'node:'))
  return identifySpecifier(
    disk,
    isRelative(specifier) ? disk.path.join(importer, '..', specifier) : specifier,
  )
})

/** Whether there is something to read a module's exports from. */
export function isFound(context: Context, module: ModuleRef): boolean {
  const id = identify(context, module)
  if (id.kind === 'specifier') return isBuiltin(id.specifier)
  return id.kind === 'property' ? id.members !== undefined : id.kind !== 'folder'
}

/** The real path of the file that an import of the module loads, if it can be found. */
export function findFile(context: Context, module: ModuleRef): string | undefined {
  const id = hasSpecifier(module) ? identify(context, module) : undefined
  return id?.kind === 'file' ? id.path : undefined
}

/** The same, or the file that an inline module is written in. */
export function findHoldingFile(context: Context, module: ModuleRef): string | undefined {
  const id = identify(context, module)
  if (id.kind === 'inline') return realPathOf(context.disk, id.declarations.outline.source.file)
  return findFile(context, id.kind === 'property' && id.members ? id.holder : id)
}

/** Whether two targets name the same thing in the same module. It follows no re-export. */
export function isSameTarget(context: Context, left: Target | undefined, right: Target): boolean {
  if (left?.kind !== right.kind || ('name' in left && left.name) !== ('name' in right && right.name))
    return false
  if (left.kind === 'local') return 'file' in right && left.file === right.file
  return 'module' in right && identify(context, left.module) === identify(context, right.module)
}
