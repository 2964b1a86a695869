import type { Span } from '../diagnostics/source'

export interface Name {
  readonly text: string
  readonly quoted: boolean
  readonly span: Span
}

/** An attribute or a predicate: `test`, `feature = "x"` or `all(a, b)`. A doc comment is `doc = "…"`. */
export type Meta =
  | { readonly kind: 'word'; readonly name: Name; readonly span: Span }
  | { readonly kind: 'pair'; readonly name: Name; readonly value: Name; readonly span: Span }
  | { readonly kind: 'list'; readonly name: Name; readonly items: readonly Meta[]; readonly span: Span }

export type Visibility =
  | { readonly kind: 'pub' | 'crate' | 'super' | 'self'; readonly span: Span }
  | { readonly kind: 'in'; readonly path: readonly Name[]; readonly span: Span }

/** Each holds the next. */
export const TIERS = ['own', 'orphan', 'exposed', 'prelude'] as const

export type TierName = (typeof TIERS)[number]

export type Reach = Visibility | { readonly kind: 'tier'; readonly name: TierName; readonly span: Span }

/** `flat` or `default`, with what its parentheses hold. */
export interface Modifier {
  readonly reach?: Reach
  readonly span: Span
}

export interface Descriptor {
  readonly reach?: Reach
  readonly flat?: Modifier
  readonly default?: Modifier
}

export type Selector =
  | { readonly kind: 'name'; readonly name: Name; readonly alias?: Name; readonly span: Span }
  | {
      readonly kind: 'range'
      readonly first: Name
      readonly last: Name
      readonly inclusive: boolean
      readonly span: Span
    }
  | { readonly kind: 'wildcard'; readonly span: Span }

export interface Member {
  readonly descriptor: Descriptor
  readonly selector: Selector
  /** What follows the `::` of `a::{ x, y }`. */
  readonly pick?: UseTree
  /** Of an inline module. */
  readonly body?: readonly Item[]
  readonly attributes: readonly Meta[]
  readonly span: Span
}

/** `mod { a, b }`. A lone `mod a` is a group of one. */
export interface Group {
  readonly kind: 'group'
  readonly descriptor: Descriptor
  readonly attributes: readonly Meta[]
  readonly members: readonly Member[]
  readonly span: Span
}

export interface Debug {
  readonly kind: 'debug'
  readonly span: Span
}

/** `#![sealed(except(a, "b/c"))]` */
export interface Sealed {
  readonly kind: 'sealed'
  readonly exceptions: readonly Name[]
  readonly span: Span
}

export interface Use {
  readonly kind: 'use'
  readonly reach?: Reach
  readonly tree: UseTree
  readonly attributes: readonly Meta[]
  readonly span: Span
}

export interface Layer extends Omit<Group, 'kind' | 'descriptor'> {
  readonly kind: 'layer'
}

export interface LayerUse {
  readonly kind: 'layer-use'
  readonly path: readonly Name[]
  readonly attributes: readonly Meta[]
  readonly span: Span
}

export type Item = Group | Use | Layer | LayerUse | Debug | Sealed

/** `pub mod pub use a, b` in a `prelude` template. */
export interface PreludeClause {
  readonly attributes: readonly Meta[]
  readonly declares?: { readonly reach?: Visibility }
  readonly reach?: Visibility
  readonly trees: readonly UseTree[]
  readonly span: Span
}

/** `a::b as c`, `a::*` or `a::{ … }`. */
export type UseTree = { readonly path: readonly Name[]; readonly span: Span } & (
  | { readonly kind: 'name'; readonly isType: boolean; readonly alias?: Name }
  | { readonly kind: 'glob' }
  | { readonly kind: 'nested'; readonly trees: readonly UseTree[] }
)
