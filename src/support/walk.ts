import type * as t from '@babel/types'

/** A node, and where it stands. */
export interface NodeSite {
  readonly node: t.Node
  readonly up?: NodeSite
  /** The field of the node above that holds it, alone or in a list. */
  readonly key: string
}

/** Visits a node and all below it, in the order of the text. It loads none of Babel, and no tree is too deep for it. */
export function walk(top: t.Node | NodeSite, visit: (site: NodeSite) => void): void {
  const stack = ['type' in top ? { node: top, key: '' } : top]
  for (let up = stack.pop(); up; up = stack.pop()) {
    visit(up)
    const children: NodeSite[] = []
    for (const key in up.node) {
      const value = (up.node as unknown as Record<string, t.Node | (t.Node | null)[] | null>)[key]
      if (typeof value !== 'object' || !value || key.endsWith('omments')) continue
      for (const node of Array.isArray(value) ? value : [value])
        if (node?.type) children.push({ node, up, key })
    }
    for (const child of children.reverse()) stack.push(child)
  }
}

/** The nearest site above that passes a test. */
export function findAbove(site: NodeSite, test: (each: NodeSite) => boolean): NodeSite | undefined {
  let each = site.up
  while (each && !test(each)) each = each.up
  return each
}
