import { error, type Report } from '../diagnostics/diagnostic'
import { leavesOf, type UseLeaf } from '../syntax/parse-use-tree'
import type { Descriptor, Group, Item, Member, Meta, Name, PreludeClause, Use } from '../syntax/tree'

/** Spells a `prelude` template out as the modules that it declares and an inline module of globs. */
export function itemsOfPrelude(clauses: readonly PreludeClause[], report: Report): Item[] {
  const [first] = clauses
  if (!first) return []
  const declared: Item[] = []
  const body: Use[] = []
  for (const clause of clauses) {
    const { declares, reach, trees, span } = clause
    const attributes = clause === first ? [] : clause.attributes
    for (const leaf of trees.flatMap((tree) => leavesOf(tree))) {
      const [name] = leaf.path
      if (!name || !isPlain(leaf, declares !== undefined, report)) continue
      if (declares) declared.push(groupOf({ reach: declares.reach }, attributes, name))
      const path =
        declares || (name.text === 'self' && !name.quoted)
          ? fromOutside(leaf.path, declares !== undefined)
          : leaf.path
      const conditions = attributes.filter(
        (attribute) => !declares || !['path', 'lazy'].includes(attribute.name.text),
      )
      const isPrivate = !reach || (clause === first && reach.kind === 'self')
      body.push({
        kind: 'use',
        reach: isPrivate ? { kind: 'pub', span } : reach,
        tree: { kind: 'glob', path, span: leaf.span },
        attributes: conditions,
        span,
      })
    }
  }
  return [
    ...declared,
    groupOf(
      { reach: first.reach },
      first.attributes,
      { text: 'prelude', quoted: false, span: first.span },
      body,
    ),
  ]
}

/** The same path, as seen from inside the prelude. */
function fromOutside(path: readonly Name[], isDeclared: boolean): Name[] {
  const above = path.slice(0, 1).map(({ span }) => ({ text: 'super', quoted: false, span }))
  return [...above, ...(isDeclared ? path : path.slice(1))]
}

function isPlain(leaf: UseLeaf, isDeclared: boolean, report: Report): boolean {
  if (leaf.kind === 'name' && (leaf.alias || leaf.isType)) {
    const help =
      'to pick or rename, write the module out: moddef`pub mod prelude { pub use super::a::x as y }`'
    report(
      error(
        'invalid-declaration',
        'every path in a prelude is a glob, so it takes no `as` or `type`',
        leaf.span,
        { help },
      ),
    )
    return false
  }
  if (!isDeclared || leaf.path.length === 1) return true
  report(
    error('invalid-declaration', '`mod` declares a module by its name, not by a path', leaf.span, {
      help: 'move it to a clause without `mod`',
    }),
  )
  return false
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
