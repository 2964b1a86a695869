import type { Span } from '../diagnostics/source'
import type { Specifier } from '../project'

/** `name as alias`, in an import or an export. Only people get `* as alias`, or a type among values. */
export interface Alias {
  readonly name: string
  readonly alias: string
  readonly isTypeOnly?: boolean
  readonly span: Span
}

/** A variable, and the properties to read from it. */
export type Access = readonly [variable: string, ...properties: string[]]

/** A line of an expansion, as plain data. An import with no names only loads its module. */
export type Statement = { readonly span: Span; readonly isTypeOnly?: boolean } & (
  | { readonly kind: 'import'; readonly names: readonly Alias[]; readonly from: Specifier }
  | { readonly kind: 'import-namespace'; readonly local: string; readonly from: Specifier }
  | { readonly kind: 'export'; readonly names: readonly Alias[]; readonly from?: Specifier }
  | { readonly kind: 'export-all'; readonly from: Specifier }
  | { readonly kind: 'lazy'; readonly local: string; readonly from: Specifier }
  | {
      readonly kind: 'object'
      readonly local: string
      readonly members: readonly (readonly [string, Access])[]
      readonly hidesObject: boolean
    }
  | { readonly kind: 'alias'; readonly local: string; readonly value: Access }
  | { readonly kind: 'undefined'; readonly local: string }
)
