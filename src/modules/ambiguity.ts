import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { textOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { isExported } from '../lower/declaration'
import { getOrCreate } from '../support/memoize'
import { printName } from '../syntax/print'
import type { Context } from '../project/context'
import { exportsOf, membersOf } from './members'
import type { Binding, Entry, Glob, Space } from './model'
import { bindingTo, identityOf, originOf } from './origin'
import { realPathOf } from '../project/resolve-specifier'
import { linksOf, type Scope } from './scope'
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
  if (declaration?.kind === 'use' && !declaration.subject) {
    const path = declaration.isLayer ? declaration.path.slice(0, -1) : declaration.path
    return quote(path.map(printName).join('::'))
  }
  const source = module.kind === 'nested' ? module.holder : module
  if (source.kind === 'imported') return quote(source.specifier)
  const text = textOf(span)
  // A pattern or a range stands for several files.
  return quote(
    source.kind === 'file' && /\*|\.\./.test(text) ? context.disk.path.basename(source.path) : text,
  )
}

/** A name that two globs give is an error where a `use` takes it or exports it. A `flat` alone is left to the checker. */
export function checkAmbiguity(context: Context, scope: Scope, report: Report): void {
  if (context.coversEveryBuild) return
  for (const entry of scope.nested.flatMap(({ entries }) => entries))
    if (entry.declaration.kind === 'use') checkTaken(context, entry, report)

  const isUseGlob = (glob: Glob | undefined): boolean =>
    glob?.declaration?.kind === 'use' && isExported(glob.visibility)
  const exported = new Set([scope.body])
  for (const body of exported) {
    const { entries } = linksOf(context, body)
    for (const { module, exported: binding, glob } of entries) {
      const isWhole = binding?.target.kind === 'namespace' || isExported(glob?.visibility)
      if (isWhole && module.kind === 'inline' && module.body.outline === scope.outline)
        exported.add(module.body)
    }
    if (!entries.some(({ glob }) => isUseGlob(glob))) continue
    const space = body.parent ? body : realPathOf(context.disk, scope.outline.source.file)
    for (const { diagnostic, globs } of findClashes(context, space))
      if (globs.some(isUseGlob)) report(diagnostic)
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
