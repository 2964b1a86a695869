import type { ViewNode } from '../../features/graph/nodes'

export type Hue = 'blue' | 'green' | 'yellow' | 'orange' | 'red' | 'purple' | 'grey'

export function hueOfVisibility(visibility: string): Hue {
  if (visibility === 'pub' || visibility.startsWith('tier(')) return 'green'
  return visibility === 'pub(crate)' ? 'yellow' : visibility === 'pub(self)' ? 'red' : 'orange'
}

/** Light enough for black text. */
export const FILLS: Readonly<Record<Hue, string>> = {
  blue: '#9ecbff',
  green: '#a5dfa0',
  yellow: '#fbe38e',
  orange: '#ffbe7d',
  red: '#f7a8a3',
  purple: '#d2b3f0',
  grey: '#dde1e6',
}

export function hueOfNode({ kind, visibility }: ViewNode): Hue {
  return kind === 'crate'
    ? 'blue'
    : kind === 'extern' || kind === 'builtin'
      ? 'grey'
      : hueOfVisibility(visibility)
}

/** The two lines of a node: `pub mod` above `cart::tax`. The crate's name would only repeat in each. */
export function labelOf(node: ViewNode): [heading: string, path: string] {
  const { kind, visibility, path, parent } = node
  return parent
    ? [`${visibility} ${kind}`, printable(path.slice(path.indexOf('::') + 2))]
    : [kind, printable(path)]
}

/** A file's name may hold a line break or an escape. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, '\ufffd')
