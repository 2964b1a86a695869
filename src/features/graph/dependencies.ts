import type { Span } from '../../diagnostics/source'
import { expandModule } from '../../emit/expand-module'
import { isExported } from '../../lower/declaration'
import { concreteOf, unnest } from '../../modules/importable'
import type { Context } from '../../project/context'

import type { Import, TakenName } from '../../outline/imports'
import { hasNoCode, type Entry, type Module, type Target } from '../../modules/model'
import { readOutline } from '../../outline/outline'
import { fileOf } from '../../project/resolve-specifier'
import { listMembers } from '../../modules/surface'
import { memoize } from '../../support/memoize'
import { scopeIfBarrel } from '../../modules/declared-modules'

/** One mention of a module, written by hand or made by the macro. */
export interface Dependency {
  readonly module: Module
  /** Absent for a built-in, and for what cannot be found. */
  readonly file?: string
  readonly kind: Import['kind']
  readonly isTypeOnly: boolean
  /** A template makes it, and its visibility is checked there. */
  readonly isDeclaration: boolean
  readonly names: readonly TakenName[]
  readonly span: Span
}

export const dependenciesOf = memoize((context: Context, file: string): Dependency[] => {
  const written = readOutline(context, file).imports.map(
    ({ specifier, kind, isTypeOnly, names, span }): Dependency => {
      const module: Module = { kind: 'imported', specifier, importer: file }
      return { module, file: fileOf(context, module), kind, isTypeOnly, isDeclaration: false, names, span }
    },
  )
  const scope = scopeIfBarrel(context, file)
  const declared = scope?.nested.flatMap(({ entries, body }) =>
    entries.flatMap((entry) => dependenciesOfEntry(context, file, entry, body.parent !== undefined)),
  )
  return [...written, ...(declared ?? [])]
})

/** The files that a file's paths lead through. They are not imported, but the paths need them. */
export function filesOnPaths(context: Context, file: string): string[] {
  return (scopeIfBarrel(context, file)?.nested ?? [])
    .flatMap(({ entries }) => entries.flatMap(({ steps = [] }) => steps))
    .flatMap(({ module }) =>
      module.kind === 'inline' ? module.body.outline.source.file : (fileOf(context, module) ?? []),
    )
}

/** The file's own declarations and imports that a path starts at. Other tools cannot see that these are used. */
export function ownNamesOnPaths(context: Context, file: string): string[] {
  const scope = scopeIfBarrel(context, file)
  return (scope?.nested ?? [])
    .flatMap(({ entries }) => entries)
    .flatMap(({ declaration, steps = [] }) => {
      const path = declaration.kind === 'use' && !declaration.subject ? declaration.path : []
      const start = path.find(({ text }) => text !== 'self' && text !== 'super')
      const isOwn = start && !start.quoted && steps.every(({ span }) => span !== start.span)
      return isOwn && scope?.outline.locals.has(start.text) ? start.text : []
    })
}

function dependenciesOfEntry(
  context: Context,
  file: string,
  entry: Entry,
  isInInline: boolean,
): Dependency[] {
  const { declaration } = entry
  const { span } = declaration
  return targetsOf(context, file, entry, isInInline).flatMap((written) => {
    const target = declaration.kind === 'use' ? concreteOf(context, file, written) : written
    if (!target || target.kind === 'local') return []
    const { root: module, path } = unnest(target.module)
    if (module.kind === 'inline' || fileOf(context, module) === file) return []
    const isTypeOnly = hasNoCode({ module }) || (declaration.kind === 'use' && declaration.isType === true)
    const names =
      target.kind === 'member' && declaration.kind === 'use'
        ? [{ name: path[0] ?? target.name, span, isTypeOnly }]
        : []
    const kind = declaration.attributes.lazy || target.kind === 'lazy' ? 'dynamic' : 'static'
    return { module, file: fileOf(context, module), kind, isTypeOnly, isDeclaration: true, names, span }
  })
}

/** A glob of another file's inline module imports each member that it needs from that member's own source. */
function targetsOf(context: Context, file: string, entry: Entry, isInInline: boolean): Target[] {
  const { declaration, module, binding, glob } = entry
  if (declaration.kind === 'use' && binding) return [binding.target]
  if (declaration.kind === 'module' || module.kind !== 'inline')
    return [{ kind: 'namespace', module: unnest(module).root }]
  if (module.body.outline.source.file === file) return []
  const members =
    isInInline || isExported(glob?.visibility)
      ? listMembers(context, module)
      : expandModule(context, file)?.names.bound.filter((each) => each.entry === entry)
  return members?.map(({ target }) => target) ?? []
}
