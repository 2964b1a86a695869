import type { ItemKind } from '../../resolve/declared-names'
import { readOutline } from '../../resolve/outline'
import { printVisibility } from '../../syntax/print'
import { scopeIfBarrel } from '../declarations'
import type { CrateModule } from '../reach'
import type { Crate } from '../tree'

export type NodeKind = 'crate' | 'mod' | ItemKind | 'extern' | 'builtin'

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
  readonly module?: CrateModule
  readonly parent?: ViewNode
}

export type ShowPath = (file: string) => string

/** Nodes for these files, their ancestors and their items. A parent comes before its children. */
export function nodesOf(
  crate: Crate,
  files: Iterable<string>,
  showPath: ShowPath,
  onFile: () => void,
): ViewNode[] {
  const nodeByModule = new Map<CrateModule, ViewNode>()
  const nodes: ViewNode[] = []
  function add(module: CrateModule): void {
    // The package is drawn as its root, so that a file outside the root folder has a place too.
    const parent =
      module.kind === 'root'
        ? undefined
        : nodeByModule.get(module.parent?.kind === 'package' ? crate.root : (module.parent ?? crate.root))
    const { kind, name, file, location, declared } = module
    const inline = kind === 'inline' ? parent : undefined
    const node: ViewNode = {
      id: inline ? `${inline.id}::${name}` : file ? showPath(file) : `${showPath(location) || '.'}/`,
      kind: parent ? 'mod' : 'crate',
      name,
      path: parent ? `${parent.path}::${name}` : name,
      file: inline?.file ?? (file ? showPath(file) : null),
      visibility: declared ? printVisibility(declared.declaration.visibility) : 'pub',
      condition: declared?.declaration.attributes.condition,
      module,
      parent,
    }
    nodeByModule.set(module, node)
    nodes.push(node)
    for (const item of itemsOf(crate, node)) nodes.push(item)
    if (file) onFile()
    for (const child of module.children) if (child.kind === 'inline' && !child.offBy) add(child)
  }
  add(crate.root)
  for (const file of files) {
    const missing: CrateModule[] = []
    for (
      let module: CrateModule | undefined = crate.moduleOf(file);
      module?.parent && !nodeByModule.has(module);
      module = module.parent
    )
      missing.push(module)
    for (const module of missing.reverse()) if (!nodeByModule.has(module)) add(module)
  }
  return nodes
}

/** What a module itself defines and exports, by hand or with a `use`. */
function itemsOf({ project: { context } }: Crate, parent: ViewNode): ViewNode[] {
  const file = parent.module?.file
  const outline = file ? readOutline(context, file) : undefined
  if (!file || !outline?.source.text) return []
  const items = new Map<string, Pick<ViewNode, 'kind' | 'visibility' | 'condition'>>()
  for (const { name, item, target } of outline.exports.values()) {
    if (target.kind === 'local' && item && !(outline.isCommonJs && name === 'default'))
      items.set(name, { kind: item, visibility: 'pub' })
  }
  // The file's own `use` comes last, since it decides the visibility.
  for (const { exported, declaration } of scopeIfBarrel(context, file)
    ?.nested.toReversed()
    .flatMap(({ entries }) => entries) ?? []) {
    const kind = exported?.target.kind === 'local' && outline.locals.get(exported.target.name)?.item
    if (kind)
      items.set(exported.name, {
        kind,
        visibility: printVisibility(declaration.visibility),
        condition: declaration.attributes.condition,
      })
  }
  return [...items].map(([name, item]) => ({
    ...item,
    id: `${parent.id}#${name}`,
    name,
    path: `${parent.path}::${name}`,
    file: parent.file,
    parent,
  }))
}
