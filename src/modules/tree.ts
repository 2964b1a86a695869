import { error, ignore, type Report } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import { reachable } from '../support/collections'
import type { Sealed, Visibility } from '../syntax/tree'
import type { Located } from './locate'
import type { ModuleId } from './model'

/** The `mod` that gives a module its place in the tree. */
export interface Placement extends Located {
  readonly owner: ModuleId
  readonly isOn: boolean
}

/** The `#![sealed]` of the module `scope`. */
export interface Seal {
  readonly declaration: Sealed
  readonly scope: ModuleNode
  /** Real paths of files and folders. */
  readonly exceptions: ReadonlySet<string>
}

/** A node of the module tree. The top one is the package, which holds the root and the files outside it. */
export interface ModuleNode {
  readonly kind: 'package' | 'root' | 'file' | 'variant' | 'folder' | 'inline'
  readonly name: string
  readonly id: ModuleId
  /** The real path of its file or its folder, or of the file that it is written in. */
  readonly location: string
  readonly file?: string
  readonly parent?: ModuleNode
  readonly children: ModuleNode[]
  readonly depth: number
  /** The top of its tree, which that node itself lacks. */
  readonly top?: ModuleNode
  readonly declared?: Placement
  /** Of this module and its ancestors, if one is restricted. */
  readonly narrowestVisibility?: { readonly scope: ModuleNode; readonly declared: Placement }
  /** The nearest seal above it, unless it is among that one's exceptions. */
  readonly sealAbove?: Seal
  /** The seals that hide it or an ancestor, the narrowest first. */
  readonly sealedBy?: readonly Seal[]
  /** The declaration, here or above, that this build switches off. */
  readonly offBy?: Placement
}

/** No scope is everything. */
export function liesIn(node: ModuleNode, scope: ModuleNode | undefined): boolean {
  if (!scope || node.top === scope) return true
  let current: ModuleNode | undefined = node
  while (current && current.depth > scope.depth) current = current.parent
  return current === scope
}

/** The node itself, then each one above it. */
export const lineageOf = (node: ModuleNode): ModuleNode[] => [...reachable([node], ({ parent }) => [parent])]

/** The module that a file's declarations belong to: for a platform's variant, the one that it is a variant of. */
export const ownerOf = (node: ModuleNode): ModuleNode =>
  node.kind === 'variant' ? (node.parent ?? node) : node

/** `crate::a::b`, or with the package's name for `crate`. */
export function pathOf(node: ModuleNode, crateName = 'crate'): string {
  const names = lineageOf(node)
    .filter(({ kind }) => kind !== 'root' && kind !== 'package')
    .map(({ name }) => name)
  return [crateName, ...names.reverse()].join('::')
}

/** The subtree from which a module's own `mod` lets it be imported by its path. */
export const resolvePathScope = (owner: ModuleNode, { declaration }: Placement): ModuleNode | undefined =>
  declaration.attributes.open ? undefined : resolveVisibility(owner, declaration.visibility)

/** The subtree that a visibility written in `owner` stands for. `undefined` is everything. */
export function resolveVisibility(
  owner: ModuleNode,
  visibility: Visibility,
  report: Report = ignore,
): ModuleNode | undefined {
  if (visibility.kind === 'pub') return undefined
  if (visibility.kind === 'self') return owner
  if (visibility.kind === 'super') return owner.parent ?? owner
  const start = visibility.kind === 'in' ? visibility.path[0]?.text : 'crate'
  if (visibility.kind !== 'in' || (start === 'crate' && visibility.path.length === 1))
    return owner.top ?? owner

  // An index into the lineage, since the path must end at an ancestor.
  const lineage = lineageOf(owner)
  const rootIndex = lineage.findIndex(({ kind }) => kind === 'root' || kind === 'package')
  let index = start === 'self' || start === 'super' ? 0 : rootIndex
  for (const [position, { text, span }] of visibility.path.entries()) {
    const child = lineage[index - 1]
    if (position === 0 && (text === 'crate' || text === 'self')) continue
    if (text === 'super' && index < lineage.length - 1) index++
    else if ([child?.name, child?.declared?.name, child?.declared?.bindingName].includes(text.normalize()))
      index--
    else {
      const message = `${quote(text)} does not lead to a module around this file`
      const help =
        didYouMean(text, [child?.name ?? 'crate']) ??
        `this file is ${quote(pathOf(owner))}, and the path must name it or a module around it`
      return void report(error('invalid-visibility', message, span, { help }))
    }
  }
  return lineage[index]
}
