import type { ItemKind } from '../../resolve/declared-names'
import { readOutline } from '../../resolve/outline'
import { printVisibility } from '../../syntax/print'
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
    const { name, file, location, declared } = module
    const node: ViewNode = {
      id: file ? showPath(file) : `${showPath(location) || '.'}/`,
      kind: parent ? 'mod' : 'crate',
      name,
      path: parent ? `${parent.path}::${name}` : name,
      file: file ? showPath(file) : null,
      visibility: declared ? printVisibility(declared.declaration.visibility) : 'pub',
      condition: declared?.declaration.attributes.condition,
      module,
      parent,
    }
    nodeByModule.set(module, node)
    nodes.push(node)
    for (const item of itemsOf(crate, node)) nodes.push(item)
    onFile()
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
    missing.reverse().forEach(add)
  }
  return nodes
}

/** What a module itself defines and exports. */
function itemsOf({ project }: Crate, parent: ViewNode): ViewNode[] {
  const file = parent.module?.file
  const outline = file ? readOutline(project.context, file) : undefined
  if (!outline?.source.text) return []
  return [...outline.exports.values()].flatMap(({ name, item, target }) =>
    target.kind === 'local' && item && !(outline.isCommonJs && name === 'default')
      ? {
          id: `${parent.id}#${name}`,
          kind: item,
          name,
          path: `${parent.path}::${name}`,
          file: parent.file,
          visibility: 'pub',
          parent,
        }
      : [],
  )
}
