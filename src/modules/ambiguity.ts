import { type Diagnostic, error, type Note, type Report } from '../diagnostics/diagnostic'
import { type Span, textOf } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { isExported } from '../lower/declaration'
import type { Context } from '../project'
import { reachable } from '../support/collections'
import { printName } from '../syntax/print'
import { findDefinition, findRivals } from './definitions'
import { findExport, findExports } from './exports'
import { identify } from './identity'
import type { Binding, Glob, ModuleId, ModuleMap, ModuleRef, ResolvedDeclaration } from './model'
import type { Giver } from './names'
import { listStars } from './own-exports'
import { type FileScope, findScope } from './scope'
import { indexOwnStars } from './star-index'

export interface StarMember {
  readonly star: Glob
  readonly member: Binding
}

export interface Clash {
  readonly diagnostic: Diagnostic
  readonly stars: readonly [Glob, Glob]
}

/** What each of a module's own stars gives under a name, whether or not the module hides it. */
export const listStarMembers = (map: ModuleMap, module: ModuleRef, name: string): StarMember[] =>
  indexOwnStars(map, identify(map, module))
    .giving(name)
    .flatMap((star) => {
      const member = findExport(map, star.module, name)
      return member ? { star, member: { ...member, isTypeOnly: star.isTypeOnly || member.isTypeOnly } } : []
    })

/** The names that two of a module's stars give with different meanings. */
export function findClashes(map: ModuleMap, module: ModuleRef): Clash[] {
  const id = identify(map, module)
  return (listStars(map, id).length < 2 ? [] : indexOwnStars(map, id).listShared()).flatMap((name) => {
    const isHidden = findExport(map, id, name)?.owner === id
    const rivals = !isHidden && findRivals(map, listStarMembers(map, id, name), ({ member }) => member)
    if (!rivals) return []
    const [{ star: first }, { star: second }] = rivals
    const message = `both ${describeGlob(map, first)} and ${describeGlob(map, second)} export ${quote(name)}`
    const notes = rivals.map(({ member }) => noteRival(name, member))
    const help = 'rename one of the two, or export the one that you mean from this file by name'
    return {
      diagnostic: error('ambiguous-export', message, second.span, { notes, help }),
      stars: [first, second],
    }
  })
}

export function describeGlob({ disk }: Context, { module, span, declaration }: Glob): string {
  if (declaration?.kind === 'use' && !declaration.subject) {
    const path = declaration.isLayer ? declaration.path.slice(0, -1) : declaration.path
    return quote(path.map(printName).join('::'))
  }
  const source = module.kind === 'property' ? module.holder : module
  if (source.kind === 'specifier') return quote(source.specifier)
  const text = textOf(span)
  // A pattern or a range stands for several files.
  return quote(source.kind === 'file' && /\*|\.\./.test(text) ? disk.path.basename(source.path) : text)
}

/** A name that two globs give is an error where a `use` takes it or exports it. A `flat` alone is left to the checker. */
export function checkAmbiguity(map: ModuleMap, scope: FileScope, report: Report): void {
  if (map.build.coversEveryBuild) return
  for (const item of scope.allItems) if (item.declaration.kind === 'use') checkTaken(map, item, report)

  const isUseStar = (glob: Glob | undefined): boolean =>
    glob?.declaration?.kind === 'use' && isExported(glob.visibility)
  const itemsOf = (id: ModuleId): readonly ResolvedDeclaration[] => findScope(map, id)?.items ?? []
  const exportedInlines = (id: ModuleId): ModuleId[] =>
    itemsOf(id).flatMap(({ module, exported, glob }) => {
      const isWhole = exported?.target.kind === 'namespace' || isExported(glob?.visibility)
      return isWhole && module.kind === 'inline' && module.declarations.outline === scope.outline
        ? module
        : []
    })
  for (const id of reachable([scope.declarations.id], exportedInlines)) {
    const clashes = itemsOf(id).some(({ glob }) => isUseStar(glob)) ? findClashes(map, id) : []
    for (const { diagnostic, stars } of clashes) if (stars.some(isUseStar)) report(diagnostic)
  }
}

function checkTaken(map: ModuleMap, { binding, candidates }: ResolvedDeclaration, report: Report): void {
  if (binding?.target.kind !== 'member') return
  const { module, name } = binding.target
  const rivals = findRivals(map, candidates ?? findExports(map, module, name), (each) => each)
  if (!rivals) return
  const notes = rivals.map((each) => noteRival(name, findDefinition(map, each.target) ?? each))
  const help = 'name the module that you mean in the path'
  report(
    error('ambiguous-name', `${quote(name)} is ambiguous: two globs give it`, binding.span, { notes, help }),
  )
}

export function explainAmbiguousName(
  context: Context,
  name: string,
  span: Span,
  [one, other]: [Giver, Giver],
): Diagnostic {
  const isInner = one.item === other.item
  const describe = ({ item }: Giver): string =>
    item.declaration.kind === 'use' ? describeGlob(context, item.glob) : quote(item.name)
  const where = isInner
    ? `${describe(one)} gets it from two of its own modules`
    : `both ${describe(one)} and ${describe(other)} give it`
  const { bindingName } = one.item
  const example = bindingName ? `${bindingName}.${name}` : `use ${describe(one).slice(1, -1)}::${name}`
  return error('ambiguous-name', `${quote(name)} is ambiguous: ${where}`, span, {
    notes: [one, other].map(({ member }) => noteRival(name, member)),
    help: isInner ? 'rename one of the two' : `say which one, as in ${quote(example)}`,
  })
}

const noteRival = (name: string, { span }: Binding): Note => ({
  message: `one ${quote(name)} is exported here`,
  span,
})
