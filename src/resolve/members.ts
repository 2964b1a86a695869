import { type Diagnostic, isError, needsDisk } from '../diagnostics/diagnostic'
import { isExported } from '../expand/declaration'
import { getOrCreate, memoize } from '../support/memoize'
import type { Context } from './context'
import { isOnDisk } from './folder'
import type { Binding, Glob } from './model'
import { readOutline } from './outline'
import { mayExportAny } from './read-source'
import { fileOf } from './resolve-import'
import { type Entry, type Scope, scopeOf } from './scope'

/** A file's exports, written by hand or by the macro, with its stars not yet followed. */
export interface Exports {
  readonly named: ReadonlyMap<string, Binding>
  readonly stars: readonly Glob[]
  readonly errors: readonly Diagnostic[]
}

export interface Members {
  /** A name has several bindings where several stars give it. */
  readonly byName: ReadonlyMap<string, readonly Binding[]>
  /** Faults in the files that were read, which may hide members. */
  readonly errors: readonly Diagnostic[]
}

export const exportsOf = memoize((context: Context, file: string): Exports => {
  const outline = readOutline(context, file)
  const scope = outline.macro.templates.length > 0 ? scopeOf(context, outline) : undefined
  const named = new Map<string, Binding>(outline.exports)
  const stars = [...outline.stars]
  for (const { exported, glob } of scope?.entries ?? []) {
    if (exported) named.set(exported.name, exported)
    if (glob && isExported(glob.visibility)) stars.push(glob)
  }
  return { named, stars, errors: [...outline.diagnostics, ...(scope?.diagnostics ?? [])].filter(isError) }
})

/** Everything that a file exports. The walk keeps its own stack, so no chain of stars is too long. */
export const membersOf = memoize((context: Context, root: string): Members => {
  const byName = new Map<string, Binding[]>()
  const errors: Diagnostic[] = []
  const visited = new Set<string>()
  // A file's own names hide those of the stars below it.
  const hiddenBy = new Map<string, string>()
  const stack = [{ file: root, isTypeOnly: false, isLeaving: false }]
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { file, isTypeOnly } = step
    const own = exportsOf(context, file)
    if (step.isLeaving)
      for (const name of own.named.keys()) if (hiddenBy.get(name) === file) hiddenBy.delete(name)
    if (visited.has(`${isTypeOnly}${file}`)) continue
    visited.add(`${isTypeOnly}${file}`)
    for (const fault of own.errors) errors.push(fault)
    for (const [name, binding] of own.named) {
      if (hiddenBy.has(name) || (name === 'default' && file !== root)) continue
      getOrCreate(byName, name, () => []).push(isTypeOnly ? { ...binding, isTypeOnly } : binding)
      hiddenBy.set(name, file)
    }
    stack.push({ ...step, isLeaving: true })
    for (const star of own.stars.toReversed()) {
      const next = fileOf(context, star.module)
      if (next) stack.push({ file: next, isTypeOnly: isTypeOnly || star.isTypeOnly, isLeaving: false })
    }
  }
  return { byName, errors }
})

/** A name that a flat module of a file gives. */
export interface FlatMember {
  readonly entry: Entry
  readonly member: Binding
}

export interface FlatMembers {
  readonly byName: ReadonlyMap<string, readonly FlatMember[]>
  readonly errors: readonly Diagnostic[]
}

export const flatMembersOf = memoize((context: Context, scope: Scope): FlatMembers =>
  findFlatMembers(context, scope),
)

/** Given `wanted`, it may leave out other names. */
export function findFlatMembers(context: Context, scope: Scope, wanted?: readonly string[]): FlatMembers {
  const byName = new Map<string, FlatMember[]>()
  const errors: Diagnostic[] = []
  for (const entry of scope.entries) {
    if (!entry.glob) continue
    const file = fileOf(context, entry.glob.module)
    if (!file) {
      if (!isOnDisk(context.disk, scope.outline.source.file))
        errors.push(needsDisk('finding the members of a flat module', entry.glob.span))
      continue
    }
    if (wanted && !mayExportAny(context.disk, file, wanted)) continue
    const members = membersOf(context, file)
    for (const fault of members.errors) errors.push(fault)
    for (const [name, bindings] of members.byName) {
      for (const member of name === 'default' ? [] : bindings)
        getOrCreate(byName, name, () => []).push({ entry, member })
    }
  }
  return { byName, errors }
}
