import type { Diagnostic } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import type { Declaration, ModuleDeclaration, UseDeclaration } from '../lower/declaration'
import type { Outline, Template, WrittenBinding, WrittenGlob, WrittenTarget } from '../outline'
import {
  type Build,
  type Context,
  type FileRef,
  type Folder,
  isTypesOnly,
  type SpecifierRef,
} from '../project'
import { Solver } from '../support/solver'
import type { Sealed, Visibility } from '../syntax/tree'

/** An inline module: `mod forms { … }`, a tier or a prelude. */
export interface InlineRef {
  readonly kind: 'inline'
  readonly name: string
  readonly declarations: ModuleDeclarations
  readonly isId: true
}

/** A namespace that is reached only as an export of another module, such as the prelude of a package. */
export interface PropertyRef {
  readonly kind: 'property'
  readonly holder: ModuleRef
  readonly name: string
  /** The module behind it, where that is known. */
  readonly id?: ModuleId
  /** For an inline module of a file that was compiled earlier. */
  readonly members?: ReadonlyMap<string, Binding>
}

/** A folder with no index. It has no exports, and only leads on. */
export interface FolderRef {
  readonly kind: 'folder'
  readonly path: string
}

/** A module, as some code reached it. The way decides how an import of it is spelt. */
export type ModuleRef = FileRef | SpecifierRef | InlineRef | PropertyRef | FolderRef

/** The one ref that `identify` gives for all the ways to a module, so ids compare with `===`. */
export type ModuleId = ModuleRef & { readonly isId: true }

/** What a name stands for. */
export type Target = WrittenTarget<ModuleRef>

/** These two are absent from what is written by hand. */
interface FromTemplate {
  readonly declaration?: Declaration
  readonly visibility?: Visibility
}

/** One name, in a module's scope or among its exports. */
export interface Binding extends WrittenBinding<ModuleRef>, FromTemplate {}

/** All the named exports of a module: `flat mod a`, `use a::*` or `export * from './a'`. An exported one is a star. */
export interface Glob extends WrittenGlob<ModuleRef>, FromTemplate {}

/** A part of a path that visibility has a say in: a module entered by its name, or an export taken from one. */
export type Step = { readonly module: ModuleRef; readonly span: Span } & (
  { readonly kind: 'child' } | { readonly kind: 'export'; readonly name: string }
)

/** One module or one name that a template declares, switched on or not. */
export interface Declared {
  readonly declaration: Declaration
  /** As written, or as a pattern matched it. */
  readonly name: string
  readonly bindingName?: string
  readonly module?: ModuleRef
}

/** A `use` whose path has not been followed yet. */
export interface PendingUse extends Declared {
  readonly declaration: UseDeclaration
  readonly owner: ModuleDeclarations
  readonly template: Template
  readonly subject?: ResolvedDeclaration
}

/** A declaration that is switched on, with the names that it gives. In lists it is an item, as in Rust. */
export interface ResolvedDeclaration extends Declared {
  readonly template: Template
  /** The one that it declares, or takes its name or its members from. */
  readonly module: ModuleRef
  /** In scope. */
  readonly binding?: Binding
  readonly exported?: Binding
  readonly glob?: Glob
  /** For a `use`. */
  readonly steps?: readonly Step[]
  /** For a `use` of a name that globs give: each that they give. */
  readonly candidates?: readonly Binding[]
}

/** Where the modules of a file, or of an inline module in it, are looked for. */
export interface SearchFolders {
  readonly file: string
  /** Empty where there is no disk. */
  readonly folders: readonly Folder[]
  /** The inline modules' own folders, as part of a specifier. */
  readonly prefix: string
}

/** What a file's templates, or an inline module, declare. Working it out lists folders, and reads no module. */
export interface ModuleDeclarations {
  readonly outline: Outline
  readonly self: FileRef | InlineRef
  readonly id: ModuleId
  /** These two are for an inline module. */
  readonly parent?: ModuleDeclarations
  readonly declaration?: ModuleDeclaration
  readonly search: SearchFolders
  /** What is switched on, in the order written. */
  readonly items: readonly (ResolvedDeclaration | PendingUse)[]
  /** These two are by binding, and by the name as written. */
  readonly moduleByName: ReadonlyMap<string, ResolvedDeclaration>
  readonly usesByName: ReadonlyMap<string, readonly PendingUse[]>
  readonly switchedOff: readonly Declared[]
  readonly seals: readonly Sealed[]
  /** A pattern leaves no other trace while nothing matches it. */
  readonly hasPattern: boolean
}

/** Most failures met on the way to another path are never shown, so the fault is worked out on demand. */
export interface PathFailure {
  readonly explain: () => Diagnostic
}

/** A context with the solver of its paths. Paths need exports and exports need paths; the solver ties that knot. */
export interface ModuleMap extends Context {
  readonly solver: Solver<PendingUse, ResolvedDeclaration | PathFailure>
  /** The map of the same files under another build. */
  under(changes: Partial<Build>): ModuleMap
}

export const isPending = (item: ResolvedDeclaration | PendingUse): item is PendingUse => 'owner' in item

/** `undefined` for a path that fails, or that is being followed further up. */
export function resolveItem(
  map: ModuleMap,
  item: ResolvedDeclaration | PendingUse,
): ResolvedDeclaration | undefined {
  const outcome = isPending(item) ? map.solver.solve(item) : item
  return outcome && 'explain' in outcome ? undefined : outcome
}

/** A type and a value may share a name, which is then the value. */
export function preferValues<Each>(
  all: readonly Each[],
  isTypeOnly: (each: Each) => boolean,
): readonly Each[] {
  const values = all.filter((each) => !isTypeOnly(each))
  return values.length > 0 ? values : all
}

/** Whether an `import` or an `export … from` can name it. */
export const hasSpecifier = (module: ModuleRef): module is FileRef | SpecifierRef =>
  module.kind === 'file' || module.kind === 'specifier'

export const hasNoCode = (link: Target | { module: ModuleRef }): boolean =>
  'module' in link && link.module.kind === 'file' && isTypesOnly(link.module.path)
