import { type Binding, findExport, findFile } from '../../modules'
import { readOutline } from '../../outline'
import { type Context, isTypesOnly } from '../../project'
import type { Barrel } from './barrel'

/**
 * TypeScript merges a name in a barrel's augmentation with the one that a star of its sidecar gives.
 * - `merges`: it surely meets the member's own declaration, so an empty namespace is enough to make that visible.
 *   An alias would come to point at itself, which TypeScript 7 takes to have every meaning.
 * - `clashes`: the two must stay apart. The sidecar names the member, which keeps the clash out of the user's file.
 */
export function predictMerge(
  context: Context,
  barrel: Barrel,
  { name }: Binding,
): 'merges' | 'clashes' | undefined {
  const member = findExport(context, barrel.id, name)
  if (!member || barrel.named.some((each) => each.name === name)) return undefined
  if (member.target.kind !== 'local') return 'clashes'
  const { file, name: local } = member.target
  const isDirect = barrel.stars.some(({ module }) => findFile(context, module) === file)
  if (isDirect && !member.isExpression) return 'merges'
  const isExportedApart =
    !member.isExpression && readOutline(context, file).locals.get(local)?.span.start !== member.span.start
  return isExportedApart || isTypesOnly(file) ? 'clashes' : undefined
}
