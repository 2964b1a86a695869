import { isError } from '../diagnostics/diagnostic'
import { globVisibilityOf, isExported } from '../lower/declaration'
import { getOrCreate, memoize } from '../support/memoize'
import { type Body, isUse, type Use } from './declarations'
import type { Context } from '../project/context'
import { isScript } from '../project/file-names'
import type { Binding, Module, Space } from './model'
import { readOutline } from '../outline/outline'
import { spaceOf, writtenIn } from './space'

/** A name that a module exports. Knowing that it exists takes no more than its globs to be followed. */
export interface Offer {
  readonly link: Binding | Use
  /** The first glob on its way. */
  readonly gate?: Module
  /** It comes through an `export type *`. */
  readonly isTypeOnly?: boolean
}

export interface Offers {
  /** The nearest first. */
  readonly byName: ReadonlyMap<string, readonly Offer[]>
  /** It may have other names too: something on the way could not be read. */
  readonly isOpen: boolean
}

export type GlobFollower = (use: Use) => Module | undefined

/** What a module exports by name, which hides what its globs give. */
export const namedOffersOf = memoize((context: Context, space: Space): Offers['byName'] => {
  const { named, body } = writtenIn(context, space)
  const byName = new Map<string, Offer[]>([...named].map(([name, link]) => [name, [{ link }]]))
  for (const item of body?.items ?? []) {
    const link = isUse(item) ? isExported(item.declaration.visibility) && item : item.exported
    if (link && item.bindingName !== undefined) getOrCreate(byName, item.bindingName, () => []).push({ link })
  }
  return byName
})

export function collectOffers(context: Context, root: Space, follow: GlobFollower): Offers {
  const byName = new Map<string, Offer[]>()
  const queue: (Omit<Offer, 'link'> & { space: Space })[] = [{ space: root, isTypeOnly: false }]
  const visited = { asValues: new Set<Space>(), asTypes: new Set<Space>() }
  let isOpen = false
  for (const { space, gate, isTypeOnly } of queue) {
    const seen = isTypeOnly ? visited.asTypes : visited.asValues
    if (seen.has(space)) continue
    seen.add(space)
    for (const [name, offers] of namedOffersOf(context, space)) {
      for (const { link } of gate && name === 'default' ? [] : offers)
        getOrCreate(byName, name, () => []).push({ link, gate, isTypeOnly })
    }
    const { stars, body, diagnostics } = writtenIn(context, space)
    const globs = globsIn(body, follow, true).map((module) => ({ module, isTypeOnly: false }))
    for (const star of [...stars, ...globs]) {
      const next = spaceOf(context, star.module)
      if (next)
        queue.push({ space: next, gate: gate ?? star.module, isTypeOnly: isTypeOnly || star.isTypeOnly })
      else isOpen = true
    }
    isOpen ||= diagnostics.some(isError) || isMadeElsewhere(context, space)
  }
  return { byName, isOpen }
}

/** A bundler's loader names an asset's members, and Node finds none in CommonJS that builds them as it runs. */
function isMadeElsewhere(context: Context, space: Space): boolean {
  if (typeof space !== 'string' || space.startsWith('node:')) return false
  if (!isScript(space)) return !space.endsWith('.json')
  const { isCommonJs, exports: exported, stars, source } = readOutline(context, space)
  return (
    isCommonJs &&
    exported.size <= 1 &&
    stars.length === 0 &&
    /\bexports\b/.test(source.text) &&
    !source.text.includes('__esModule')
  )
}

export function globsIn(body: Body | undefined, follow: GlobFollower, onlyExported: boolean): Module[] {
  return (body?.items ?? []).flatMap((item) => {
    const visibility = globVisibilityOf(item.declaration)
    if (!visibility || (onlyExported && !isExported(visibility))) return []
    return (isUse(item) ? follow(item) : item.module) ?? []
  })
}
