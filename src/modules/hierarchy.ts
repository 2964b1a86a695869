import type { Body } from './declarations'
import type { Context } from '../project/context'
import { crateRootOf } from '../project/crate-root'
import { isScript } from '../project/file-names'
import { findInFolder, type Found, moduleNameOf, moduleOfFile } from '../project/find-module'
import { enterFolder, type Folder, listFolder } from '../project/folder'
import type { Declared, Module } from './model'
import { fileOf, realPathOf } from '../project/resolve-specifier'
import { spaceOf, writtenIn } from './space'

/** Where a path has got to: a module, or a folder with no index, which only leads on. */
export type Place = Module | { readonly kind: 'folder'; readonly folder: Folder }

/** `crate`, seen from a file. */
export function rootPlaceOf(context: Context, file: string): Place | undefined {
  const root = crateRootOf(context, context.disk.path.dirname(file))
  if (root.file) return moduleOfFile(context, root.file)
  const folder = listFolder(context.disk, root.folder)
  return folder && { kind: 'folder', folder }
}

/** `super` follows the folders, so that it never takes a scan of the crate. There is none at the root. */
export function placeAbove(context: Context, place: Place): Place | undefined {
  if (place.kind === 'inline') return place.body.parent?.self
  const { disk } = context
  const { basename, dirname } = disk.path
  const path = place.kind === 'folder' ? place.folder.path : place.kind === 'file' ? place.path : undefined
  if (path === undefined) return undefined
  const root = crateRootOf(context, place.kind === 'folder' ? path : dirname(path))
  const own =
    place.kind === 'file' &&
    moduleNameOf(disk, path) === 'index' &&
    !(dirname(path) === root.folder && path !== root.file)
      ? dirname(path)
      : path
  if (path === root.file || own === root.folder || own === root.packageFolder) return undefined
  const above = dirname(own)
  if (above === root.folder) return rootPlaceOf(context, own)
  const folder = listFolder(disk, above)
  const outer = above === root.packageFolder ? undefined : listFolder(disk, dirname(above))
  const module =
    (folder && findInFolder(context, folder, 'index')?.module) ??
    (outer && findInFolder(context, outer, basename(above).normalize())?.module)
  if (module && isScript(module.path)) return module
  // The folder may be that of an inline module.
  const holder = folder && placeAbove(context, { kind: 'folder', folder })
  const inline = (holder && bodyAt(context, holder))?.items.find(
    ({ module: each, declaration }) =>
      each?.kind === 'inline' &&
      declaration.kind === 'module' &&
      !declaration.isTier &&
      each.body.whereabouts.folders.some(({ path: home }) => home === above),
  )
  return inline?.module ?? (folder && { kind: 'folder', folder })
}

export function bodyAt(context: Context, place: Place): Body | undefined {
  const space = place.kind === 'folder' ? undefined : spaceOf(context, place)
  return space ? writtenIn(context, space).body : undefined
}

export const switchedOffIn = (body: Body | undefined, name: string): Declared | undefined =>
  body?.moduleByName.has(name)
    ? undefined
    : body?.switchedOff.find(
        (each) => each.bindingName === name || (each.declaration.kind === 'module' && each.name === name),
      )

/** The `mod` that declares a body's module, then its parent's, and so on while the folders lead to one. */
export function declarersOf(context: Context, body: Body): Declared[] {
  const declarers: Declared[] = []
  for (let inner = body; ;) {
    const space = spaceOf(context, inner.self)
    const above = placeAbove(context, inner.self)
    const outer = above && bodyAt(context, above)
    const declared = [...(outer?.items ?? []), ...(outer?.switchedOff ?? [])].find(
      ({ declaration, module }) =>
        declaration.kind === 'module' && module && spaceOf(context, module) === space,
    )
    if (!outer || !declared) return declarers
    declarers.push(declared)
    inner = outer
  }
}

/** The folders in which a file that nothing declares is a child of this place. */
export function childFoldersOf(context: Context, place: Place): readonly Folder[] {
  if (place.kind === 'folder') return [place.folder]
  if (place.kind === 'inline') return place.body.whereabouts.folders
  const { disk } = context
  const file = place.kind === 'file' ? place.path : fileOf(context, place)
  const folder = file === undefined ? undefined : listFolder(disk, disk.path.dirname(file))
  if (!file || !folder) return []
  const name = moduleNameOf(disk, file)
  const own = enterFolder(disk, folder, name)
  return name === 'index'
    ? [folder]
    : [...(own ? [own] : []), ...(crateRootOf(context, folder.path).file === file ? [folder] : [])]
}

/** A child that nothing declares. It has a `rival` where there are both `a.js` and `a/index.js`. */
export function childOnDisk(
  context: Context,
  place: Place,
  name: string,
): { module: Place; rival?: Found['rival'] } | undefined {
  for (const folder of name === 'index' ? [] : childFoldersOf(context, place)) {
    const found = findInFolder(context, folder, name)
    const inner = enterFolder(context.disk, folder, name)
    if (found) return found
    if (inner) return { module: { kind: 'folder', folder: inner } }
  }
}

/** The body of the place, if the path was written in it or inside it. Private names are in reach there. */
export function enclosingBodyAt(context: Context, body: Body, place: Place): Body | undefined {
  const file = place.kind === 'file' || place.kind === 'imported' ? fileOf(context, place) : undefined
  for (let each: Body | undefined = body; each; each = each.parent) {
    if (
      each.self === place ||
      (!each.parent && file !== undefined && file === realPathOf(context.disk, each.outline.source.file))
    )
      return each
  }
}
