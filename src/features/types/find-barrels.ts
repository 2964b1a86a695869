import type { Diagnostic } from '../../diagnostics/diagnostic'
import { diagnoseFile, expandFile } from '../../emit/expansion'
import { findFile } from '../../modules'
import { PACKAGE_NAME, readSource } from '../../outline'
import { type Context, isTypesOnly, isWithin, type Project, type Tsconfig } from '../../project'
import { compareCodePoints } from '../../support/text'
import { type Barrel, describeBarrel, type ModuleFilter } from './barrel'

export interface Barrels {
  /** By real path, in code-point order. */
  readonly barrels: ReadonlyMap<string, Barrel>
  readonly isCovered: ModuleFilter
  readonly diagnostics: readonly Diagnostic[]
}

/** The barrels that the type checker meets. Describing any other would pull it into the program. */
export function findBarrels(
  project: Project,
  context: Context,
  files: readonly string[],
  tsconfig: Tsconfig | undefined,
): Barrels {
  const isCovered: ModuleFilter = (module) => module.kind !== 'file' || !tsconfig?.excludes(module.path)
  // Without its NULs a file in UTF-16 is found too, and then reported.
  const mayUseMacro = (file: string): boolean =>
    !isTypesOnly(file) &&
    !tsconfig?.excludes(file) &&
    readSource(context.disk, file).source.text.replaceAll('\0', '').includes(PACKAGE_NAME)
  const candidates = files.filter(mayUseMacro)
  const declared = new Set(
    candidates
      .flatMap((file) => expandFile(context, file)?.scope.allItems ?? [])
      .filter(({ declaration }) => declaration.kind === 'module')
      .map(({ module }) => findFile(context, module)),
  )
  // What tsconfig does not include is still checked if something imports it.
  const isEntry = (file: string): boolean =>
    !tsconfig ||
    tsconfig.includes(file) ||
    (isWithin(context.disk, project.root.folder, file) && !declared.has(file))

  const barrels: [string, Barrel][] = []
  const diagnostics: Diagnostic[] = []
  const pending = new Set(candidates.filter(isEntry))
  for (const file of pending) {
    const expansion = expandFile(context, file)
    for (const diagnostic of diagnoseFile(context, file)) diagnostics.push(diagnostic)
    if (!expansion || expansion.scope.outline.macro.templates.length === 0) continue
    const barrel = describeBarrel(context, expansion, isCovered)
    barrels.push([file, barrel])
    const inner = expansion.scope.modules
      .slice(1)
      .flatMap(({ items }) => items.filter(({ exported, glob }) => exported ?? glob))
    const targets = [...[...barrel.named, ...barrel.bound].map(({ target }) => target), ...inner]
    for (const link of [...barrel.stars, ...targets]) {
      const next =
        'module' in link && link.module.kind === 'file' ? findFile(context, link.module) : undefined
      if (next && mayUseMacro(next)) pending.add(next)
    }
  }
  return {
    barrels: new Map(barrels.sort(([left], [right]) => compareCodePoints(left, right))),
    isCovered,
    diagnostics,
  }
}
