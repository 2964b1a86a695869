import type { Span } from '../diagnostics/source'
import type { SpecifierRef } from '../project'
import type { ItemKind } from './declared-names'

// What a file says by hand. `Module` is how it names another one; the module map knows more ways than a specifier.

/** What a name stands for. */
export type WrittenTarget<Module = SpecifierRef> =
  | { readonly kind: 'namespace' | 'lazy'; readonly module: Module }
  | { readonly kind: 'member'; readonly module: Module; readonly name: string }
  | { readonly kind: 'local'; readonly file: string; readonly name: string }

/** One name, in a file's scope or among its exports. */
export interface WrittenBinding<Module = SpecifierRef> {
  readonly name: string
  readonly target: WrittenTarget<Module>
  readonly isTypeOnly: boolean
  readonly span: Span
  /** For a declaration of the file's own. */
  readonly itemKind?: ItemKind
  /** It has `declare`, so compiled code lacks it. */
  readonly isAmbient?: boolean
  /** A value with no declaration of its own: `export default {}`, `exports.a = 1`, an asset. */
  readonly isExpression?: boolean
}

/** `export * from './a'` */
export interface WrittenGlob<Module = SpecifierRef> {
  readonly module: Module
  readonly isTypeOnly: boolean
  readonly span: Span
}

/** The name `*` is the namespace. */
export const targetIn = <Module>(module: Module, name: string): WrittenTarget<Module> =>
  name === '*' ? { kind: 'namespace', module } : { kind: 'member', module, name }

export const ownBinding = (name: string, span: Span, file = span.source.file): WrittenBinding => ({
  name,
  target: { kind: 'local', file, name },
  isTypeOnly: false,
  span,
  itemKind: 'const',
})
