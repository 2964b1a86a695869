import type { TreeNode } from '../../features/structure/structure'
import type { Colors } from '../terminal'
import { type Hue, hueOfVisibility, printable } from './palette'

export function formatTrees(trees: readonly TreeNode[], colors: Colors): string {
  // The sixteen basic colours have no orange.
  const orange = (text: string): string => (colors.isColorSupported ? `\x1b[38;5;208m${text}\x1b[39m` : text)
  const { blue, green, yellow, red, magenta: purple, gray: grey } = colors
  const paints: Record<Hue, (text: string) => string> = { blue, green, yellow, orange, red, purple, grey }
  function describe({ kind, name, visibility, cfg, orphan }: TreeNode): string {
    const head = `${blue(kind)} ${printable(name)}`
    if (kind === 'crate') return head
    const conditions = cfg ? ` ${grey(`#[${printable(cfg)}]`)}` : ''
    return `${head}: ${orphan ? purple('orphan') : paints[hueOfVisibility(visibility)](visibility)}${conditions}`
  }

  const lines: string[] = []
  const pending = trees.toReversed().map((node) => ({ node, branch: '', indent: '' }))
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, branch, indent } = next
    if (!branch && lines.length > 0) lines.push('')
    lines.push(branch + describe(node))
    for (const [index, child] of node.children.toReversed().entries()) {
      pending.push({
        node: child,
        branch: indent + (index === 0 ? '└── ' : '├── '),
        indent: indent + (index === 0 ? '    ' : '│   '),
      })
    }
  }
  return `${lines.join('\n')}\n`
}
