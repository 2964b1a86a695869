import { findTemplateAt } from '../outline'
import {
  type Context,
  type CrateRoot,
  crateRootOf,
  emptyFolder,
  enterFolder,
  type FileRef,
  findInFolder,
  type Folder,
  foldersToSearch,
  isScript,
  listFolder,
  moduleNameOf,
  moduleOfFile,
} from '../project'
import { memoize } from '../support/memoize'
import { findDeclarations, findDeclarer } from './declarations'
import { findFile, identify } from './identity'
import type { Declared, FolderRef, ModuleDeclarations, ModuleRef } from './model'

// The hierarchy that the folders give. It takes no scan of the package, so `super` can follow it in an expansion.
// The crate's tree is the same one, with each declared module moved under the module that declares it.

/** The module that a folder's files are children of: its index, the file of its name, or an inline module. */
export function findModuleOfFolder(context: Context, root: CrateRoot, path: string): ModuleRef | undefined {
  const { disk } = context
  const folder = listFolder(disk, path)
  const bare: ModuleRef | undefined = folder && { kind: 'folder', path }
  if (path === root.folder) return root.file ? moduleOfFile(context, root.file) : bare
  const outer = path === root.packageFolder ? undefined : listFolder(disk, disk.path.dirname(path))
  const file = [
    folder && findInFolder(context, folder, 'index')?.module,
    outer && findInFolder(context, outer, disk.path.basename(path).normalize())?.module,
  ].find((each) => each && isScript(each.path))
  if (file || !outer || outer.path === path) return file ?? bare
  const holder = findModuleOfFolder(context, root, outer.path)
  const declarations = holder && findDeclarations(context, holder)
  return (declarations && inlineModulesByFolder(context, declarations).get(path)) ?? bare
}

/** The folder that a file or a folder is a module in. An index stands for its own folder, so it is one further up. */
export function findHomeFolder(
  { disk }: Context,
  root: CrateRoot,
  { kind, path }: FileRef | FolderRef,
): string | undefined {
  const { dirname } = disk.path
  const isIndex = kind === 'file' && isScript(path) && moduleNameOf(disk, path) === 'index'
  const own = isIndex && dirname(path) !== root.folder ? dirname(path) : path
  return [root.file, root.folder, root.packageFolder].includes(own) ? undefined : dirname(own)
}

/** `super`. There is none at the root. */
export function findParent(context: Context, module: ModuleRef): ModuleRef | undefined {
  if (module.kind === 'inline') return module.declarations.parent?.self
  if (module.kind !== 'file' && module.kind !== 'folder') return undefined
  const root = crateRootOf(
    context,
    module.kind === 'file' ? context.disk.path.dirname(module.path) : module.path,
  )
  const home = findHomeFolder(context, root, module)
  return home === undefined ? undefined : findModuleOfFolder(context, root, home)
}

/** The folders of an inline module that is written out in braces. Tiers and the `prelude` tag have none. */
export function listInlineFolders(module: ModuleRef | undefined): string[] {
  const { declaration, outline, search } = module?.kind === 'inline' ? module.declarations : {}
  const template =
    outline && declaration && !declaration.isTier && findTemplateAt(outline.macro, declaration.span)
  return search && template && template.tag === 'moddef' ? search.folders.map(({ path }) => path) : []
}

const inlineModulesByFolder = memoize(
  (_: Context, { items }: ModuleDeclarations): Map<string, ModuleRef | undefined> =>
    new Map(
      items.toReversed().flatMap(({ module }) => listInlineFolders(module).map((path) => [path, module])),
    ),
)

/** The `mod` that declares a module, then its parent's, and so on while the folders lead to one. */
export function* listDeclarers(context: Context, start: ModuleDeclarations): Generator<Declared> {
  for (let inner = start; ;) {
    const parent = findParent(context, inner.self)
    const outer = parent && findDeclarations(context, parent)
    const declared = outer && findDeclarer(context, outer, identify(context, inner.self))
    if (!outer || !declared) return
    yield declared
    inner = outer
  }
}

/** The folders in which a file that nothing declares is a child of this module. */
export function listChildFolders(context: Context, module: ModuleRef): readonly Folder[] {
  const { disk } = context
  if (module.kind === 'inline') return module.declarations.search.folders
  if (module.kind === 'folder') return [listFolder(disk, module.path) ?? emptyFolder(module.path)]
  const file = module.kind === 'file' ? module.path : findFile(context, module)
  if (!file) return []
  const folders = foldersToSearch(disk, file)
  const standsForFolder =
    moduleNameOf(disk, file) === 'index' || crateRootOf(context, disk.path.dirname(file)).file === file
  return standsForFolder ? folders : folders.slice(0, -1)
}

/** A child that nothing declares. It has a `rival` where there are both `a.js` and `a/index.js`. */
export function findChildOnDisk(
  context: Context,
  parent: ModuleRef,
  name: string,
): { module: ModuleRef; rival?: FileRef } | undefined {
  for (const folder of name === 'index' ? [] : listChildFolders(context, parent)) {
    const found = findInFolder(context, folder, name)
    const inner = enterFolder(context.disk, folder, name)
    if (found) return found
    if (inner) return { module: { kind: 'folder', path: inner.path } }
  }
}
