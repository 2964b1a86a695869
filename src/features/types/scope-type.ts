import { exportName } from '../../emit/text-style'
import { canFail } from '../../lower/satisfiable'
import { type FileScope, findExport, type ResolvedDeclaration } from '../../modules'
import { bindingNameOf, type Context, relativePath } from '../../project'
import type { Barrel } from './barrel'
import { docComment, indent } from './text'
import { TypingsFile } from './typings-file'

/** `lib/index.ts` gives `LibScope`, `ui/forms.ts` gives `UiFormsScope`, and the root's index gives `Scope`. */
export function scopeTypeName({ disk }: Context, rootFolder: string, file: string): string {
  const path = relativePath(disk, rootFolder, file).replace(/(^|\/)index\.\w+$|\.\w+$/, '')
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
  const listed = new Map(Array.from(scope.outline.macro.listed.values(), ({ name, local }) => [name, local]))
  const members = [...listed].flatMap(([name, local]) => {
    const bound = boundByLocal.get(local)
    const key = `readonly ${exportName(name)}`
    if (!bound) return names.absent.some((absent) => absent.local === local) ? `${key}: undefined` : []
    const { item } = bound
    const target = typedByLocal.get(local)
    if (!target) return `${key}: unknown`
    const type = `typeof ${typings.entityOf(target)}${canBeOff(context, scope, name) ? ' | undefined' : ''}`
    return `${docComment(item.binding?.name === name ? item.declaration.attributes : undefined)}${key}: ${type}`
  })
  return [`export interface ${typeName} {`, ...indent(members), '}']
}

function canBeOff(context: Context, scope: FileScope, name: string): boolean {
  const named = scope.items.filter(({ bindingName }) => bindingName === name)
  const flat = (): ResolvedDeclaration[] =>
    scope.items.filter(({ glob }) => glob && findExport(context, glob.module, name))
  const givers = named.length > 0 ? named : flat()
  return canFail({ kind: 'any', operands: givers.map(({ declaration }) => declaration.attributes.predicate) })
}
