import { error, type Report } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import type { Body } from './declarations'
import type { Visibility } from '../syntax/tree'
import type { Declared } from './declared-modules'

/** A node of the module tree. The top one is the package, which holds the root and the files outside it. */
export interface CrateModule {
  readonly kind: 'package' | 'root' | 'file' | 'variant' | 'folder' | 'inline'
  readonly name: string
  /** The real path of its file, or of its folder if it has no file. */
  readonly location: string
  readonly file?: string
  readonly parent?: CrateModule
  readonly children: CrateModule[]
  readonly depth: number
  readonly declared?: Declared
  /** The narrowest scope of this module and its ancestors, if one is restricted. */
  readonly fence?: { readonly scope: CrateModule; readonly declared: Declared }
  /** The declaration, here or above, that this build switches off. */
  readonly offBy?: Declared
}

export function liesIn(module: CrateModule, scope: CrateModule | undefined): boolean {
  let current: CrateModule | undefined = module
  while (scope && current && current.depth > scope.depth) current = current.parent
  return !scope || current === scope
}

/** The module itself, then each one above it. */
export function lineageOf(module: CrateModule): CrateModule[] {
  const lineage: CrateModule[] = []
  for (let current: CrateModule | undefined = module; current; current = current.parent) lineage.push(current)
  return lineage
}

/** The module itself, then all that lie in it. */
export function subtreeOf(top: CrateModule): CrateModule[] {
  const subtree = [top]
  for (const each of subtree) for (const child of each.children) subtree.push(child)
  return subtree
}

export const inlineBodyOf = ({ declared }: CrateModule): Body | undefined =>
  declared?.module?.kind === 'inline' ? declared.module.body : undefined

/** The module that a file's declarations belong to. */
export const ownerOf = (module: CrateModule): CrateModule =>
  module.kind === 'variant' ? (module.parent ?? module) : module

/** `crate::a::b`, or with the package's name for `crate`. */
export function pathOf(module: CrateModule, crateName = 'crate'): string {
  const names = lineageOf(module)
    .filter(({ kind }) => kind !== 'root' && kind !== 'package')
    .map(({ name }) => name)
  return [crateName, ...names.reverse()].join('::')
}

/** The subtree that a visibility written in `owner` stands for. `undefined` is everything. */
export function scopeOfVisibility(
  owner: CrateModule,
  visibility: Visibility,
  report: Report,
): CrateModule | undefined {
  if (visibility.kind === 'pub') return undefined
  if (visibility.kind === 'self') return owner
  if (visibility.kind === 'super') return owner.parent ?? owner
  const lineage = lineageOf(owner)
  if (visibility.kind !== 'in') return lineage.at(-1)

  // An index into the lineage, since the path must end at an ancestor.
  const rootIndex = lineage.findIndex(({ kind }) => kind === 'root' || kind === 'package')
  let index = visibility.path[0]?.text === 'self' || visibility.path[0]?.text === 'super' ? 0 : rootIndex
  for (const [position, { text, span }] of visibility.path.entries()) {
    const child = lineage[index - 1]
    if (position === 0 && (text === 'crate' || text === 'self')) continue
    if (text === 'super' && index < lineage.length - 1) index++
    else if (
      child &&
      [child.name, child.declared?.name, child.declared?.bindingName].includes(text.normalize())
    )
      index--
    else {
      const help =
        didYouMean(text, [child?.name ?? 'crate']) ??
        `this file is ${quote(pathOf(owner))}, and the path must name it or a module around it`
      report(
        error('invalid-visibility', `${quote(text)} does not lead to a module around this file`, span, {
          help,
        }),
      )
      return undefined
    }
  }
  const isBareCrate = visibility.path.length === 1 && visibility.path[0]?.text === 'crate'
  return isBareCrate ? lineage.at(-1) : lineage[index]
}
