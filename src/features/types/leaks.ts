import { type Binding, findExport, findFile, identifyFile } from '../../modules'
import { readOutline } from '../../outline'
import { type Context, moduleAt } from '../../project'
import { groupBy } from '../../support/collections'
import type { Barrel } from './barrel'

/**
 * A private name that a barrel uses is an export to TypeScript, and travels up through `export *`. Where it meets
 * another of its name, an explicit export in that file settles which one is meant.
 */
export function settleLeaks(context: Context, file: string, barrels: ReadonlyMap<string, Barrel>): Binding[] {
  const id = identifyFile(context.disk, file)
  // TypeScript sees the stars that are written by hand, and those that the generated types keep.
  const starredBy = (each: string): (string | undefined)[] =>
    [...readOutline(context, each).stars, ...(barrels.get(each)?.stars ?? [])].map(({ module }) =>
      findFile(context, module),
    )
  const below = new Set([file])
  for (const each of below) for (const next of starredBy(each)) below.add(next ?? file)
  const leaks = [...below].slice(1).flatMap((each) => barrels.get(each)?.leaked ?? [])
  const { visible = [], named = [] } = barrels.get(file) ?? {}
  const own = new Set([...visible, ...named].map(({ name }) => name))
  return [...groupBy(leaks, ({ name }) => name)].flatMap(([name, leaked]) => {
    const real = findExport(context, id, name)
    const span = (real ?? leaked[1])?.span
    if (!span || own.has(name) || real?.owner === id) return []
    return {
      name,
      target: { kind: 'member', module: moduleAt(span.source.file), name },
      isTypeOnly: false,
      span,
    }
  })
}
