import { collectDiagnostics, type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import {
  ancestorsOf,
  type Context,
  isGenerated,
  isInstalledPath,
  isPackage,
  isScript,
  isWithin,
  listImporters,
  moduleNameOf,
  openProject,
  type Project,
  readManifest,
} from '../project'
import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import { findHomeFolder, findModuleOfFolder, listInlineFolders } from './hierarchy'
import { findHoldingFile, identify, identifyFile, identifyFolder } from './identity'
import type { ModuleId, ModuleRef } from './model'
import { collectPlacements, findPrincipal, identifyNode } from './placements'
import { sealsBelow } from './seals'
import { type ModuleNode, ownerOf, type Placement, resolvePathScope } from './tree'

/** A package's module tree under one build. Unlike the rest of the map, it takes a scan of the package. */
export interface Crate {
  readonly project: Project
  /** Its scripts and components, and whatever they declare. */
  readonly files: ReadonlySet<string>
  readonly root: ModuleNode
  readonly diagnostics: readonly Diagnostic[]
  nodeOf(module: ModuleRef): ModuleNode
  /** Any file has a place in the tree, an asset or an unsaved one too. Pass a real path. */
  nodeAt(file: string): ModuleNode
}

export const openCrate = memoize((base: Context, packageFolder: string): Crate => {
  const project = openProject(base, packageFolder)
  const { context, root } = project
  const { diagnostics, report } = collectDiagnostics()
  const sources = listImporters(project).filter((file) => !isGenerated(file))
  const placements = collectPlacements(context, sources, report)
  const files = new Set([
    ...sources,
    ...[...placements.keys()].flatMap((id) => findHoldingFile(context, id) ?? []),
  ])
  const rootId = root.file ? identifyFile(context.disk, root.file) : identifyFolder(context.disk, root.folder)
  const findOrAttach = growTree(project, rootId, placements, report)
  const nodeOf: Crate['nodeOf'] = (module) => findOrAttach(identifyNode(context, module))
  const nodeAt: Crate['nodeAt'] = (file) => findOrAttach(identifyFile(context.disk, file))
  for (const file of files) nodeAt(file)
  for (const id of placements.keys()) findOrAttach(id)
  return { project, files, root: findOrAttach(rootId), diagnostics, nodeOf, nodeAt }
})

/** The crate that holds a file: this one, another in the workspace, or none for an installed package. */
export function findCrate(crate: Crate, file: string): Crate | undefined {
  if (crate.files.has(file)) return crate
  const { context, folder } = crate.project
  const { disk } = context
  for (const ancestor of ancestorsOf(disk, disk.path.dirname(file))) {
    if (ancestor === folder) return crate
    if (disk.path.basename(ancestor) === 'node_modules') return undefined
    const manifest = readManifest(disk, ancestor)
    if (manifest && isPackage(disk, manifest))
      return isInstalledPath(disk, ancestor) ? undefined : openCrate(context, ancestor)
  }
}

/** The node of a file or an inline module, in whichever crate holds it. */
export function findNode(crate: Crate, module: ModuleRef): ModuleNode | undefined {
  const { context } = crate.project
  const file = identify(context, module).kind === 'property' ? undefined : findHoldingFile(context, module)
  return file && context.disk.path.isAbsolute(file) ? findCrate(crate, file)?.nodeOf(module) : undefined
}

function growTree(
  project: Project,
  rootId: ModuleId,
  placements: Map<ModuleId, Placement>,
  report: Report,
): (id: ModuleId) => ModuleNode {
  const { context, folder: packageFolder, root } = project
  const { disk } = context
  const { basename, dirname } = disk.path
  const topId: ModuleId = { kind: 'folder', path: packageFolder, isId: true }
  const top: ModuleNode = {
    kind: 'package',
    name: project.name,
    id: topId,
    location: packageFolder,
    children: [],
    depth: 0,
  }
  const nodes = new Map<ModuleId, ModuleNode>([[topId, top]])
  // An inline module may also claim a folder that the folders alone would not give it, as with `path`.
  const claimedFolders = new Map(
    [...placements].flatMap(([id, { module }]) =>
      listInlineFolders(module)
        .filter((folder) => !isWithin(disk, folder, findHoldingFile(context, id) ?? folder))
        .map((folder) => [folder, id]),
    ),
  )

  const idsByFolder = new Map([[root.folder, rootId]])
  const identifyFolderModule = (folder: string | undefined): ModuleId =>
    getOrCreate(idsByFolder, folder ?? '', () => {
      if (!folder || folder === packageFolder || !isWithin(disk, packageFolder, folder)) return topId
      const id = identifyNode(
        context,
        findModuleOfFolder(context, root, folder) ?? identifyFolder(disk, folder),
      )
      return (id.kind === 'folder' && claimedFolders.get(folder)) || id
    })

  function findParentId(id: ModuleId): ModuleId {
    if (id === rootId) return topId
    if (id.kind === 'inline') return identifyNode(context, id.declarations.parent?.id ?? topId)
    if (id.kind !== 'file' && id.kind !== 'folder') return topId
    const principal = id.kind === 'file' ? findPrincipal(context, id.path) : id.path
    const beside = identifyFolderModule(dirname(id.path))
    const byFolders = beside === id ? identifyFolderModule(findHomeFolder(context, root, id)) : beside
    return placements.get(id)?.owner ?? (principal === id.path ? byFolders : identifyFile(disk, principal))
  }

  function describe(
    id: ModuleId,
    declared: Placement | undefined,
  ): Pick<ModuleNode, 'kind' | 'name' | 'location' | 'file'> {
    const file = id.kind === 'file' ? id.path : undefined
    const location = id.kind === 'folder' ? id.path : (findHoldingFile(context, id) ?? packageFolder)
    if (id.kind === 'inline') return { kind: 'inline', name: id.name, location }
    if (id === rootId) return { kind: 'root', name: project.name, location, file }
    if (!file) return { kind: 'folder', name: basename(location), location }
    if (!declared && findPrincipal(context, file) !== file)
      return { kind: 'variant', name: basename(file), location, file }
    const isIndex = identifyFolderModule(dirname(file)) === id
    const ownName = isIndex
      ? basename(dirname(file))
      : isScript(file)
        ? moduleNameOf(disk, file)
        : basename(file)
    const { alias, attributes } = declared?.declaration ?? {}
    return {
      kind: 'file',
      name: alias?.text ?? (attributes?.path && declared?.name) ?? ownName,
      location,
      file,
    }
  }

  function attach(id: ModuleId, parent: ModuleNode): ModuleNode {
    const declared = id === rootId ? undefined : placements.get(id)
    const scope = declared && resolvePathScope(parent, declared)
    const inherited = parent.narrowestVisibility
    const { kind, name, location, file } = describe(id, declared)
    const { sealAbove, sealedBy } = sealsBelow(context, parent, { kind, location, declared })
    const node: ModuleNode = {
      kind,
      name,
      location,
      file,
      id,
      parent,
      children: [],
      depth: parent.depth + 1,
      top,
      declared,
      narrowestVisibility:
        scope && scope.depth >= (inherited?.scope.depth ?? 0) ? { scope, declared } : inherited,
      sealAbove,
      sealedBy,
      offBy: parent.offBy ?? (declared?.isOn === false ? declared : undefined),
    }
    parent.children.push(node)
    nodes.set(id, node)
    return node
  }

  /** Climbs in a loop, since a chain of declarations may be of any length. */
  return function findOrAttach(id: ModuleId): ModuleNode {
    const attached = nodes.get(id)
    if (attached) return attached
    const missing = new Set<ModuleId>()
    let current = id
    for (; !nodes.has(current) && !missing.has(current); current = findParentId(current)) missing.add(current)
    const known = nodes.get(current)
    if (known) return [...missing].reduceRight((parent, each) => attach(each, ownerOf(parent)), known)
    const loop = [...missing].slice([...missing].indexOf(current))
    const culprit = loop.find((each) => placements.has(each) && each.kind !== 'inline') ?? current
    const declared = placements.get(culprit)
    if (declared?.isOn) report(explainLoop(declared))
    if (!placements.delete(culprit)) attach(culprit, top)
    return findOrAttach(id)
  }
}

function explainLoop({ name, declaration }: Placement): Diagnostic {
  const message = `${quote(name)} holds this file, so it cannot be its child too`
  const help = 'a module cannot declare one that it lies in: `use` or import it'
  return error('second-parent', message, declaration.span, { help })
}
