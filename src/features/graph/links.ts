import { isBuiltin } from 'node:module'
import { type Diagnostic, warning } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { expandFile } from '../../emit/expansion'
import { type Binding, type Crate, findCrate, findDefinition, findFile, type Target } from '../../modules'
import { targetIn } from '../../outline'
import { isTypeScript, isTypesOnly, isWithin } from '../../project'
import { getOrCreate, groupBy } from '../../support/collections'
import { type Dependency, listImported } from './dependencies'

/** A dependency, with what it comes to once re-exports are followed. */
export interface Link extends Dependency {
  /** Absent for a built-in, and for what cannot be found. */
  readonly file?: string
  /** The definitions behind the names that it takes. */
  readonly used: readonly Pick<Binding, 'name' | 'target' | 'isTypeOnly'>[]
}

/** The links of the entries, or else of the files under the root that this build has, and of all that they import. */
export function collectLinks(
  crate: Crate,
  entries: readonly string[] | undefined,
  onFile: () => void,
): Map<string, Link[]> {
  const { context, root } = crate.project
  const isStart = (file: string): boolean =>
    isWithin(context.disk, root.folder, file) && !crate.nodeAt(file).offBy
  const pending = new Set(entries ?? [...crate.files].filter(isStart))
  const links = new Map<string, Link[]>()
  for (const file of pending) {
    for (const link of getOrCreate(links, file, () => listLinks(crate, file)))
      if (link.file && findCrate(crate, link.file) === crate) pending.add(link.file)
    onFile()
  }
  return links
}

export function explainUnresolved({ module, file, span }: Link): Diagnostic[] {
  if (file !== undefined || module.kind !== 'specifier' || isBuiltin(module.specifier)) return []
  return [warning('unresolved-module', `${quote(module.specifier)} leads to no file`, span)]
}

function listLinks(crate: Crate, file: string): Link[] {
  const { context } = crate.project
  const define = (target: Target, isTypeOnly: boolean): Link['used'] => {
    const definition =
      target.kind === 'member' && (findDefinition(context, target) ?? { name: '', target, isTypeOnly })
    return definition
      ? [
          {
            name: definition.name,
            target: definition.target,
            isTypeOnly: isTypeOnly || definition.isTypeOnly,
          },
        ]
      : []
  }
  const boundBySpan = groupBy(
    expandFile(context, file)?.names.bound ?? [],
    ({ item }) => item.declaration.span,
  )
  const [isTyped, hasOnlyTypes] = [isTypeScript(file), isTypesOnly(file)]
  return listImported(context, file).map((dependency) => {
    const { module, kind, isTypeStatement, names, span } = dependency
    const target = findFile(context, module)
    const isAtHand = target !== undefined && findCrate(crate, target)
    const used = isAtHand
      ? names.flatMap(({ name, isTypeOnly }) => define(targetIn(module, name), isTypeOnly))
      : []
    // TypeScript drops an import whose names are all types, marked so or not.
    const takesOnlyTypes =
      isTyped && used.length > 0 && used.length === names.length && used.every(({ isTypeOnly }) => isTypeOnly)
    for (const bound of boundBySpan.get(span) ?? []) used.push(...define(bound.target, bound.isTypeOnly))
    const isTypeOnly = dependency.isTypeOnly || takesOnlyTypes || hasOnlyTypes
    return { module, file: target, kind, isTypeOnly, isTypeStatement, names, span, used }
  })
}
