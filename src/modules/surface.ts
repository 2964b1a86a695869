import { isExported } from '../lower/declaration'
import { compareCodePoints } from '../support/text'
import { findRivals } from './definitions'
import { findExport, findExports, findStarRoute, listExportNames } from './exports'
import { identify } from './identity'
import { type Binding, hasSpecifier, type ModuleMap, type ModuleRef, type ResolvedDeclaration } from './model'
import { findOwnExport, type GlobItem, listGlobItems } from './own-exports'
import type { FileScope } from './scope'

/** What a file's declarations add to its exports, in the two forms that ES modules have. */
export interface Surface {
  readonly stars: readonly GlobItem[]
  readonly named: readonly { readonly item: ResolvedDeclaration; readonly binding: Binding }[]
}

/** `export *` takes only a file, so the members of an inline module are exported one by one. */
export function listSurface(map: ModuleMap, { declarations, itemByExport, outline }: FileScope): Surface {
  const stars: GlobItem[] = []
  const named = [...itemByExport.values()].flatMap((item) =>
    item.exported && !outline.exports.has(item.exported.name) ? { item, binding: item.exported } : [],
  )
  const listed = new Set(['default'])
  for (const item of listGlobItems(map, declarations).filter(({ glob }) => isExported(glob.visibility))) {
    const { module, glob, declaration } = item
    if (hasSpecifier(module)) {
      if (declaration.kind === 'module' || identify(map, module) !== declarations.id) stars.push(item)
      continue
    }
    for (const member of listMembers(map, module)) {
      const own = findOwnExport(map, declarations.id, member.name)
      // A type on the list would hide a value of the file's other stars.
      const isOutdone = member.isTypeOnly
        ? own || !findExport(map, declarations.id, member.name)?.isTypeOnly
        : own?.isTypeOnly === false
      if (isOutdone || listed.has(member.name)) continue
      listed.add(member.name)
      named.push({ item, binding: { ...glob, ...member } })
    }
  }
  return { stars, named }
}

/** The members of a module, sorted and without the ambiguous ones, as its namespace has them. */
export function listMembers(
  map: ModuleMap,
  module: ModuleRef,
): Pick<Binding, 'name' | 'target' | 'isTypeOnly' | 'declaration'>[] {
  return listExportNames(map, module)
    .sort(compareCodePoints)
    .flatMap((name) => {
      const candidates = findExports(map, module, name)
      const [first] = candidates
      if (!first || (!map.build.coversEveryBuild && findRivals(map, candidates, (each) => each))) return []
      const declaration = first.declaration && !findGate(map, module, name) ? first.declaration : undefined
      return { name, target: { kind: 'member', module, name }, isTypeOnly: first.isTypeOnly, declaration }
    })
}

/** For a member that stars give: the first module on its way that is not inline. An import takes it from there. */
export const findGate = (map: ModuleMap, module: ModuleRef, name: string): ModuleRef | undefined =>
  findStarRoute(map, module, name).find((star) => star.module.kind !== 'inline')?.module
