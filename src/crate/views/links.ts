import type { Span } from '../../diagnostics/source'
import { expandModule } from '../../emit/expand-module'
import type { Context } from '../../resolve/context'
import { isTypeScript, isTypesOnly } from '../../resolve/file-names'
import type { Binding, Target } from '../../resolve/model'
import { bindingTo, originOf } from '../../resolve/origin'
import { type Dependency, dependenciesOf } from '../dependencies'
import { type Crate, homeOf } from '../tree'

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
      boundBySpan.set(span, [...(boundBySpan.get(span) ?? []), definitionOf(context, target, isTypeOnly)])
  }
  return dependenciesOf(context, file).map((dependency) => {
    const { module, names, span, file: target } = dependency
    const isLocal = target !== undefined && homeOf(crate, target) !== undefined
    const taken = names
      .filter(({ name }) => isLocal && name !== '*')
      .map(({ name, isTypeOnly }) => definitionOf(context, { kind: 'member', module, name }, isTypeOnly))
    // TypeScript drops an import whose names are all types, marked so or not.
    const takesOnlyTypes =
      isTypeScript(file) &&
      taken.length > 0 &&
      taken.length === names.length &&
      taken.every(({ isTypeOnly }) => isTypeOnly)
    const isTypeOnly = dependency.isTypeOnly || takesOnlyTypes || isTypesOnly(file)
    return { ...dependency, isTypeOnly, used: [...taken, ...(boundBySpan.get(span) ?? [])] }
  })
}

function definitionOf(context: Context, target: Target, isTypeOnly: boolean): Binding {
  const origin = originOf(context, bindingTo(target))
  return { ...origin, isTypeOnly: isTypeOnly || origin.isTypeOnly }
}
