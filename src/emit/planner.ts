import type { Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import {
  hasNoCode,
  hasSpecifier,
  type InlineRef,
  listMembers,
  makeImportable,
  type ModuleDeclarations,
  type ModuleRef,
  splitProperties,
  type Target,
} from '../modules'
import type { Template } from '../outline'
import { canBeVariable, type Context, isIdentifierName, type Specifier, specifierWriterFor } from '../project'
import { getOrCreate } from '../support/collections'
import { explainUnreachable, isReadTooEarly } from './plan-faults'
import type { Access, Alias, Statement } from './statement'

/** Code that Babel's transforms add relies on these globals. */
const RELIED_ON = ['Object', 'Promise', 'Symbol', 'React', 'jest', 'undefined']

/** Where in the user's file a line comes from. */
export interface Site {
  readonly template: Template
  readonly span: Span
}

export interface Need extends Site {
  readonly name: string
  readonly isTypeOnly: boolean
  /** Without a use as a value, TypeScript's transform drops the import. */
  readonly isKept: boolean
}

/** Gathers the fewest lines that load modules, bind names and export them. */
export class Planner {
  readonly lines = new Map<string | undefined, ModuleLines>()
  private readonly variables = new Map<unknown, string>()
  private readonly unfilled: (() => void)[] = []
  private readonly write: ReturnType<typeof specifierWriterFor>

  /** `takenNames` is every name that the file declares or uses. `hidesObject`: `Object` is not the global there. */
  constructor(
    private readonly context: Context,
    private readonly declarations: ModuleDeclarations,
    private readonly takenNames: Set<string>,
    private readonly hidesObject: boolean,
    private readonly report: Report,
  ) {
    const { outline } = declarations
    this.write = specifierWriterFor(context, outline.source.file)
    for (const { name, target, isTypeOnly } of outline.locals.values())
      if (!isTypeOnly && target.kind !== 'local') this.variables.set(this.keyOf(target), name)
  }

  /** The lines of the file that holds a module, or else those for what this file makes itself. */
  linesOf(link: Target | { module: ModuleRef }, site: Site): ModuleLines {
    const from = 'module' in link ? this.specifierOf(link.module) : undefined
    return getOrCreate(this.lines, from?.text, () => new ModuleLines(site, from))
  }

  /** Makes `need.name` a variable for the target. */
  bind(written: Target, need: Need): void {
    const target = this.makeImportable(written, need)
    if (target) this.declare(target, need)
  }

  export(written: Target, need: Need): void {
    const target = this.makeImportable(written, need)
    if (!target) return
    const { name: alias, span } = need
    const lines = this.linesOf(target, need)
    const isTypeOnly = need.isTypeOnly || hasNoCode(target)
    if (isTypeOnly && target.kind !== 'local' && !hasSpecifier(target.module)) return
    const isNamed = target.kind === 'member' && target.module.kind !== 'property'
    if (isNamed && isIdentifierName(target.name) && !this.variables.has(this.keyOf(target))) {
      lines.reexports.push({ name: target.name, alias, isTypeOnly, span })
    } else {
      // `export * as` would be shorter, but Babel's CommonJS transform cannot take it without another plugin.
      lines.exports.push({ name: this.variableFor(target, { ...need, isTypeOnly }), alias, isTypeOnly, span })
    }
    lines.isLoaded ||= !isTypeOnly && target.kind !== 'lazy'
  }

  /** Inline modules get their members last, so that these reuse the variables that the file has anyway. */
  finish(): void {
    for (const fill of this.unfilled) fill()
    this.unfilled.length = 0
  }

  private variableFor(target: Target, need: Need): string {
    if (target.kind === 'local') return target.name
    const existing = this.variables.get(this.keyOf(target))
    if (existing === undefined) return this.declare(target, { ...need, name: this.inventName(need.name) })
    if (target.kind !== 'lazy') this.linesOf(target, need).isLoaded ||= need.isKept && !need.isTypeOnly
    return existing
  }

  private declare(target: Target, need: Need): string {
    const { name: local, span } = need
    const isTypeOnly = need.isTypeOnly || hasNoCode(target)
    const lines = this.linesOf(target, need)
    const existing = this.variables.get(this.keyOf(target))
    if (existing === undefined && !isTypeOnly) this.variables.set(this.keyOf(target), local)
    if (isTypeOnly && (target.kind === 'local' || !hasSpecifier(target.module))) return local
    if (target.kind !== 'local' && isReadTooEarly(this.context, this.declarations, target.module))
      this.report(explainUnreachable(target.kind === 'member' ? target.name : local, span))
    if (target.kind === 'local' || target.module.kind === 'property')
      lines.constants.push({ kind: 'alias', local, value: this.accessTo(target, need), span })
    else if (target.module.kind === 'inline' && existing)
      lines.constants.push({ kind: 'alias', local, value: [existing], span })
    else if (target.module.kind === 'inline') {
      const members = this.membersOf(target.module, need)
      lines.constants.push({ kind: 'object', local, members, hidesObject: this.hidesObject, span })
    } else if (target.kind === 'lazy' && !isTypeOnly && lines.from)
      lines.constants.push({ kind: 'lazy', local, from: lines.from, span })
    else {
      if (target.kind === 'member') lines.imports.push({ name: target.name, alias: local, isTypeOnly, span })
      else lines.namespaces.push({ local, isTypeOnly })
      lines.isLoaded ||= need.isKept && !isTypeOnly
    }
    return local
  }

  private membersOf(module: InlineRef, site: Site): [string, Access][] {
    const members: [string, Access][] = []
    this.unfilled.push(() => {
      for (const { name, target, isTypeOnly } of listMembers(this.context, module)) {
        const need = { ...site, name, isTypeOnly, isKept: true }
        const concrete = isTypeOnly ? undefined : this.makeImportable(target, need)
        if (concrete && !hasNoCode(concrete)) members.push([name, this.accessTo(concrete, need)])
      }
    })
    return members
  }

  private accessTo(target: Target, need: Need): Access {
    if (target.kind !== 'member' || target.module.kind !== 'property')
      return [this.variableFor(target, { ...need, isKept: true })]
    const { root, path } = splitProperties(target.module)
    const [name = '', ...rest] = path
    const variable = this.variableFor({ kind: 'member', module: root, name }, { ...need, name, isKept: true })
    return [variable, ...rest, target.name]
  }

  private makeImportable(target: Target, { name, span }: Need): Target | undefined {
    const concrete = makeImportable(this.context, this.declarations.outline.source.file, target)
    if (!concrete) this.report(explainUnreachable(name, span))
    return concrete
  }

  private specifierOf(module: ModuleRef): Specifier | undefined {
    const { root } = splitProperties(module)
    return hasSpecifier(root) ? this.write(root) : undefined
  }

  private keyOf(target: Target): unknown {
    if (target.kind === 'local') return `local ${target.name}`
    const { root, path } = splitProperties(target.module)
    const from = this.specifierOf(root)
    return from ? JSON.stringify([target.kind, from.text, path, 'name' in target && target.name]) : root
  }

  private inventName(wanted: string): string {
    let name = wanted.replace(/[^\p{ID_Continue}$]/gu, '_')
    while (this.takenNames.has(name) || !canBeVariable(name) || RELIED_ON.includes(name)) name = `_${name}`
    this.takenNames.add(name)
    return name
  }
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
    const load: Statement = { kind: 'import', names: [], from, span }
    return [
      ...(this.mustLoad && !this.isLoaded ? [load] : []),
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
