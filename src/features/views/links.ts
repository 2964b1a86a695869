import type { Span } from '../../diagnostics/source'
import { expandModule } from '../../emit/expand-module'
import type { Context } from '../../project/context'
import { isTypeScript, isTypesOnly } from '../../project/file-names'
import type { Binding, Target } from '../../modules/model'
import { bindingTo, originOf } from '../../modules/origin'
import { getOrCreate } from '../../support/memoize'
import { type Dependency, dependenciesOf } from '../graph/dependencies'
import { type Crate, homeOf } from '../../modules/crate'

/** A dependency, with what it comes to once re-exports are followed. */
export interface Link extends Dependency {
  /** The definitions behind the names that it takes. */
  readonly used: readonly Binding[]
}

export function linksOf(crate: Crate, file: string): Link[] {
  const { context } = crate.project
  const bound = expandModule(context, file)?.names.bound ?? []
  const boundBySpan = new Map<Span, Binding[]>()
  for (const { entry, target, isTypeOnly } of bound) {
    const { span } = entry.declaration
    if (target.kind === 'member')
      getOrCreate(boundBySpan, span, () => []).push(definitionOf(context, target, isTypeOnly))
  }
  const [isTyped, hasOnlyTypes] = [isTypeScript(file), isTypesOnly(file)]
  return dependenciesOf(context, file).map((dependency) => {
    const { module, file: target, kind, isDeclaration, names, span } = dependency
    const used: Binding[] = []
    for (const { name, isTypeOnly } of target !== undefined && homeOf(crate, target) ? names : [])
      if (name !== '*') used.push(definitionOf(context, { kind: 'member', module, name }, isTypeOnly))
    // TypeScript drops an import whose names are all types, marked so or not.
    const takesOnlyTypes =
      isTyped && used.length > 0 && used.length === names.length && used.every(({ isTypeOnly }) => isTypeOnly)
    const isTypeOnly = dependency.isTypeOnly || takesOnlyTypes || hasOnlyTypes
    for (const binding of boundBySpan.get(span) ?? []) used.push(binding)
    return { module, file: target, kind, isTypeOnly, isDeclaration, names, span, used }
  })
}

function definitionOf(context: Context, target: Target, isTypeOnly: boolean): Binding {
  const origin = originOf(context, bindingTo(target))
  return isTypeOnly ? { ...origin, isTypeOnly } : origin
}
