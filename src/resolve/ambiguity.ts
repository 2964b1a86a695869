import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { textOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { isExported } from '../expand/declaration'
import { getOrCreate } from '../support/memoize'
import type { Context } from './context'
import { exportsOf, membersOf } from './members'
import type { Binding, Entry, Glob, Space } from './model'
import { bindingTo, identityOf, originOf } from './origin'
import { realPathOf } from './resolve-import'
import type { Scope } from './scope'
import { spaceOf } from './space'

export interface GlobMember {
  readonly glob: Glob
  readonly member: Binding
}

export interface Clash {
  readonly diagnostic: Diagnostic
  readonly globs: readonly [Glob, Glob]
}

/** The first of several that give one name, and another that gives something else. A type and a value do not clash. */
export function rivalsAmong<Giver>(
  context: Context,
  givers: readonly Giver[],
  memberOf: (giver: Giver) => Binding,
): { first?: Giver; rival?: Giver } {
  const values = givers.filter((giver) => !memberOf(giver).isTypeOnly)
  const [first, ...rest] = values.length > 0 ? values : givers
  const identity = first && rest.length > 0 ? identityOf(context, memberOf(first)) : undefined
  return { first, rival: rest.find((giver) => identityOf(context, memberOf(giver)) !== identity) }
}

export function membersOfGlobs(context: Context, globs: readonly Glob[]): Map<string, GlobMember[]> {
  const byName = new Map<string, GlobMember[]>()
  for (const glob of globs) {
    const space = spaceOf(context, glob.module)
    for (const [name, [member]] of space ? membersOf(context, space).byName : []) {
      if (member && name !== 'default')
        getOrCreate(byName, name, () => []).push({
          glob,
          member: glob.isTypeOnly ? { ...member, isTypeOnly: true } : member,
        })
    }
  }
  return byName
}

/** The names that two of a module's exported globs give with different meanings. */
export function findClashes(context: Context, space: Space): Clash[] {
  const { named, stars } = exportsOf(context, space)
  if (stars.length < 2) return []
  return [...membersOfGlobs(context, stars)].flatMap(([name, givers]) => {
    const { first, rival } = named.has(name) ? {} : rivalsAmong(context, givers, ({ member }) => member)
    if (!first || !rival) return []
    const message = `both ${nameOfGlob(context, first.glob)} and ${nameOfGlob(context, rival.glob)} export ${quote(name)}`
    const notes = [first, rival].map(({ member }) => ({
      message: `one ${quote(name)} is exported here`,
      span: member.span,
    }))
    const help = 'rename one of the two, or export the one that you mean from this file by name'
    return {
      diagnostic: error('ambiguous-export', message, rival.glob.span, { notes, help }),
      globs: [first.glob, rival.glob],
    }
  })
}

export function nameOfGlob(context: Context, { module, span, declaration }: Glob): string {
  if (module.kind === 'imported') return quote(module.specifier)
  if (module.kind === 'inline') return quote(module.name)
  if (module.kind === 'nested')
    return nameOfGlob(context, { module: module.holder, span, declaration, isTypeOnly: false })
  const text = textOf(span)
  return quote(
    /\*$/.test(text) && text.includes('::')
      ? text.replace(/::\s*\*$/, '')
      : /\*|\.\./.test(text)
        ? context.disk.path.basename(module.path)
        : text,
  )
}

/** A name that two globs give is an error where a `use` takes it or exports it. A `flat` alone is left to the checker. */
export function checkAmbiguity(context: Context, scope: Scope, report: Report): void {
  if (context.coversEveryBuild) return
  const isUseGlob = (glob: Glob | undefined): boolean =>
    glob?.declaration?.kind === 'use' && isExported(glob.visibility)
  const exported = new Set<Space | undefined>([scope.body])
  for (const { body, entries } of scope.nested) {
    for (const entry of entries) {
      if (entry.declaration.kind === 'use') checkTaken(context, entry, report)
      if (exported.has(body) && (entry.exported || isExported(entry.glob?.visibility)))
        exported.add(spaceOf(context, entry.module))
    }
    if (!exported.has(body) || (!body.parent && !entries.some(({ glob }) => isUseGlob(glob)))) continue
    for (const { diagnostic, globs } of findClashes(
      context,
      body.parent ? body : realPathOf(context.disk, scope.outline.source.file),
    )) {
      if (body.parent || globs.some(isUseGlob)) report(diagnostic)
    }
  }
}

function checkTaken(context: Context, { binding, rivals = [] }: Entry, report: Report): void {
  if (binding?.target.kind !== 'member') return
  const { module, name } = binding.target
  const space = spaceOf(context, module)
  const givers = [...((space && membersOf(context, space).byName.get(name)) || []), ...rivals.map(bindingTo)]
  const { first, rival } = rivalsAmong(context, givers, (each) => each)
  if (!first || !rival) return
  const notes = [first, rival].map((each) => ({
    message: `one ${quote(name)} is exported here`,
    span: originOf(context, each).span,
  }))
  report(
    error('ambiguous-name', `${quote(name)} is ambiguous: two globs give it`, binding.span, {
      notes,
      help: 'name the module that you mean in the path',
    }),
  )
}
