import type { Context } from '../../project/context'
import { isTypesOnly } from '../../project/file-names'
import { membersOf } from '../../modules/members'
import type { Binding } from '../../modules/model'
import { type Local, readOutline } from '../../outline/outline'
import { fileOf } from '../../project/resolve-specifier'
import type { Barrel } from './barrel'

/**
 * TypeScript merges a name in a barrel's augmentation with the one that a star of its sidecar gives.
 * - `merges`: it surely meets the member's own declaration, so an empty namespace is enough to make that visible.
 *   An alias would come to point at itself, which TypeScript 7 takes to have every meaning.
 * - `clashes`: the two must stay apart. The sidecar names the member, which keeps the clash out of the user's file.
 */
export function meetingOf(
  context: Context,
  barrel: Barrel,
  { name }: Binding,
): 'merges' | 'clashes' | undefined {
  const member: Local | undefined = membersOf(context, barrel.file).byName.get(name)?.[0]
  if (!member || barrel.named.some((each) => each.name === name)) return undefined
  if (member.target.kind !== 'local') return 'clashes'
  const { file, name: local } = member.target
  const isDirect = barrel.stars.some(({ module }) => fileOf(context, module) === file)
  if (isDirect && !member.isExpression) return 'merges'
  const isExportedApart =
    !member.isExpression && readOutline(context, file).locals.get(local)?.span.start !== member.span.start
  return isExportedApart || isTypesOnly(file) ? 'clashes' : undefined
}
