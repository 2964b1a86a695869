import type { Source, Span } from '../diagnostics/source'
import type { Declaration } from '../expand/declaration'
import type { Visibility } from '../syntax/tree'

/** A module that a declaration found on disk. */
export interface FileModule {
  readonly kind: 'file'
  readonly path: string
  /** It has files such as `a.ios.js`, among which the host picks. */
  readonly hasVariants: boolean
}

/** A module that is known by the specifier that a file wrote for it. */
export interface ImportedModule {
  readonly kind: 'imported'
  readonly specifier: string
  readonly importer: string
}

export type Module = FileModule | ImportedModule

/** What a name stands for. */
export type Target =
  | { readonly kind: 'namespace' | 'lazy'; readonly module: Module }
  | { readonly kind: 'member'; readonly module: Module; readonly name: string }
  | { readonly kind: 'local'; readonly file: string; readonly name: string }

interface Link {
  readonly isTypeOnly: boolean
  readonly span: Span
  /** These two are absent where the link is written by hand. */
  readonly declaration?: Declaration
  readonly visibility?: Visibility
}

/** One name, in a file's scope or among its exports. */
export interface Binding extends Link {
  readonly name: string
  readonly target: Target
}

/** All the named exports of a module: `flat mod a`, or `export * from './a'`. */
export interface Glob extends Link {
  readonly module: Module
}

export const importedBy = (source: Source, specifier: string): Module => ({
  kind: 'imported',
  specifier,
  importer: source.file,
})

export const targetIn = (module: Module, name: string): Target =>
  name === '*' ? { kind: 'namespace', module } : { kind: 'member', module, name }
