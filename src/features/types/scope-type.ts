import { canFail } from '../../lower/satisfiable'
import type { Context } from '../../project/context'
import { bindingNameOf } from '../../project/identifiers'
import { flatMembersOf } from '../../modules/members'
import type { Scope } from '../../modules/scope'
import { withForwardSlashes } from '../../support/text'
import type { Barrel } from './barrel'
import { docComment, exportName, indent } from './text'
import type { TypingsFile } from './typings-file'

/** `lib/index.ts` gives `LibScope`, `ui/forms.ts` gives `UiFormsScope`, and the root's index gives `Scope`. */
export function scopeTypeName({ disk }: Context, rootFolder: string, file: string): string {
  const path = withForwardSlashes(disk.path.relative(rootFolder, file)).replace(
    /(^|\/)index\.\w+$|\.\w+$/,
    '',
  )
  return (bindingNameOf(`${path.replaceAll('/', ' ')} Scope`, false) ?? 'Scope').replace(/^./u, (first) =>
    first.toUpperCase(),
  )
}

/** The type of the names that a file lists in the `const` form. */
export function printScopeType(
  context: Context,
  typings: TypingsFile,
  barrel: Barrel,
  typeName: string,
): string[] {
  const { scope, names } = barrel.expansion
  const boundByLocal = new Map(names.bound.map((bound) => [bound.local, bound]))
  const typedByLocal = new Map(barrel.bound.map(({ name, target }) => [name, target]))
  const listed = new Map(
    scope.outline.macro.templates.flatMap((template) =>
      template.listed.map(({ name, local }) => [name, local]),
    ),
  )
  const members = [...listed].flatMap(([name, local]) => {
    const bound = boundByLocal.get(local)
    const key = `readonly ${exportName(name)}`
    if (!bound) return names.absent.some((absent) => absent.local === local) ? `${key}: undefined` : []
    const { entry } = bound
    const target = typedByLocal.get(local)
    if (!target) return `${key}: unknown`
    const type = `typeof ${typings.entityOf(target)}${canBeOff(context, scope, name) ? ' | undefined' : ''}`
    return `${docComment(entry.binding?.name === name ? entry.declaration.attributes : undefined)}${key}: ${type}`
  })
  return [`export interface ${typeName} {`, ...indent(members), '}']
}

function canBeOff(context: Context, scope: Scope, name: string): boolean {
  const named = scope.entries.filter(({ bindingName }) => bindingName === name)
  const givers =
    named.length > 0
      ? named
      : (flatMembersOf(context, scope).byName.get(name) ?? []).map(({ entry }) => entry)
  return canFail({ kind: 'any', operands: givers.map(({ declaration }) => declaration.attributes.predicate) })
}
