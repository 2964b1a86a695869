import { collectDiagnostics, type Diagnostic, error, ignore, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import type { Context } from '../project/context'
import { ancestorsOf } from '../project/disk'
import { isScript } from '../project/file-names'
import { moduleNameOf } from '../project/find-module'
import { listFolder } from '../project/folder'
import { readManifest } from '../project/manifest'
import type { Space } from './model'
import { getOrCreate, memoize } from '../support/memoize'
import {
  type Declared,
  fileOfPlace,
  findDeclarations,
  foldersOfInline,
  INLINE_MARK,
  placeOfBody,
  principalOf,
} from './declared-modules'
import { marksPackage } from '../project/ignored'
import { isWithin, openProject, type Project } from '../project/project'
import { type CrateModule, ownerOf, scopeOfVisibility } from './tree'
import { isGenerated, sourceFilesOf } from '../project/source-files'

/** A package's module tree under one build. */
export interface Crate {
  readonly project: Project
  /** Its scripts and whatever they declare. */
  readonly files: ReadonlySet<string>
  readonly root: CrateModule
  readonly diagnostics: readonly Diagnostic[]
  /** Any file has a place in the tree, an asset or an unsaved one too. */
  moduleOf(file: string): CrateModule
}

export const crateAt = memoize((context: Context, packageFolder: string): Crate => {
  const project = openProject(context, packageFolder)
  const { diagnostics, report } = collectDiagnostics()
  const sources = sourceFilesOf(project).filter((file) => !isGenerated(file))
  const declarations = findDeclarations(project.context, sources, report)
  const files = new Set([...sources, ...[...declarations.keys()].map(fileOfPlace)])
  const moduleOf = growTree(project, declarations, report)
  for (const place of [...files, ...declarations.keys()]) moduleOf(place)
  return {
    project,
    files,
    root: moduleOf(project.root.file ?? project.root.folder + context.disk.path.sep),
    diagnostics,
    moduleOf,
  }
})

export const crateOf = (project: Project): Crate => crateAt(project.context, project.folder)

/** The crate that holds a file: this one, another in the workspace, or none for an installed package. */
export function homeOf(crate: Crate, file: string): Crate | undefined {
  if (crate.files.has(file)) return crate
  const { context, folder } = crate.project
  const { disk } = context
  for (const ancestor of ancestorsOf(disk, disk.path.dirname(file))) {
    if (ancestor === folder) return crate
    const manifest = readManifest(disk, ancestor)
    const isInstalled = ancestor.split(disk.path.sep).includes('node_modules')
    if (disk.path.basename(ancestor) === 'node_modules') return undefined
    if (manifest && marksPackage(manifest)) return isInstalled ? undefined : crateAt(context, ancestor)
  }
}

/** The node of a file or an inline module, in whichever crate holds it. */
export function moduleOfSpace(crate: Crate, space: Space): CrateModule | undefined {
  const { context } = crate.project
  const place = typeof space === 'string' ? space : 'items' in space ? placeOfBody(context, space) : undefined
  return place && context.disk.path.isAbsolute(place)
    ? homeOf(crate, fileOfPlace(place))?.moduleOf(place)
    : undefined
}

/** A place is a file, an inline module, or a folder with a separator at its end. */
function growTree(
  project: Project,
  declarations: Map<string, Declared>,
  report: Report,
): (place: string) => CrateModule {
  const { context, folder: packageFolder, root } = project
  const { disk } = context
  const { basename, dirname, sep } = disk.path
  const rootPlace = root.file ?? root.folder + sep
  const top: CrateModule = {
    kind: 'package',
    name: project.name,
    location: packageFolder,
    children: [],
    depth: 0,
  }
  const modules = new Map([['', top]])
  const inlineByFolder = new Map(
    [...declarations].flatMap(([place, declared]) =>
      foldersOfInline(declared)
        .filter((folder) => !isWithin(context, folder, fileOfPlace(place)))
        .map((folder) => [folder, place]),
    ),
  )

  const scriptNamed = (folder: string, name: string): string | undefined =>
    listFolder(disk, folder)
      ?.modules.get(name.normalize())
      ?.find(({ path }) => isScript(path))?.path

  const folderPlaces = new Map<string, string>()
  const placeOfFolder = (folder: string): string =>
    getOrCreate(folderPlaces, folder, () => findPlaceOfFolder(folder))

  function findPlaceOfFolder(folder: string): string {
    if (folder === root.folder) return rootPlace
    if (folder === packageFolder || !isWithin(context, packageFolder, folder)) return ''
    return (
      scriptNamed(folder, 'index') ??
      scriptNamed(dirname(folder), basename(folder)) ??
      inlineByFolder.get(folder) ??
      folder + sep
    )
  }

  function parentPlaceOf(place: string): string {
    if (place === rootPlace) return ''
    if (place.includes(INLINE_MARK)) return place.slice(0, place.lastIndexOf(INLINE_MARK))
    if (place.endsWith(sep)) return placeOfFolder(dirname(place))
    const principal = principalOf(context, place)
    const home = placeOfFolder(dirname(place))
    return (
      declarations.get(place)?.owner ??
      (principal !== place ? principal : home === place ? placeOfFolder(dirname(dirname(place))) : home)
    )
  }

  function identify(
    place: string,
    declared: Declared | undefined,
  ): Pick<CrateModule, 'kind' | 'name' | 'location' | 'file'> {
    if (place.includes(INLINE_MARK))
      return { kind: 'inline', name: place.slice(place.lastIndexOf(INLINE_MARK) + 1), location: place }
    const file = place.endsWith(sep) ? undefined : place
    const location = file ?? place.slice(0, -sep.length)
    if (place === rootPlace) return { kind: 'root', name: project.name, location, file }
    if (!file) return { kind: 'folder', name: basename(place), location }
    if (!declared && principalOf(context, file) !== file)
      return { kind: 'variant', name: basename(file), location, file }
    const ownName =
      placeOfFolder(dirname(file)) === file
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

  function attach(place: string, parent: CrateModule): CrateModule {
    const declared = place === rootPlace ? undefined : declarations.get(place)
    const scope = declared && scopeOfVisibility(parent, declared.declaration.visibility, ignore)
    const { kind, name, location, file } = identify(place, declared)
    const module: CrateModule = {
      kind,
      name,
      location,
      file,
      parent,
      children: [],
      depth: parent.depth + 1,
      declared,
      fence: scope && scope.depth >= (parent.fence?.scope.depth ?? 0) ? { scope, declared } : parent.fence,
      offBy: parent.offBy ?? (declared?.isOn === false ? declared : undefined),
    }
    parent.children.push(module)
    modules.set(place, module)
    return module
  }

  /** Climbs in a loop, since a chain of declarations may be of any length. */
  function moduleOf(place: string): CrateModule {
    const missing = new Set<string>()
    let current = place
    for (; !modules.has(current) && !missing.has(current); current = parentPlaceOf(current))
      missing.add(current)
    const known = modules.get(current)
    if (known) return [...missing].reduceRight((parent, each) => attach(each, ownerOf(parent)), known)
    const loop = [...missing].slice([...missing].indexOf(current))
    const culprit = loop.find((each) => declarations.has(each) && !each.includes(INLINE_MARK)) ?? current
    const declared = declarations.get(culprit)
    if (declared?.isOn) report(explainLoop(declared))
    return declarations.delete(culprit) ? moduleOf(place) : attach(culprit, top) && moduleOf(place)
  }

  return moduleOf
}

function explainLoop({ name, declaration }: Declared): Diagnostic {
  const help = 'a module cannot declare one that it lies in: `use` or import it'
  return error(
    'second-parent',
    `${quote(name)} holds this file, so it cannot be its child too`,
    declaration.span,
    { help },
  )
}
