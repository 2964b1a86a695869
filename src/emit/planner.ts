import type { Report } from '../diagnostics/diagnostic'
import { concreteOf, unnest } from '../modules/importable'
import type { Context } from '../project/context'
import { canBeVariable, isIdentifierName } from '../project/identifiers'
import { hasNoCode, type InlineModule, type Module, type Target } from '../modules/model'
import type { Outline } from '../outline/outline'
import { type Specifier, specifierWriterFor } from '../project/write-specifier'
import { listMembers } from '../modules/surface'
import { getOrCreate } from '../support/memoize'
import { ModuleLines, type Site } from './module-lines'
import { explainUnreachable, isReadTooEarly } from './plan-faults'
import type { Access } from './statement'

/** Code that Babel's transforms add relies on these globals. */
const RELIED_ON = ['Object', 'Promise', 'Symbol', 'React', 'jest', 'undefined']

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
  private readonly specifierOf: (module: Module) => Specifier

  /** `takenNames` is every name that the file declares or uses. `hidesObject`: `Object` is not the global there. */
  constructor(
    private readonly context: Context,
    private readonly outline: Outline,
    private readonly takenNames: Set<string>,
    private readonly hidesObject: boolean,
    private readonly report: Report,
  ) {
    this.specifierOf = specifierWriterFor(context, outline.source.file)
    for (const { name, target, isTypeOnly } of outline.locals.values())
      if (!isTypeOnly && target.kind !== 'local') this.variables.set(this.keyOf(target), name)
  }

  /** The lines of the file that holds a module, or else those for what this file makes itself. */
  linesOf(module: Module | undefined, site: Site): ModuleLines {
    const root = module && unnest(module).root
    const from = root && root.kind !== 'inline' ? this.specifierOf(root) : undefined
    return getOrCreate(this.lines, from?.text, () => new ModuleLines(site, from))
  }

  /** Makes `need.name` a variable for the target. */
  bind(written: Target, need: Need): void {
    const target = this.concreteOf(written, need)
    if (target) this.declare(target, need)
  }

  export(written: Target, need: Need): void {
    const target = this.concreteOf(written, need)
    if (!target) return
    const { name: alias, span } = need
    const lines = this.linesOf(target.kind === 'local' ? undefined : target.module, need)
    const isTypeOnly = need.isTypeOnly || hasNoCode(target)
    if (isTypeOnly && target.kind !== 'local' && !isInFile(target.module)) return
    if (
      target.kind === 'member' &&
      target.module.kind !== 'nested' &&
      isIdentifierName(target.name) &&
      !this.variables.has(this.keyOf(target))
    ) {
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
    if (target.kind !== 'lazy') this.linesOf(target.module, need).isLoaded ||= need.isKept && !need.isTypeOnly
    return existing
  }

  private declare(target: Target, need: Need): string {
    const { name: local, span } = need
    const isTypeOnly = need.isTypeOnly || hasNoCode(target)
    const lines = this.linesOf(target.kind === 'local' ? undefined : target.module, need)
    const existing = this.variables.get(this.keyOf(target))
    if (existing === undefined && !isTypeOnly) this.variables.set(this.keyOf(target), local)
    if (isTypeOnly && (target.kind === 'local' || !isInFile(target.module))) return local
    if (target.kind !== 'local' && isReadTooEarly(this.context, this.outline, target.module))
      this.report(explainUnreachable(target.kind === 'member' ? target.name : local, span))
    if (target.kind === 'local' || target.module.kind === 'nested')
      lines.constants.push({ kind: 'alias', local, value: this.accessTo(target, need), span })
    else if (target.module.kind === 'inline')
      lines.constants.push(
        existing
          ? { kind: 'alias', local, value: [existing], span }
          : {
              kind: 'object',
              local,
              members: this.membersOf(target.module, need),
              hidesObject: this.hidesObject,
              span,
            },
      )
    else if (target.kind === 'lazy' && !isTypeOnly)
      lines.constants.push({ kind: 'lazy', local, from: this.specifierOf(target.module), span })
    else {
      if (target.kind === 'member') lines.imports.push({ name: target.name, alias: local, isTypeOnly, span })
      else lines.namespaces.push({ local, isTypeOnly })
      lines.isLoaded ||= need.isKept && !isTypeOnly
    }
    return local
  }

  private membersOf(module: InlineModule, site: Site): [string, Access][] {
    const members: [string, Access][] = []
    this.unfilled.push(() => {
      for (const { name, target, isTypeOnly } of listMembers(this.context, module)) {
        const need = { ...site, name, isTypeOnly, isKept: true }
        const concrete = isTypeOnly ? undefined : this.concreteOf(target, need)
        if (concrete && !hasNoCode(concrete)) members.push([name, this.accessTo(concrete, need)])
      }
    })
    return members
  }

  private accessTo(target: Target, need: Need): Access {
    if (target.kind !== 'member' || target.module.kind !== 'nested')
      return [this.variableFor(target, { ...need, isKept: true })]
    const {
      root,
      path: [name = '', ...rest],
    } = unnest(target.module)
    return [
      this.variableFor({ kind: 'member', module: root, name }, { ...need, name, isKept: true }),
      ...rest,
      target.name,
    ]
  }

  private concreteOf(target: Target, { name, span }: Need): Target | undefined {
    const concrete = concreteOf(this.context, this.outline.source.file, target)
    if (!concrete) this.report(explainUnreachable(name, span))
    return concrete
  }

  private keyOf(target: Target): unknown {
    if (target.kind === 'local') return `local ${target.name}`
    const { root, path } = unnest(target.module)
    return root.kind === 'inline'
      ? root.body
      : JSON.stringify([target.kind, this.specifierOf(root).text, path, 'name' in target && target.name])
  }

  private inventName(wanted: string): string {
    let name = wanted.replace(/[^\p{ID_Continue}$]/gu, '_')
    while (this.takenNames.has(name) || !canBeVariable(name) || RELIED_ON.includes(name)) name = `_${name}`
    this.takenNames.add(name)
    return name
  }
}

const isInFile = ({ kind }: Module): boolean => kind === 'file' || kind === 'imported'
