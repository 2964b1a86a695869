import type { ShowPath } from '../../diagnostics/render'
import {
  type Crate,
  findDeclarations,
  findScope,
  type ModuleId,
  type ModuleNode,
  type ResolvedDeclaration,
} from '../../modules'
import { type ItemKind, readOutline } from '../../outline'
import type { Context } from '../../project'
import { reachable } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { printVisibility } from '../../syntax/print'
import { type Name, TIERS } from '../../syntax/tree'

export type NodeKind = 'crate' | 'mod' | ItemKind | 'extern' | 'builtin'

export type EdgeKind = 'owns' | 'imports' | 'uses'

/** A module or an item, as the commands show it. */
export interface ViewNode {
  readonly id: string
  readonly kind: NodeKind
  readonly name: string
  /** `shop::cart::total` */
  readonly path: string
  readonly file: string | null
  readonly visibility: string
  readonly condition?: string
  readonly module?: ModuleNode
  readonly parent?: ViewNode
}

/** Nodes for these files, their ancestors and their items. A parent comes before its children. */
export function nodesOf(
  crate: Crate,
  files: Iterable<string>,
  showPath: ShowPath,
  onFile?: () => void,
): ViewNode[] {
  const nodeByModule = new Map<ModuleNode, ViewNode>()
  const nodes: ViewNode[] = []
  function add(module: ModuleNode): void {
    // The package is drawn as its root, so that a file outside the root folder has a place too.
    const above = module.parent?.kind === 'package' ? crate.root : (module.parent ?? crate.root)
    const parent = module.kind === 'root' ? undefined : nodeByModule.get(above)
    const { kind, name, file, location, declared } = module
    const inline = kind === 'inline' ? parent : undefined
    const node: ViewNode = {
      id: inline ? `${inline.id}::${name}` : file ? showPath(file) : `${showPath(location) || '.'}/`,
      kind: parent ? 'mod' : 'crate',
      name,
      path: parent ? `${parent.path}::${name}` : name,
      file: inline?.file ?? (file ? showPath(file) : null),
      visibility: describeVisibility(crate.project.context, module),
      condition: declared?.declaration.attributes.condition,
      module,
      parent,
    }
    nodeByModule.set(module, node)
    nodes.push(node)
    for (const item of itemsOf(crate, node, module)) nodes.push(item)
    if (file) onFile?.()
    for (const child of module.children)
      if (child.kind === 'inline' && !child.offBy && !child.declared?.declaration.isTier) add(child)
  }
  add(crate.root)
  for (const file of files) {
    const missing = reachable([crate.nodeAt(file)], (each) => (nodeByModule.has(each) ? [] : [each.parent]))
    for (const module of [...missing].reverse()) if (module.parent && !nodeByModule.has(module)) add(module)
  }
  return nodes
}

/** What a module puts in tiers, the widest-reaching tier last. Tiers are shown as visibilities, not as modules. */
const listTiered = memoize((context: Context, id: ModuleId): { item: ResolvedDeclaration; tier: string }[] =>
  TIERS.flatMap((tier) => {
    const module = findDeclarations(context, id)?.moduleByName.get(tier)?.module
    const isTier = module?.kind === 'inline' && module.declarations.declaration?.isTier
    const items = isTier ? (findScope(context, module)?.items ?? []) : []
    return items.map((item) => ({ item, tier: `tier(${tier})` }))
  }),
)

/** The tier of each `mod` whose namespace is in one, by the `mod`'s name. */
const findTiersOfModules = memoize(
  (context: Context, id: ModuleId): Map<Name | undefined, string> =>
    new Map(
      listTiered(context, id).flatMap(({ item: { declaration: use, binding }, tier }) =>
        use.kind === 'use' && use.path.length === 0 && binding?.target.kind === 'namespace'
          ? [[use.subject, tier]]
          : [],
      ),
    ),
)

function describeVisibility(context: Context, { declared, sealAbove }: ModuleNode): string {
  if (!declared) return sealAbove ? 'pub(self)' : 'pub'
  const { name, visibility, attributes } = declared.declaration
  if (attributes.open && visibility.kind !== 'pub') return 'open'
  return findTiersOfModules(context, declared.owner).get(name) ?? printVisibility(visibility)
}

/** What a module itself defines and exports, by hand or with a `use`. */
function itemsOf({ project: { context } }: Crate, parent: ViewNode, { id, file }: ModuleNode): ViewNode[] {
  const scope = findScope(context, id)
  const outline = file ? readOutline(context, file) : scope?.declarations.outline
  if (!outline?.source.text) return []
  const items = new Map<string, ViewNode>()
  const add = (name: string, kind: NodeKind, visibility: string, condition?: string): void => {
    const id = `${parent.id}#${name}`
    const path = `${parent.path}::${name}`
    items.set(name, { id, kind, name, path, file: parent.file, visibility, condition, parent })
  }
  for (const { name, itemKind, target } of file ? outline.exports.values() : [])
    if (target.kind === 'local' && itemKind && !(outline.isCommonJs && name === 'default'))
      add(name, itemKind, 'pub')
  function addUsed({ exported, declaration }: ResolvedDeclaration, tier?: string): void {
    const kind = exported?.target.kind === 'local' && outline?.locals.get(exported.target.name)?.itemKind
    const { visibility, attributes } = declaration
    if (kind) add(exported.name, kind, tier ?? printVisibility(visibility), attributes.condition)
  }
  for (const { item, tier } of listTiered(context, id)) addUsed(item, tier)
  // A `use` with a visibility comes last, since it has the last word.
  for (const item of scope?.items ?? []) addUsed(item)
  return [...items.values()]
}
