import type { Span } from '../diagnostics/source'
import type { Name, Visibility } from '../syntax/tree'
import type { Attributes } from './attributes'

/** One `mod`, with all that its group and its attributes say about it. */
export interface ModuleDeclaration {
  readonly kind: 'module'
  /** A name, or a pattern if it has a `*`. */
  readonly name: Name
  readonly alias?: Name
  /** Of the namespace. No visibility is `pub(self)`. */
  readonly visibility: Visibility
  readonly flat?: Visibility
  readonly default?: Visibility
  readonly attributes: Attributes
  readonly span: Span
}

export type Declaration = ModuleDeclaration

/** A restricted visibility exports like `pub`; only the checker tells them apart. */
export const isExported = (visibility: Visibility | undefined): boolean =>
  visibility !== undefined && visibility.kind !== 'self'

export const isPattern = ({ name }: ModuleDeclaration): boolean => name.text.includes('*')
