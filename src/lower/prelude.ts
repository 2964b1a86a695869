import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { leavesOf, type UseLeaf } from '../syntax/parse-use-tree'
import type { Descriptor, Group, Item, Member, Meta, Name, PreludeClause, Use } from '../syntax/tree'
import { bareName } from './tiers'

/** Spells a `prelude` template out as the modules that it declares and an inline module of globs. */
export function itemsOfPrelude(clauses: readonly PreludeClause[], report: Report): Item[] {
  const [first] = clauses
  if (!first) return []
  const declared: Item[] = []
  const body: Use[] = []
  for (const clause of clauses) {
    const { declares, reach, trees, span } = clause
    const attributes = clause === first ? [] : clause.attributes
    // The first clause's visibility is the prelude's own, and would be narrower from inside it.
    const isOpen = !reach || (clause === first && (reach.kind === 'self' || reach.kind === 'super'))
    for (const leaf of trees.flatMap((tree) => leavesOf(tree))) {
      const fault = faultOf(leaf, declares !== undefined)
      const [name] = leaf.path
      if (fault) report(fault)
      if (fault || !name) continue
      if (declares) declared.push(groupOf({ reach: declares.reach }, attributes, name))
      const path = fromInside(name, leaf.path.slice(1), declares !== undefined)
      body.push({
        kind: 'use',
        reach: isOpen ? { kind: 'pub', span } : reach,
        tree: { kind: 'glob', path, span: leaf.span },
        attributes: declares ? withoutPaths(attributes) : attributes,
        span,
      })
    }
  }
  const name = bareName('prelude', first.span)
  return [...declared, groupOf({ reach: first.reach }, first.attributes, name, body)]
}

/** The same path, as seen from inside the prelude. */
function fromInside(start: Name, rest: readonly Name[], isDeclared: boolean): Name[] {
  const above = bareName('super', start.span)
  if (isDeclared) return [above, { ...start, quoted: false }]
  return [start.text === 'self' && !start.quoted ? above : start, ...rest]
}

/** `path` and `open` are for the clause's `mod` alone. */
function withoutPaths(attributes: readonly Meta[]): Meta[] {
  return attributes.flatMap((meta) => {
    if (meta.kind !== 'list' || meta.name.text !== 'cfg_attr')
      return ['path', 'open'].includes(meta.name.text) ? [] : meta
    return { ...meta, items: [...meta.items.slice(0, 1), ...withoutPaths(meta.items.slice(1))] }
  })
}

function faultOf(leaf: UseLeaf, isDeclared: boolean): Diagnostic | undefined {
  const refuse = (message: string, help: string): Diagnostic =>
    error('invalid-declaration', message, leaf.span, { help })
  if (leaf.kind === 'name' && (leaf.alias || leaf.isType)) {
    return refuse(
      'every path in a prelude is a glob, so it takes no `as` or `type`',
      'to pick or rename, write the module out: moddef`pub mod prelude { pub use super::a::x as y }`',
    )
  }
  const [name] = leaf.path
  if (!name || (isDeclared && name.text.includes('*')))
    return refuse('a prelude names each of its modules', 'for a pattern, write moddef`flat(prelude) mod *`')
  return isDeclared && leaf.path.length > 1
    ? refuse('`mod` declares a module by its name, not by a path', 'move it to a clause without `mod`')
    : undefined
}

function groupOf(
  descriptor: Descriptor,
  attributes: readonly Meta[],
  name: Name,
  body?: readonly Item[],
): Group {
  const { span } = name
  const member: Member = {
    descriptor: {},
    selector: { kind: 'name', name, span },
    attributes: [],
    body,
    span,
  }
  return { kind: 'group', descriptor, attributes, members: [member], span }
}
