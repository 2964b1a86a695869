import { ignore } from '../../diagnostics/diagnostic'
import { type Declaration, isExported } from '../../expand/declaration'
import type { Context } from '../../resolve/context'
import { exportsOf, membersOf } from '../../resolve/members'
import type { Binding, Glob } from '../../resolve/model'
import { fileOf } from '../../resolve/resolve-import'
import { memoize } from '../../support/memoize'
import { underBuild } from '../builds'
import { scopeIfBarrel } from '../declarations'
import { type CrateModule, liesIn, ownerOf, scopeOfVisibility } from '../reach'
import { type Crate, homeOf } from '../tree'

/** Why an import is not allowed, and the declaration that says so. */
export interface Denial {
  readonly reason: 'out-of-scope' | 'not-exported' | 'switched-off'
  readonly declaration: Declaration
  readonly scope?: CrateModule
}

/** The file that imports. */
export interface Viewer {
  readonly crate: Crate
  readonly module: CrateModule
}

/** A file may import a module by its path only from within the scope of it and of each of its ancestors. */
export function denyPath({ crate, module }: Viewer, file: string): Denial | undefined {
  const { fence, offBy } = homeOf(crate, file)?.moduleOf(file) ?? {}
  if (fence && !liesIn(module, fence.scope))
    return { reason: 'out-of-scope', declaration: fence.declared.declaration, scope: fence.scope }
  return offBy && !module.offBy ? { reason: 'switched-off', declaration: offBy.declaration } : undefined
}

/** It may take a name only from within that name's scope. A name that nothing has is the type checker's to report. */
export function denyName(viewer: Viewer, file: string, name: string): Denial | undefined {
  const { context } = viewer.crate.project
  if (!homeOf(viewer.crate, file)) return undefined
  const named = exportsOf(context, file).named.get(name)
  if (named ? !named.declaration : !involvesMacro(context, file)) return undefined
  if (named || membersOf(context, file).byName.has(name))
    return searchRoutes(viewer, context, file, name, false)
  return (
    searchRoutes(viewer, context, file, name, true) ??
    searchRoutes(viewer, underBuild(context, 'every'), file, name, true)
  )
}

/** Whether a declaration has a say in what the file exports. */
export const involvesMacro = memoize((context: Context, file: string): boolean => {
  const reached = new Set([file])
  for (const each of reached) {
    if (scopeIfBarrel(context, each)) return true
    for (const star of exportsOf(context, each).stars) reached.add(fileOf(context, star.module) ?? file)
  }
  return false
})

interface Route {
  readonly file: string
  /** Each module on the way must itself see what it passes on. */
  readonly viewers: readonly CrateModule[]
  readonly denial?: Denial
}

/** Follows every star that could give the name. One open route is enough; else the first denial stands. */
function searchRoutes(
  viewer: Viewer,
  context: Context,
  start: string,
  name: string,
  isMissing: boolean,
): Denial | undefined {
  const denials: Denial[] = []
  const visited = new Set<string>()
  const routes: Route[] = [{ file: start, viewers: [viewer.module] }]
  for (const { file, viewers, denial } of routes) {
    if (visited.has(`${Boolean(denial)}${file}`)) continue
    visited.add(`${Boolean(denial)}${file}`)
    const module = homeOf(viewer.crate, file)?.moduleOf(file)
    const denialAt = (link: Binding | Glob): Denial | undefined =>
      denial ?? (module && denyLink(link, ownerOf(module), viewers, context, viewer))
    const { named, stars } = exportsOf(context, file)
    const scope = isMissing ? scopeIfBarrel(context, file) : undefined
    const binding = named.get(name) ?? scope?.entryByName.get(name)?.binding
    if (binding && (name !== 'default' || file === start)) {
      const verdict = denialAt(binding)
      if (!verdict && !isMissing) return undefined
      if (verdict) denials.push(verdict)
      continue
    }
    const hidden =
      scope?.entries.flatMap(({ glob }) => (glob && !isExported(glob.visibility) ? glob : [])) ?? []
    const onward = module && !viewers.includes(module) ? [...viewers, module] : viewers
    for (const star of [...stars, ...hidden]) {
      const next = fileOf(context, star.module)
      if (next) routes.push({ file: next, viewers: onward, denial: denialAt(star) })
    }
  }
  return denials[0]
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
  if (!isExported(visibility)) return { reason: 'not-exported', declaration, scope: owner }
  const scope = scopeOfVisibility(owner, visibility, ignore)
  if (!viewers.every((each) => liesIn(each, scope))) return { reason: 'out-of-scope', declaration, scope }
  const current = viewer.crate.project.context
  const isOff =
    context !== current &&
    scopeIfBarrel(current, declaration.span.source.file)?.entries.every(
      (entry) => entry.declaration.span.start !== declaration.span.start,
    )
  return isOff ? { reason: 'switched-off', declaration } : undefined
}
