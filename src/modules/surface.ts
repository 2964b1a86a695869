import { isExported } from '../lower/declaration'
import { compareCodePoints } from '../support/text'
import { rivalsAmong } from './ambiguity'
import type { Context } from '../project/context'
import { membersOf } from './members'
import type { Binding, Entry, Glob, Module } from './model'
import { fileOf, realPathOf } from '../project/resolve-specifier'
import type { Scope } from './scope'
import { spaceOf } from './space'

/** What a file's declarations add to its exports, in the two forms that ES modules have. */
export interface Surface {
  readonly stars: readonly { readonly entry: Entry; readonly glob: Glob }[]
  readonly named: readonly { readonly entry: Entry; readonly binding: Binding }[]
}

/** `export *` takes only a file, so the members of an inline module are exported one by one. */
export function surfaceOf(context: Context, { entries, outline }: Scope): Surface {
  const own = realPathOf(context.disk, outline.source.file)
  const stars: Surface['stars'][number][] = []
  const named = new Map<string, Surface['named'][number]>()
  const add = (entry: Entry, binding: Binding): void => {
    if (!named.has(binding.name) && !outline.exports.has(binding.name))
      named.set(binding.name, { entry, binding })
  }
  for (const entry of entries) if (entry.exported) add(entry, entry.exported)
  for (const entry of entries) {
    const { glob } = entry
    if (!glob || !isExported(glob.visibility)) continue
    if (glob.module.kind === 'inline' || glob.module.kind === 'nested') {
      for (const member of listMembers(context, glob.module))
        if (member.name !== 'default') add(entry, { ...glob, ...member })
    } else if (glob.declaration?.kind === 'module' || fileOf(context, glob.module) !== own)
      stars.push({ entry, glob })
  }
  return { stars, named: [...named.values()] }
}

/** The members of a module, sorted and without the ambiguous ones, as its namespace has them. */
export function listMembers(
  context: Context,
  module: Module,
): Pick<Binding, 'name' | 'target' | 'isTypeOnly' | 'declaration'>[] {
  const space = spaceOf(context, module)
  return [...(space ? membersOf(context, space).byName : [])]
    .sort(([left], [right]) => compareCodePoints(left, right))
    .flatMap(([name, givers]) => {
      const { first, rival } = rivalsAmong(context, givers, (giver) => giver)
      if (!first || (rival && !context.coversEveryBuild)) return []
      return {
        name,
        target: { kind: 'member', module, name },
        isTypeOnly: first.isTypeOnly,
        declaration: first.gate ? undefined : first.declaration,
      }
    })
}
