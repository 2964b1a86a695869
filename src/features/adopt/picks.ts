import { groupBy } from '../../support/collections'
import { loads } from './ownership'
import { holdsComment, type Survey } from './reexports'
import type { Spelling } from './spell'

/**
 * Gives the picks from one module a single entry, where the module is first loaded.
 *
 *     cart::{ type Cart }, cart::total  →  cart::{ type Cart, total }
 */
export function mergePicks(survey: Survey, spelling: Spelling): void {
  const picking = [...spelling].flatMap(([reexport, phrase]) =>
    phrase?.picks && reexport.parts.length > 0 ? { reexport, phrase } : [],
  )
  for (const entries of groupBy(picking, ({ phrase }) => `${phrase.head} ${phrase.name}`).values()) {
    const runs: (typeof entries)[] = []
    for (const entry of entries) {
      const previous = runs.at(-1)?.at(-1)
      if (!previous || holdsComment(survey, [previous.reexport, entry.reexport])) runs.push([])
      runs.at(-1)?.push(entry)
    }
    for (const run of runs) {
      const kept = run.find(({ reexport }) => loads(reexport)) ?? run[0]
      const picks = run.flatMap(({ phrase }) => phrase.picks ?? [])
      const reexports = run.map(({ reexport }) => reexport)
      for (const entry of run)
        spelling.set(entry.reexport, entry === kept ? { ...entry.phrase, picks, reexports } : undefined)
    }
  }
}
