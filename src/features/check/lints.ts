import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { expandFile, type Expansion } from '../../emit/expansion'
import type { Declaration } from '../../lower/declaration'
import {
  describeGlob,
  findClashes,
  findExport,
  hasSpecifier,
  identifyFile,
  isSameDefinition,
  listExports,
  listStarMembers,
  listStars,
  type ModuleDeclarations,
} from '../../modules'
import type { Context } from '../../project'
import { loadGlobals } from '../../support/libraries'

/** A lint at its default level. An attribute on any of its declarations may change that. */
export interface Finding {
  readonly diagnostic: Diagnostic
  readonly declarations: readonly (Declaration | undefined)[]
}

export function findLints(context: Context, file: string): Finding[] {
  const clashes = findClashes(context, identifyFile(context.disk, file)).map(({ diagnostic, stars }) => ({
    diagnostic,
    declarations: stars.toReversed().map(({ declaration }) => declaration),
  }))
  const expansion = expandFile(context, file)
  const lints = [defaultOnlyModules, hiddenMembers, hiddenGlobals]
  return [...clashes, ...(expansion ? lints.flatMap((lint) => lint(context, expansion)) : [])]
}

function defaultOnlyModules(context: Context, { scope }: Expansion): Finding[] {
  const around = ({ declaration, parent }: ModuleDeclarations): (Declaration | undefined)[] =>
    parent ? [declaration, ...around(parent)] : []
  return scope.modules.flatMap(({ items, declarations }) =>
    items.flatMap(({ glob, binding, name, declaration, module }) => {
      const isFlat =
        glob && declaration.kind === 'module' && binding?.target.kind !== 'member' && hasSpecifier(module)
      if (!isFlat || !findExport(context, module, 'default') || listStars(context, module).length > 0)
        return []
      if (listExports(context, module).length > 1) return []
      const message = `${quote(name)} has only a default export, which \`flat\` does not take`
      const help = 'write `default` or `default(pub)` in place of `flat`'
      return {
        diagnostic: warning('default-only', message, declaration.span, { help }),
        declarations: [declaration, ...around(declarations)],
      }
    }),
  )
}

function hiddenMembers(context: Context, { scope }: Expansion): Finding[] {
  return scope.items.flatMap(({ exported, module, declaration }) => {
    // A file's own tiers are meant to hide those of its modules.
    const isTier = module.kind === 'inline' && module.declarations.declaration?.isTier
    if (isTier || (exported?.target.kind !== 'namespace' && exported?.target.kind !== 'lazy')) return []
    const { name, span, target } = exported
    const hidden = listStarMembers(context, scope.declarations.id, name).find(
      ({ member }) => !isSameDefinition(context, member.target, target),
    )
    if (!hidden) return []
    const message = `the namespace ${quote(name)} hides the member of that name from ${describeGlob(context, hidden.star)}`
    const notes = [{ message: 'the member', span: hidden.member.span }]
    const help = 'give the module another name with `as`, or drop its `pub`'
    return {
      diagnostic: warning('hidden-member', message, span, { notes, help }),
      declarations: [declaration, hidden.star.declaration],
    }
  })
}

function hiddenGlobals(_: Context, { scope, names, uses }: Expansion): Finding[] {
  return names.bound.flatMap(({ local, item, givers }) => {
    const span = uses.names.get(local)?.first
    if (!span || !givers || scope.outline.macro.listed.has(local)) return []
    const { builtin, browser, node } = loadGlobals()
    if (![builtin, browser, node].some((globals) => Object.hasOwn(globals, local))) return []
    const message = `${quote(local)} here is the member of ${quote(item.name)}, not the global`
    const help = `for the global write globalThis.${local}; for the member list it: const { ${local} } = moddef\`…\``
    const notes = [{ message: 'this declaration brings it in', span: item.declaration.span }]
    return {
      diagnostic: warning('hidden-global', message, span, { notes, help }),
      declarations: [item.declaration],
    }
  })
}
