import { type Diagnostic, warning } from '../../diagnostics/diagnostic'

import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import type { Declaration } from '../../lower/declaration'
import { findClashes, membersOfGlobs, nameOfGlob } from '../../modules/ambiguity'
import type { Body } from '../../modules/declarations'
import type { Context } from '../../project/context'
import { exportsOf } from '../../modules/members'

import { identityOf } from '../../modules/origin'
import { fileOf } from '../../project/resolve-specifier'
import { loadGlobals } from '../../support/libraries'
import { isTier, scopeIfBarrel } from '../../modules/declared-modules'

/** A lint at its default level. An attribute on any of its declarations may change that. */
export interface Finding {
  readonly diagnostic: Diagnostic
  readonly declarations: readonly (Declaration | undefined)[]
}

export function findLints(context: Context, file: string): Finding[] {
  return [ambiguousExports, defaultOnlyModules, hiddenMembers, hiddenGlobals].flatMap((lint) =>
    lint(context, file),
  )
}

function ambiguousExports(context: Context, file: string): Finding[] {
  return findClashes(context, file).map(({ diagnostic, globs }) => ({
    diagnostic,
    declarations: globs.toReversed().map(({ declaration }) => declaration),
  }))
}

function defaultOnlyModules(context: Context, file: string): Finding[] {
  return (scopeIfBarrel(context, file)?.nested ?? []).flatMap(({ entries, body }) =>
    entries.flatMap(({ glob, binding, name, declaration }) => {
      const source =
        glob &&
        declaration.kind === 'module' &&
        binding?.target.kind !== 'member' &&
        fileOf(context, glob.module)
      const members = source ? exportsOf(context, source) : undefined
      if (members?.named.size !== 1 || !members.named.has('default') || members.stars.length > 0) return []
      const message = `${quote(name)} has only a default export, which \`flat\` does not take`
      const help = 'write `default` or `default(pub)` in place of `flat`'
      return {
        diagnostic: warning('default-only', message, declaration.span, { help }),
        declarations: [declaration, ...declarationsAround(body)],
      }
    }),
  )
}

function declarationsAround({ parent, self }: Body): (Declaration | undefined)[] {
  if (!parent) return []
  return [parent.items.find((item) => item.module === self)?.declaration, ...declarationsAround(parent)]
}

function hiddenMembers(context: Context, file: string): Finding[] {
  const entries = scopeIfBarrel(context, file)?.entries ?? []
  // A file's own tiers are meant to hide those of its modules.
  const namespaces = entries
    .filter(({ module }) => module.kind !== 'inline' || !isTier(module.body))
    .flatMap(({ exported }) =>
      exported && (exported.target.kind === 'namespace' || exported.target.kind === 'lazy') ? exported : [],
    )
  const offers = membersOfGlobs(context, namespaces.length > 0 ? exportsOf(context, file).stars : [])
  return namespaces.flatMap((namespace) => {
    const { name, span, declaration } = namespace
    const offer = offers
      .get(name)
      ?.find(({ member }) => identityOf(context, member) !== identityOf(context, namespace))
    if (!offer) return []
    const message = `the namespace ${quote(name)} hides the member of that name from ${nameOfGlob(context, offer.glob)}`
    const advice = {
      notes: [{ message: 'the member', span: offer.member.span }],
      help: 'give the module another name with `as`, or drop its `pub`',
    }
    return {
      diagnostic: warning('hidden-member', message, span, advice),
      declarations: [declaration, offer.glob.declaration],
    }
  })
}

function hiddenGlobals(context: Context, file: string): Finding[] {
  const expansion = expandModule(context, file)
  const listed = new Set(
    expansion?.scope.outline.macro.templates.flatMap((template) => template.listed.map(({ local }) => local)),
  )
  return (expansion?.names.bound ?? []).flatMap(({ local, entry, target }) => {
    const span = expansion?.uses.names.get(local)?.first
    const { builtin, browser, node } = loadGlobals()
    const isGlobal = [builtin, browser, node].some((names) => Object.hasOwn(names, local))
    if (!span || !isGlobal || listed.has(local) || target === entry.binding?.target) return []
    const message = `${quote(local)} here is the member of ${quote(entry.name)}, not the global`
    const help = `for the global write globalThis.${local}; for the member list it: const { ${local} } = moddef\`…\``
    const notes = [{ message: 'this declaration brings it in', span: entry.declaration.span }]
    return {
      diagnostic: warning('hidden-global', message, span, { notes, help }),
      declarations: [entry.declaration],
    }
  })
}
