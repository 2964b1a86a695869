import type { Span } from '../diagnostics/source'
import type { Template } from '../outline'
import type { Specifier } from '../project'
import type { Alias, Statement } from './statement'

/** Where in the user's file a line comes from. */
export interface Site {
  readonly template: Template
  readonly span: Span
}

type TypedAlias = Alias & { readonly isTypeOnly: boolean }

/** All that a file needs from one module, or from itself. Each module's lines stand where it is first named. */
export class ModuleLines {
  readonly namespaces: { local: string; isTypeOnly: boolean }[] = []
  readonly constants: Statement[] = []
  readonly imports: TypedAlias[] = []
  readonly reexports: TypedAlias[] = []
  readonly exports: TypedAlias[] = []
  star?: { isTypeOnly: boolean }
  mustLoad = false
  /** One of its lines is sure to outlive TypeScript's transform. */
  isLoaded = false

  constructor(
    readonly site: Site,
    readonly from?: Specifier,
  ) {}

  toStatements(): Statement[] {
    const { from, star } = this
    const { span } = this.site
    const exported = byKind(this.exports).map((each): Statement => ({ ...each, kind: 'export', span }))
    if (!from) return [...this.constants, ...exported]
    return [
      ...(this.mustLoad && !this.isLoaded
        ? [{ kind: 'import', names: [], from, span } satisfies Statement]
        : []),
      ...this.namespaces.map((each): Statement => ({ ...each, kind: 'import-namespace', from, span })),
      ...byKind(this.imports).map((each): Statement => ({ ...each, kind: 'import', from, span })),
      ...this.constants,
      ...(star ? [{ ...star, kind: 'export-all', from, span } satisfies Statement] : []),
      ...byKind(this.reexports).map((each): Statement => ({ ...each, kind: 'export', from, span })),
      ...exported,
    ]
  }
}

function byKind(aliases: readonly TypedAlias[]): { names: Alias[]; isTypeOnly: boolean }[] {
  return [false, true]
    .map((isTypeOnly) => ({ names: aliases.filter((each) => each.isTypeOnly === isTypeOnly), isTypeOnly }))
    .filter(({ names }) => names.length > 0)
}
