import type { Body } from '../../modules/declarations'
import type { Context } from '../../project/context'
import type { Entry } from '../../modules/model'
import type { ItemKind } from '../../outline/declared-names'
import { readOutline } from '../../outline/outline'
import { linksOf } from '../../modules/scope'
import { memoize } from '../../support/memoize'
import { printVisibility } from '../../syntax/print'
import { TIERS } from '../../syntax/tree'
import { type Declared, isTier, scopeIfBarrel } from '../../modules/declared-modules'
import { type CrateModule, inlineBodyOf } from '../../modules/tree'
import type { Crate } from '../../modules/crate'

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
      visibility: declared ? reachOf(crate, declared) : 'pub',
      condition: declared?.declaration.attributes.condition,
      module,
      parent,
    }
    nodeByModule.set(module, node)
    nodes.push(node)
    for (const item of itemsOf(crate, node)) nodes.push(item)
    if (file) onFile()
    for (const child of module.children)
      if (child.kind === 'inline' && !child.offBy && !isTierModule(child)) add(child)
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

function isTierModule(module: CrateModule): boolean {
  const body = inlineBodyOf(module)
  return body !== undefined && isTier(body)
}

/** What a body puts in tiers, the widest-reaching tier last. Tiers are shown as visibilities, not as modules. */
const tieredIn = memoize((context: Context, body: Body): { entry: Entry; tier: string }[] =>
  TIERS.flatMap((tier) => {
    const module = body.moduleByName.get(tier)?.module
    const entries =
      module?.kind === 'inline' && isTier(module.body) ? linksOf(context, module.body).entries : []
    return entries.map((entry) => ({ entry, tier: `tier(${tier})` }))
  }),
)

function reachOf(crate: Crate, { declaration, owner, isOn }: Declared): string {
  const { context } = crate.project
  const body = isOn ? (inlineBodyOf(crate.moduleOf(owner)) ?? scopeIfBarrel(context, owner)?.body) : undefined
  const isItsNamespace = ({ declaration: use, binding }: Entry): boolean =>
    use.kind === 'use' &&
    use.subject === declaration.name &&
    use.path.length === 0 &&
    binding?.target.kind === 'namespace'
  const tiered = body && tieredIn(context, body).findLast(({ entry }) => isItsNamespace(entry))
  return tiered?.tier ?? printVisibility(declaration.visibility)
}

/** What a module itself defines and exports, by hand or with a `use`. */
function itemsOf({ project: { context } }: Crate, parent: ViewNode): ViewNode[] {
  const file = parent.module?.file
  const body = file ? scopeIfBarrel(context, file)?.body : parent.module && inlineBodyOf(parent.module)
  const outline = file ? readOutline(context, file) : body?.outline
  if (!outline?.source.text) return []
  const items = new Map<string, Pick<ViewNode, 'kind' | 'visibility' | 'condition'>>()
  for (const { name, item, target } of file ? outline.exports.values() : []) {
    if (target.kind === 'local' && item && !(outline.isCommonJs && name === 'default'))
      items.set(name, { kind: item, visibility: 'pub' })
  }
  // A `use` with a visibility comes last, since it has the last word.
  const uses = body
    ? [
        ...tieredIn(context, body),
        ...linksOf(context, body).entries.map((entry) => ({ entry, tier: undefined })),
      ]
    : []
  for (const { entry, tier } of uses) {
    const { exported, declaration } = entry
    const kind = exported?.target.kind === 'local' && outline.locals.get(exported.target.name)?.item
    if (kind)
      items.set(exported.name, {
        kind,
        visibility: tier ?? printVisibility(declaration.visibility),
        condition: declaration.attributes.condition,
      })
  }
  return [...items].map(([name, { kind, visibility, condition }]) => ({
    id: `${parent.id}#${name}`,
    kind,
    name,
    path: `${parent.path}::${name}`,
    file: parent.file,
    visibility,
    condition,
    module: undefined,
    parent,
  }))
}
