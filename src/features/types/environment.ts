import { literal } from '../../emit/text-style'
import type { Attributes } from '../../lower/attributes'
import { type Binding, findFile } from '../../modules'
import { PACKAGE_NAME, readOutline } from '../../outline'
import { type Context, importedBy, isScript, moduleAt } from '../../project'
import { compareCodePoints } from '../../support/text'
import { type Barrel, type ModuleFilter, printExport, printStar, printVisible } from './barrel'
import { settleLeaks } from './leaks'
import { predictMerge } from './merge-sidecars'
import { printScopeType, scopeTypeName } from './scope-type'
import { docComment, indent } from './text'
import { TypingsFile } from './typings-file'

export interface EnvironmentInput {
  readonly rootFolder: string
  readonly barrels: ReadonlyMap<string, Barrel>
  /** Files that may pass a barrel's names on with a hand-written `export *`. */
  readonly otherFiles: readonly string[]
  readonly isCovered: ModuleFilter
}

/** The text of `moddef-env.d.ts`, which augments each barrel with what its templates declare. */
export function printEnvironment(
  context: Context,
  input: EnvironmentInput,
): { text: string; scopeTypes: Map<string, string> } {
  const { rootFolder, barrels, otherFiles, isCovered } = input
  const typings = new TypingsFile(context, rootFolder, isCovered)
  const hasLeaks = [...barrels.values()].some(({ leaked }) => leaked.length > 0)
  const bodies = new Map<string, string[]>()
  for (const file of [...barrels.keys(), ...(hasLeaks ? otherFiles : [])].sort(compareCodePoints)) {
    const barrel = barrels.get(file)
    const settled = hasLeaks ? settleLeaks(context, file, barrels) : []
    const lines = [
      ...(barrel ? printBarrel(context, typings, barrel) : []),
      ...settled.map((each) => printExport(typings, each)),
    ]
    if (lines.length > 0) bodies.set(file, lines)
  }

  const scopeTypes = new Map<string, string>()
  const interfaces = [...barrels.values()].flatMap((barrel) => {
    if (barrel.expansion.scope.outline.macro.listed.size === 0) return []
    const name = typings.uniqueName(scopeTypeName(context, rootFolder, barrel.file))
    scopeTypes.set(barrel.file, name)
    return [...printScopeType(context, typings, barrel, name), '']
  })

  // An editor shows the comment on a module's augmentation wherever its namespace is hovered over.
  const documented = documentedModules(context, barrels, typings)
  // TypeScript resolves a file's stars when it merges that file's augmentation, and reports the clashes that it
  // sees then. So parents come before the barrels whose private names would clash in them.
  const rankOf = (file: string): number => (barrels.has(file) ? file.split(context.disk.path.sep).length : 0)
  const augmentations = [...new Set([...bodies.keys(), ...documented.keys()])]
    .sort((left, right) => rankOf(left) - rankOf(right) || compareCodePoints(left, right))
    .flatMap((file) => [
      `${docComment(documented.get(file))}declare module ${typings.specifierOf(moduleAt(file))} {`,
      ...indent(bodies.get(file) ?? []),
      '}',
      '',
    ])

  // Every barrel imports the macro, so augmenting it makes incremental builds notice a change to this file.
  typings.specifierOf(importedBy('', PACKAGE_NAME))
  return {
    text: typings.print([...augmentations, ...interfaces, `declare module ${literal(PACKAGE_NAME)} {}`]),
    scopeTypes,
  }
}

/** The text of `index.moddef.d.ts`: plain exports, which rename and find-references follow. */
export function printSidecar(context: Context, barrel: Barrel, isCovered: ModuleFilter): string {
  const typings = new TypingsFile(context, context.disk.path.dirname(barrel.file), isCovered)
  const clashing = barrel.visible.filter((binding) => predictMerge(context, barrel, binding) === 'clashes')
  return typings.print(printPublic(typings, barrel, [...barrel.named, ...clashing]))
}

function printBarrel(context: Context, typings: TypingsFile, barrel: Barrel): string[] {
  const visible = new Set(barrel.visible.map(({ name }) => name))
  const named = barrel.named.filter(({ name }) => !visible.has(name))
  const hasSidecar = barrel.expansion.scope.outline.macro.sidecars.length > 0
  return [
    // The star that takes a sidecar passes over its default export.
    ...(hasSidecar
      ? named.filter(({ name }) => name === 'default').map((each) => printExport(typings, each))
      : printPublic(typings, barrel, named)),
    ...barrel.visible.map((each) =>
      hasSidecar && predictMerge(context, barrel, each) === 'merges'
        ? `export namespace ${each.name} {}`
        : printVisible(context, typings, each),
    ),
  ]
}

const printPublic = (typings: TypingsFile, { stars }: Barrel, named: readonly Binding[]): string[] => [
  ...new Set(stars.map((star) => printStar(typings, star))),
  ...named.map((binding) => printExport(typings, binding)),
]

function documentedModules(
  context: Context,
  barrels: EnvironmentInput['barrels'],
  typings: TypingsFile,
): Map<string, Attributes> {
  const documented = new Map<string, Attributes>()
  for (const { expansion, named } of barrels.values()) {
    const exportedNames = new Set(named.map(({ name }) => name))
    for (const { module, declaration, exported } of expansion.scope.allItems) {
      const file =
        declaration.kind === 'module' && docComment(declaration.attributes) && findFile(context, module)
      if (!file || documented.has(file) || !isScript(file) || readOutline(context, file).isCommonJs) continue
      if (typings.referenced.has(file) || (exported && exportedNames.has(exported.name)))
        documented.set(file, declaration.attributes)
    }
  }
  return documented
}
