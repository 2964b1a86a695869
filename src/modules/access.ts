import { ignore } from '../diagnostics/diagnostic'
import { type Declaration, isExported } from '../lower/declaration'
import type { Context } from '../project/context'
import { exportsOf, membersOf } from './members'
import type { Binding, Glob, Space } from './model'
import { linksOf } from './scope'
import { spaceOf, writtenIn } from './space'
import { getOrCreate, memoize } from '../support/memoize'
import { underBuild } from '../project/builds'
import { scopeIfBarrel } from './declared-modules'
import { type CrateModule, liesIn, ownerOf, scopeOfVisibility } from './tree'
import { type Crate, moduleOfSpace } from './crate'
import { sourceOfUse } from './use-sources'

/** Why an import is not allowed, and the declaration that says so. */
export interface Denial {
  readonly reason: 'out-of-scope' | 'not-exported' | 'switched-off'
  readonly declaration: Declaration
  readonly scope?: CrateModule
  /** The part of a `mod` whose visibility is at fault, if it is not the namespace's. */
  readonly part?: 'flat' | 'default'
}

/** The file that imports. */
export interface Viewer {
  readonly crate: Crate
  readonly module: CrateModule
}

/** A file may import a module by its path only from within the scope of it and of each of its ancestors. */
export function denyPath({ crate, module }: Viewer, space: Space): Denial | undefined {
  const { fence, offBy } = moduleOfSpace(crate, space) ?? {}
  if (fence && !liesIn(module, fence.scope))
    return { reason: 'out-of-scope', declaration: fence.declared.declaration, scope: fence.scope }
  return offBy && !module.offBy ? { reason: 'switched-off', declaration: offBy.declaration } : undefined
}

/** It may take a name only from within that name's scope. A name that nothing has is the type checker's to report. */
export function denyName(viewer: Viewer, space: Space, name: string): Denial | undefined {
  const { context } = viewer.crate.project
  if (!moduleOfSpace(viewer.crate, space)) return undefined
  const named = exportsOf(context, space).named.get(name)
  if (named ? !named.declaration : !involvesMacro(context, space)) return undefined
  if (named || membersOf(context, space).byName.has(name))
    return searchRoutes(viewer, context, space, name, false)
  const every = underBuild(context, 'every')
  return (
    searchRoutes(viewer, context, space, name, true) ??
    (typeof space === 'string' ? searchRoutes(viewer, every, space, name, true) : undefined)
  )
}

/** Whether a declaration has a say in what the module exports. */
const involvesMacro = memoize((context: Context, space: Space): boolean => {
  const reached = new Set([space])
  for (const each of reached) {
    if (writtenIn(context, each).body) return true
    for (const star of exportsOf(context, each).stars) reached.add(spaceOf(context, star.module) ?? space)
  }
  return false
})

/** The same of every module that can be reached from this one's exports. */
export const leadsToMacro = memoize((context: Context, space: Space): boolean => {
  const reached = new Set([space])
  for (const each of reached) {
    if (writtenIn(context, each).body) return true
    const { named, stars } = exportsOf(context, each)
    for (const link of [...stars, ...Array.from(named.values(), ({ target }) => target)])
      if ('module' in link) reached.add(spaceOf(context, link.module) ?? space)
  }
  return false
})

interface Route {
  readonly space: Space
  readonly name: string
  /** Each module on the way must itself see what it passes on. */
  readonly viewers: readonly CrateModule[]
  readonly denial?: Denial
}

/** Follows every star and `use` that could give the name. One open route is enough; else the first denial stands. */
function searchRoutes(
  viewer: Viewer,
  context: Context,
  start: Space,
  wanted: string,
  isMissing: boolean,
): Denial | undefined {
  const denials: Denial[] = []
  const visited = new Map<Space, Set<string>>()
  const routes: Route[] = [{ space: start, name: wanted, viewers: [viewer.module] }]
  for (const { space, name, viewers, denial } of routes) {
    const seen = getOrCreate(visited, space, () => new Set())
    if (seen.has(`${Boolean(denial)}${name}`)) continue
    seen.add(`${Boolean(denial)}${name}`)
    const module = moduleOfSpace(viewer.crate, space)
    const denialAt = (link: Binding | Glob): Denial | undefined =>
      denial ?? (module && denyLink(link, ownerOf(module), viewers, context, viewer))
    const onward = module && !viewers.includes(module) ? [...viewers, module] : viewers
    const { named, stars } = exportsOf(context, space)
    const body = isMissing ? writtenIn(context, space).body : undefined
    const links = body && linksOf(context, body)
    const binding = named.get(name) ?? links?.entryByName.get(name)?.binding
    if (binding) {
      const own = denialAt(binding)
      // A `use` cannot make a name more public than it is.
      const source = own || isMissing ? undefined : sourceOfUse(context, space, binding)
      const verdict = source && source.name === undefined ? denyModule(viewer, source.space, onward) : own
      if (source?.name !== undefined) routes.push({ space: source.space, name: source.name, viewers: onward })
      else if (verdict) denials.push(verdict)
      else if (!isMissing) return undefined
      continue
    }
    const hidden =
      links?.entries.flatMap(({ glob }) => (glob && !isExported(glob.visibility) ? glob : [])) ?? []
    for (const star of name === 'default' ? [] : [...stars, ...hidden]) {
      const next = spaceOf(context, star.module)
      if (next) routes.push({ space: next, name, viewers: onward, denial: denialAt(star) })
    }
  }
  return denials[0]
}

/** Only the module's own visibility counts: a re-export is the way past those above it. */
function denyModule({ crate }: Viewer, space: Space, viewers: readonly CrateModule[]): Denial | undefined {
  const { declared, parent } = moduleOfSpace(crate, space) ?? {}
  if (!declared || !parent) return undefined
  const { declaration } = declared
  const scope = scopeOfVisibility(parent, declaration.visibility, ignore)
  return viewers.every((each) => liesIn(each, scope))
    ? undefined
    : { reason: 'out-of-scope', declaration, scope }
}

function denyLink(
  link: Binding | Glob,
  owner: CrateModule,
  viewers: readonly CrateModule[],
  context: Context,
  viewer: Viewer,
): Denial | undefined {
  const { declaration, visibility } = link
  if (!declaration || !visibility) return undefined
  const part =
    declaration.kind === 'use'
      ? undefined
      : !('target' in link)
        ? 'flat'
        : link.target.kind === 'member'
          ? 'default'
          : undefined
  if (!isExported(visibility)) return { reason: 'not-exported', declaration, scope: owner, part }
  const scope = scopeOfVisibility(owner, visibility, ignore)
  if (!viewers.every((each) => liesIn(each, scope)))
    return { reason: 'out-of-scope', declaration, scope, part }
  const current = viewer.crate.project.context
  const isOff =
    context !== current &&
    scopeIfBarrel(current, declaration.span.source.file)
      ?.nested.flatMap(({ entries }) => entries)
      .every((entry) => entry.declaration.span.start !== declaration.span.start)
  return isOff ? { reason: 'switched-off', declaration } : undefined
}
