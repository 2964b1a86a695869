import { type Diagnostic, isError, needsDisk } from '../diagnostics/diagnostic'
import { isExported } from '../lower/declaration'
import { getOrCreate, memoize } from '../support/memoize'
import type { Context } from '../project/context'
import { isOnDisk } from '../project/folder'
import type { Binding, Entry, Glob, Module, Space } from './model'

import { mayExportAny } from '../outline/read-source'
import { fileOf } from '../project/resolve-specifier'
import { linksOf, type Scope } from './scope'
import { fileOfSpace, spaceOf, writtenIn } from './space'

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
  /** Stars lead through another file and back to this one. */
  readonly isInCycle: boolean
}

export const exportsOf = memoize((context: Context, space: Space): Exports => {
  const written = writtenIn(context, space)
  if (!written.body)
    return { named: written.named, stars: written.stars, errors: written.diagnostics.filter(isError) }
  const links = linksOf(context, written.body)
  const named = new Map(written.named)
  const stars = [...written.stars]
  for (const { exported, glob } of links.entries) {
    if (exported) named.set(exported.name, exported)
    if (glob && isExported(glob.visibility)) stars.push(glob)
  }
  return { named, stars, errors: [...written.diagnostics, ...links.diagnostics].filter(isError) }
})

/** Everything that a file exports. The walk keeps its own stack, so no chain of stars is too long. */
export const membersOf = memoize((context: Context, root: Space): Members => {
  const byName = new Map<string, Binding[]>()
  const errors: Diagnostic[] = []
  const visited = { asValues: new Set<Space>(), asTypes: new Set<Space>() }
  // A module's own names hide those of the stars below it.
  const hiddenBy = new Map<string, Space>()
  const stack: { space: Space; isTypeOnly: boolean; gate?: Module; isLeaving?: true }[] = [
    { space: root, isTypeOnly: false },
  ]
  let isInCycle = false
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { space, isTypeOnly, gate } = step
    const own = exportsOf(context, space)
    const seen = isTypeOnly ? visited.asTypes : visited.asValues
    if (step.isLeaving)
      for (const name of own.named.keys()) if (hiddenBy.get(name) === space) hiddenBy.delete(name)
    isInCycle ||= gate !== undefined && fileOfSpace(context, space) === fileOfSpace(context, root)
    if (seen.has(space)) continue
    seen.add(space)
    for (const fault of own.errors) errors.push(fault)
    for (const [name, binding] of own.named) {
      if (hiddenBy.has(name) || (name === 'default' && space !== root)) continue
      getOrCreate(byName, name, () => []).push(
        gate ? { ...binding, gate, isTypeOnly: isTypeOnly || binding.isTypeOnly } : binding,
      )
      hiddenBy.set(name, space)
    }
    stack.push({ ...step, isLeaving: true })
    for (const star of own.stars.toReversed()) {
      const next = spaceOf(context, star.module)
      if (next)
        stack.push({
          space: next,
          isTypeOnly: isTypeOnly || star.isTypeOnly,
          gate: gate ?? (star.module.kind === 'inline' ? undefined : star.module),
        })
    }
  }
  return { byName, errors, isInCycle }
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
    const space = spaceOf(context, entry.glob.module)
    if (!space) {
      if (!isOnDisk(context.disk, scope.outline.source.file))
        errors.push(needsDisk('finding the members of a flat module', entry.glob.span))
      continue
    }
    const file = fileOf(context, entry.glob.module)
    if (file && wanted && !mayExportAny(context.disk, file, wanted)) continue
    const members = membersOf(context, space)
    for (const fault of members.errors) errors.push(fault)
    for (const [name, bindings] of members.byName) {
      for (const member of name === 'default' ? [] : bindings)
        getOrCreate(byName, name, () => []).push({ entry, member })
    }
  }
  return { byName, errors }
}
