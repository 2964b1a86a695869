import { isError } from '../diagnostics/diagnostic'
import { isExported } from '../expand/declaration'
import { getOrCreate } from '../support/memoize'
import { type Body, isUse, type Use } from './body'
import type { Context } from './context'
import type { Binding, Module, Space } from './model'
import { readOutline } from './outline'
import { spaceOf, writtenIn } from './space'

/** A name that a module exports. Knowing that it exists takes no more than its globs to be followed. */
export type Offer = Binding | Use

export interface Offers {
  readonly byName: ReadonlyMap<string, readonly Offer[]>
  /** It may have other names too: something on the way could not be read. */
  readonly isOpen: boolean
}

export type GlobFollower = (use: Use) => Module | undefined

export function collectOffers(context: Context, root: Space, follow: GlobFollower): Offers {
  const byName = new Map<string, Offer[]>()
  const spaces = new Set([root])
  let isOpen = false
  for (const space of spaces) {
    const { named, stars, body, diagnostics } = writtenIn(context, space)
    const offer = (name: string | undefined, each: Offer): void => {
      if (name !== undefined && (name !== 'default' || space === root))
        getOrCreate(byName, name, () => []).push(each)
    }
    for (const [name, binding] of named) offer(name, binding)
    for (const item of body?.items ?? []) {
      if (!isUse(item)) void (item.exported && offer(item.exported.name, item.exported))
      else if (isExported(item.declaration.visibility)) offer(item.bindingName, item)
    }
    for (const module of [...stars.map((star) => star.module), ...globsIn(body, follow, true)]) {
      const next = spaceOf(context, module)
      if (next) spaces.add(next)
      else isOpen = true
    }
    isOpen ||= diagnostics.some(isError)
  }
  // Node finds no names in most CommonJS that builds its exports at run time.
  const isCommonJs = typeof root === 'string' && readOutline(context, root).isCommonJs
  return {
    byName,
    isOpen:
      isOpen ||
      (isCommonJs && byName.size <= 1 && /\bexports\b/.test(readOutline(context, root).source.text)),
  }
}

export function globsIn(body: Body | undefined, follow: GlobFollower, onlyExported: boolean): Module[] {
  return (body?.items ?? []).flatMap((item) => {
    const visibility = isUse(item)
      ? item.declaration.isGlob
        ? item.declaration.visibility
        : undefined
      : item.glob?.visibility
    if (!visibility || (onlyExported && !isExported(visibility))) return []
    return (isUse(item) ? follow(item) : item.module) ?? []
  })
}
