import { type Declaration, isExported, namingSegmentOf } from '../lower/declaration'
import { firstVisits } from '../support/collections'
import { memoize } from '../support/memoize'
import type { Sealed } from '../syntax/tree'
import { type Crate, findNode } from './crate'
import { findDeclarations, findDeclarer, withOuterModules } from './declarations'
import { findExport } from './exports'
import { identify, isFound, isSameTarget } from './identity'
import type {
  Binding,
  Glob,
  ModuleDeclarations,
  ModuleId,
  ModuleMap,
  ModuleRef,
  ResolvedDeclaration,
} from './model'
import { findDeclared } from './names'
import { listStars, readOwnExports } from './own-exports'
import { openModuleMap } from './paths'
import { findFileScope, findScope } from './scope'
import { involvesMacro } from './search'
import { indexOwnStars, indexStars } from './star-index'
import { liesIn, type ModuleNode, ownerOf, resolvePathScope, resolveVisibility } from './tree'

/** Why an import is not allowed, and the declaration that says so. */
export interface Denial {
  readonly reason: 'out-of-scope' | 'not-exported' | 'switched-off'
  readonly declaration: Declaration | Sealed
  readonly scope?: ModuleNode
  /** The part of a `mod` whose visibility is at fault, if it is not the namespace's. */
  readonly part?: 'flat' | 'default'
}

/** The module that imports. */
export interface Viewer {
  readonly crate: Crate
  readonly node: ModuleNode
}

/** A file may import a module by its path only from within the scope of it and of each of its ancestors. */
export function denyPath({ crate, node }: Viewer, module: ModuleRef): Denial | undefined {
  const { narrowestVisibility: limit, sealedBy: [seal] = [], offBy } = findNode(crate, module) ?? {}
  if (limit && !liesIn(node, limit.scope))
    return { reason: 'out-of-scope', declaration: limit.declared.declaration, scope: limit.scope }
  if (seal && !liesIn(node, seal.scope))
    return { reason: 'out-of-scope', declaration: seal.declaration, scope: seal.scope }
  return offBy && !node.offBy ? { reason: 'switched-off', declaration: offBy.declaration } : undefined
}

/** It may take a name only from within that name's scope. A name that nothing has is the type checker's to report. */
export function denyName(viewer: Viewer, module: ModuleRef, name: string): Denial | undefined {
  const map = openModuleMap(viewer.crate.project.context)
  const id = identify(map, module)
  if (!findNode(viewer.crate, id)) return undefined
  const { written, declarations } = readOwnExports(map, id)
  if ((written.has(name) && !declarations) || !involvesMacro(map, id)) return undefined
  if (findExport(map, id, name))
    return isPublic(map, { id, name }) ? undefined : searchRoutes(viewer, map, { id, name }, false)
  const every = map.under({ coversEveryBuild: true })
  return (
    searchRoutes(viewer, map, { id, name }, true) ??
    (id.kind === 'file' ? searchRoutes(viewer, every, { id, name }, true) : undefined)
  )
}

/** An export of a module, or, with no `name`, the module itself. */
interface NameSource {
  readonly id: ModuleId
  readonly name?: string
}

const publicNames = memoize<ModuleMap, ModuleId, Map<string, boolean>>(() => new Map())

/** Whether all is `pub` on the way to a name, as it mostly is. That holds for every viewer, so it is remembered. */
function isPublic(map: ModuleMap, start: NameSource): boolean {
  const trail: Required<NameSource>[] = []
  let next: NameSource | boolean = start
  while (typeof next !== 'boolean') {
    const { id, name }: NameSource = next
    if (name === undefined) return false
    const known: boolean | undefined = publicNames(map, id).get(name)
    publicNames(map, id).set(name, known ?? false)
    trail.push({ id, name })
    next = known ?? followPublic(map, id, name)
  }
  for (const { id, name } of trail) publicNames(map, id).set(name, next)
  return next
}

/** The verdict, or the source of the `pub use` on which it rests. */
function followPublic(map: ModuleMap, id: ModuleId, name: string): NameSource | boolean {
  const owner = findExport(map, id, name)?.owner ?? id
  if (owner !== id && indexStars(map, id).hasRestrictedStars) return false
  const item = findScope(map, owner)?.itemByExport.get(name)
  return !item || (item.exported?.visibility?.kind === 'pub' && (findUseSource(map, owner, item) ?? true))
}

interface Route extends Required<NameSource> {
  /** The importer, and each module on the way, which must itself see what it passes on. */
  readonly viewers: Viewers
  readonly denial?: Denial
}

interface Viewers {
  readonly node: ModuleNode
  readonly before?: Viewers
}

function allLieIn(viewers: Viewers | undefined, scope: ModuleNode | undefined): boolean {
  for (let each = viewers; each && scope; each = each.before) if (!liesIn(each.node, scope)) return false
  return true
}

/**
 * Follows every star and `use` that could give the name. One open route is enough; else the first denial stands.
 * For a name that the module lacks, it follows private globs too, to find the declaration that keeps it back.
 *
 *     ui has `flat(pub(super)) mod forms`, the root has `flat(pub) mod ui`, and another package takes `Input`
 *     the root's star is open to the importer, but ui's is not, so that declaration denies it
 */
function searchRoutes(
  { crate, node: importer }: Viewer,
  map: ModuleMap,
  start: Required<NameSource>,
  isMissing: boolean,
): Denial | undefined {
  const denials: Denial[] = []
  const isFirstVisit = firstVisits()
  const routes: Route[] = [{ ...start, viewers: { node: importer } }]
  for (const { id, name, viewers, denial } of routes) {
    if (!isFirstVisit(id, `${Boolean(denial)}${name}`)) continue
    const node = findNode(crate, id)
    const denialAt = (link: Binding | Glob): Denial | undefined =>
      denial ?? (node && (denyLink(link, ownerOf(node), viewers) ?? denySwitchedOff(crate, map, link)))
    // A module lies in every scope that its parent does.
    const onward = node && node.parent !== viewers.node ? { node, before: viewers } : viewers
    const scope = findScope(map, id)
    const exporter = scope?.itemByExport.get(name)
    const binding =
      exporter?.exported ??
      readOwnExports(map, id).written.get(name) ??
      (scope && isMissing
        ? findDeclared(map, scope.declarations, name, (each) => each.bindingName === name)?.binding
        : undefined)
    if (binding) {
      const own = denialAt(binding)
      // A `use` cannot make a name more public than it is.
      const source = own || isMissing || !exporter ? undefined : findUseSource(map, id, exporter)
      const verdict =
        source && source.name === undefined ? denyModule(findNode(crate, source.id), onward) : own
      if (source?.name !== undefined) routes.push({ id: source.id, name: source.name, viewers: onward })
      else if (verdict) denials.push(verdict)
      else if (!isMissing) return undefined
      continue
    }
    const hidden =
      (isMissing && scope?.items.flatMap(({ glob }) => (glob && !isExported(glob.visibility) ? glob : []))) ||
      []
    const stars = isMissing ? [...listStars(map, id), ...hidden] : indexOwnStars(map, id).giving(name)
    for (const star of name === 'default' ? [] : stars)
      routes.push({ id: identify(map, star.module), name, viewers: onward, denial: denialAt(star) })
  }
  return denials[0]
}

/** Only the module's own visibility counts: a re-export is the way past those above it. */
function denyModule(node: ModuleNode | undefined, viewers: Viewers): Denial | undefined {
  const declaration = node?.declared?.declaration
  const scope = node?.declared && node.parent && resolvePathScope(node.parent, node.declared)
  return !declaration || allLieIn(viewers, scope) ? undefined : { reason: 'out-of-scope', declaration, scope }
}

function denyLink(link: Binding | Glob, owner: ModuleNode, viewers: Viewers): Denial | undefined {
  const { declaration, visibility } = link
  if (!declaration || !visibility) return undefined
  const partOfModule = !('target' in link) ? 'flat' : link.target.kind === 'member' ? 'default' : undefined
  const part = declaration.kind === 'module' ? partOfModule : declaration.isPick ? 'flat' : undefined
  if (!isExported(visibility)) return { reason: 'not-exported', declaration, scope: owner, part }
  const scope = resolveVisibility(owner, visibility)
  return allLieIn(viewers, scope) ? undefined : { reason: 'out-of-scope', declaration, scope, part }
}

/** For a link that was found under every build at once: whether the crate's own build lacks it. */
function denySwitchedOff(
  { project: { context } }: Crate,
  map: ModuleMap,
  { declaration, span }: Binding | Glob,
): Denial | undefined {
  if (!declaration?.attributes.isOptional || map.build === context.build) return undefined
  const items = findFileScope(openModuleMap(context), span.source.file)?.allItems
  const isOff = items?.every((item) => item.declaration.span.start !== span.start)
  return isOff ? { reason: 'switched-off', declaration } : undefined
}

/** What limits the name that a `use` exports. A file may give any visibility to what is private in it. */
function findUseSource(map: ModuleMap, holder: ModuleId, item: ResolvedDeclaration): NameSource | undefined {
  const { declaration, steps, binding } = item
  const inner = findDeclarations(map, holder)
  if (declaration.kind !== 'use' || !inner || !binding) return undefined
  const around = withOuterModules(inner)
  const segment = namingSegmentOf(declaration)
  const step = steps?.findLast(({ span }) => span === segment?.span)
  const exportAt = (module: ModuleRef, name: string): NameSource | undefined =>
    findExport(map, module, name) && { id: identify(map, module), name }
  if (step?.kind === 'export') return exportAt(step.module, step.name)
  const entered = step && identify(map, step.module)
  const isPrivateHere = (each: ModuleDeclarations): boolean =>
    entered !== undefined && findDeclarer(map, each, entered)?.declaration.visibility.kind === 'self'
  if (entered && isFound(map, entered) && !around.some(isPrivateHere)) return { id: entered }

  // The path ends in this file, where another declaration may have restricted the same thing.
  const name = segment?.text.normalize() ?? binding.name
  for (const { id } of around) {
    const other = findScope(map, id)?.itemByExport.get(name)
    const isLimit = other && other !== item && (other.declaration.kind === 'module' || id !== holder)
    if (isLimit && isSameTarget(map, other.exported?.target, binding.target)) return { id, name }
  }
  const { target } = binding
  return target.kind === 'member' ? exportAt(target.module, target.name) : undefined
}
