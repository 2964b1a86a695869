import type { Source, Span } from '../diagnostics/source'
import type { Declaration } from '../lower/declaration'
import type { Visibility } from '../syntax/tree'
import type { Body } from './declarations'
import { isTypesOnly } from '../project/file-names'
import type { Template } from '../outline/templates'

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

export interface InlineModule {
  readonly kind: 'inline'
  readonly name: string
  readonly body: Body
}

/** A namespace that is reached only as an export of another module, such as the prelude of a package. */
export interface NestedModule {
  readonly kind: 'nested'
  readonly holder: Module
  readonly name: string
  readonly space?: Space
}

export type Module = FileModule | ImportedModule | InlineModule | NestedModule

/** An inline module of a file that was compiled earlier. */
export interface CompiledModule {
  readonly file: string
  readonly members: ReadonlyMap<string, Binding>
}

/** Where a module's members are read from: a real path, `node:…`, or an inline module. */
export type Space = string | Body | CompiledModule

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
  /** It has `declare`, so compiled code lacks it. */
  readonly isAmbient?: boolean
  /** For a member that stars give: the first module on its way that is not inline. */
  readonly gate?: Module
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

export const hasNoCode = (link: Target | { module: Module }): boolean =>
  'module' in link && link.module.kind === 'file' && isTypesOnly(link.module.path)

/** One module or one name that a template declares, switched on or not. */
export interface Declared {
  readonly declaration: Declaration
  /** As written, or as a pattern matched it. */
  readonly name: string
  readonly bindingName?: string
  readonly module?: Module
}

/** A part of a path that visibility has a say in: a module entered by its name, or an export taken from one. */
export type Step = { readonly module: Module; readonly span: Span } & (
  { readonly kind: 'child' } | { readonly kind: 'export'; readonly name: string }
)

/** One that is switched on, with the names that it gives. */
export interface Entry extends Declared {
  readonly template: Template
  readonly module: Module
  /** In scope. */
  readonly binding?: Binding
  readonly exported?: Binding
  readonly glob?: Glob
  /** These two are for a `use`. Rivals are what other globs give under the name that it takes. */
  readonly steps?: readonly Step[]
  readonly rivals?: readonly Target[]
  /** For the glob of a `use`: whether it may have members that cannot be read. It reads the module. */
  readonly isOpen?: () => boolean
}
