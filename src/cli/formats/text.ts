import { describePlace, type ShowPath } from '../../diagnostics/render'
import type { Span } from '../../diagnostics/source'
import { counted, printable } from '../../diagnostics/wording'
import type { TreeNode } from '../../features/structure/structure'
import type { Colors } from '../terminal'

export type Hue = 'blue' | 'green' | 'yellow' | 'orange' | 'red' | 'grey'

export function hueOfVisibility(visibility: string): Hue {
  if (visibility === 'pub' || visibility.startsWith('tier(')) return 'green'
  return visibility === 'pub(crate)' ? 'yellow' : visibility === 'pub(self)' ? 'red' : 'orange'
}

export function formatTrees(trees: readonly TreeNode[], colors: Colors): string {
  // The sixteen basic colours have no orange.
  const orange = (text: string): string => (colors.isColorSupported ? `\x1b[38;5;208m${text}\x1b[39m` : text)
  const { blue, green, yellow, red, magenta: purple, gray: grey } = colors
  const paints: Record<Hue, (text: string) => string> = { blue, green, yellow, orange, red, grey }
  function describe({ kind, name, visibility, cfg, orphan }: TreeNode): string {
    const head = `${blue(kind)} ${printable(name)}`
    if (kind === 'crate') return head
    const conditions = cfg ? ` ${grey(`#[${printable(cfg)}]`)}` : ''
    return `${head}: ${orphan ? purple('orphan') : paints[hueOfVisibility(visibility)](visibility)}${conditions}`
  }

  function draw(top: TreeNode): string {
    let text = ''
    // The walk keeps its own stack, since a tree may be of any depth.
    const pending = [{ node: top, branch: '', indent: '' }]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { node, branch, indent } = next
      text += `${branch}${describe(node)}\n`
      for (const [index, child] of node.children.toReversed().entries()) {
        const [fork, trunk] = index === 0 ? ['└── ', '    '] : ['├── ', '│   ']
        pending.push({ node: child, branch: indent + fork, indent: indent + trunk })
      }
    }
    return text
  }
  return trees.map(draw).join('\n') || '\n'
}

/** Draws a loop from the import by which each file leads to the next. */
export function formatCycle(imports: readonly Span[], showPath: ShowPath): string {
  const places = imports.map((span) => describePlace(span, showPath))
  return `an import cycle of ${counted(imports.length, 'file')}\n┌─▶ ${places.join('\n│    ↓\n│   ')}\n└────┘\n`
}

export const formatJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`
