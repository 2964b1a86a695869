import type { Context } from '../../project/context'
import { exportsOf, membersOf } from '../../modules/members'
import type { Binding, Glob } from '../../modules/model'
import { fileOf } from '../../project/resolve-specifier'
import { getOrCreate } from '../../support/memoize'
import type { Barrel } from './barrel'
import { moduleAt } from './text'

/** The stars that TypeScript sees: those written by hand, and those that the generated types keep. */
const typedStarsOf = (context: Context, file: string, barrels: ReadonlyMap<string, Barrel>): Glob[] => [
  ...exportsOf(context, file).stars.filter(({ declaration }) => !declaration),
  ...(barrels.get(file)?.stars ?? []),
]

/**
 * A private name that a barrel uses is an export to TypeScript, and travels up through `export *`. Where it meets
 * another of its name, an explicit export in that file settles which one is meant.
 */
export function settleLeaks(context: Context, file: string, barrels: ReadonlyMap<string, Barrel>): Binding[] {
  const leaks = new Map<string, Binding[]>()
  const reached = new Set([file])
  for (const each of reached) {
    for (const star of typedStarsOf(context, each, barrels)) reached.add(fileOf(context, star.module) ?? file)
    if (each !== file)
      for (const leak of barrels.get(each)?.leaked ?? []) getOrCreate(leaks, leak.name, () => []).push(leak)
  }
  const own = new Set([
    ...exportsOf(context, file).named.keys(),
    ...[...(barrels.get(file)?.visible ?? []), ...(barrels.get(file)?.named ?? [])].map(({ name }) => name),
  ])
  return [...leaks].flatMap(([name, leaked]) => {
    const real = membersOf(context, file).byName.get(name)?.[0]
    const winner = real ?? leaked[1]
    if (!winner || own.has(name)) return []
    return {
      name,
      target: { kind: 'member', module: moduleAt(winner.span.source.file), name },
      isTypeOnly: false,
      span: winner.span,
    }
  })
}
