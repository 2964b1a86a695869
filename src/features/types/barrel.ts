import type { Expansion } from '../../emit/expansion'
import { exportName } from '../../emit/text-style'
import {
  type Binding,
  type BoundName,
  findDefinition,
  findExport,
  type Glob,
  isSameDefinition,
  listExports,
  listSurface,
  type ModuleId,
  type ModuleRef,
} from '../../modules'
import type { Context } from '../../project'
import { aliased, docComment, isInFile, makeTypeable } from './text'
import { lazyType, TypingsFile } from './typings-file'

/** What TypeScript must be told about a file that uses the macro. */
export interface Barrel {
  readonly file: string
  readonly id: ModuleId
  readonly expansion: Expansion
  readonly stars: readonly Glob[]
  readonly named: readonly Binding[]
  /** All the names that the macro supplies to the file. */
  readonly bound: readonly Binding[]
  /** The free names that the file uses. TypeScript sees them only as exports. */
  readonly visible: readonly Binding[]
  /** Those of them that are not really exported. */
  readonly leaked: readonly Binding[]
}

export type ModuleFilter = (module: ModuleRef) => boolean

export function describeBarrel(context: Context, expansion: Expansion, isCovered: ModuleFilter): Barrel {
  const { outline, declarations } = expansion.scope
  const { id } = declarations
  const { file } = outline.source
  const surface = listSurface(context, expansion.scope)
  const typed = (bindings: readonly Binding[]): Binding[] =>
    bindings
      .map((binding) => ({ ...binding, target: makeTypeable(context, file, binding.target) }))
      .filter(({ target }) => target.kind === 'local' || isCovered(target.module))
  const stars = surface.stars.map(({ glob }) => glob).filter(({ module }) => isCovered(module))
  const named = new Map(
    typed(surface.named.map(({ binding }) => binding)).map((binding) => [binding.name, binding]),
  )
  for (const binding of stars.flatMap((star) => taggedMembersOf(context, star))) {
    if (!named.has(binding.name) && !outline.exports.has(binding.name)) named.set(binding.name, binding)
  }

  const { listed } = outline.macro
  // The `const` form declares only values, so a listed name needs help where it is used as a type.
  const isUnknown = (local: string): boolean =>
    !listed.has(local) || (!outline.exports.has(local) && isUsedAsType(expansion, local))
  const bound = typed(expansion.names.bound.map(asBinding))
  const used = bound.filter(({ name }) => isUnknown(name))
  const exportedAs = ({ name }: Binding): Binding | undefined => findExport(context, id, name)
  // Where a name means one thing inside the file and another outside, those who import it come first.
  const visible = used.filter((each) =>
    isSameDefinition(context, (exportedAs(each) ?? each).target, each.target),
  )
  const leaked = visible.filter((binding) => !exportedAs(binding))
  return { file, id, expansion, stars, named: [...named.values()], bound, visible, leaked }
}

const isUsedAsType = ({ uses }: Expansion, local: string): boolean =>
  uses.names.get(local)?.isTypeName ?? false

const asBinding = ({ local, target, isTypeOnly, item: { declaration } }: BoundName): Binding => ({
  name: local,
  target,
  isTypeOnly,
  declaration,
  span: declaration.span,
})

/** `export *` cannot carry `@deprecated`, so the members of such a module are exported by name as well. */
function taggedMembersOf(context: Context, star: Glob): Binding[] {
  const { deprecated, isHidden } = star.declaration?.attributes ?? {}
  return deprecated !== undefined || isHidden ? spellOutStar(context, star) : []
}

/** The exports by name that a star stands for. */
export const spellOutStar = (context: Context, star: Glob): Binding[] =>
  listExports(context, star.module).flatMap(({ name, isTypeOnly }) =>
    name === 'default'
      ? []
      : { ...star, name, target: { kind: 'member', module: star.module, name }, isTypeOnly },
  )

export const printStar = (typings: TypingsFile, { module }: Glob): string =>
  `export * from ${typings.specifierOf(module)}`

/** A class that a `use` takes with `type` is no value. What `mod` gives is as its module has it. */
const isTakenAsType = ({ isTypeOnly, declaration }: Binding): boolean =>
  isTypeOnly && declaration?.kind !== 'module'

export function printExport(typings: TypingsFile, binding: Binding): string {
  const { name, target, declaration } = binding
  const attributes = declaration?.attributes
  const keyword = isTakenAsType(binding) ? 'export type' : 'export'
  if (isInFile(target) && target.kind === 'member') {
    return `${keyword} { ${docComment(attributes, ' ')}${aliased(target.name, name)} } from ${typings.specifierOf(target.module)}`
  }
  // TypeScript ignores `@deprecated` on `export * as`.
  if (
    isInFile(target) &&
    target.kind === 'namespace' &&
    keyword === 'export' &&
    attributes?.deprecated === undefined
  ) {
    return `${docComment(attributes)}export * as ${exportName(name)} from ${typings.specifierOf(target.module)}`
  }
  return `${keyword} { ${docComment(attributes, ' ')}${aliased(typings.identifierOf(target, attributes), name)} }`
}

/** The only kinds of export that the augmented file itself can see. */
export function printVisible(context: Context, typings: TypingsFile, binding: Binding): string {
  const { name, target, declaration } = binding
  const doc = docComment(declaration?.attributes)

  if (target.kind === 'local') return `${doc}export const ${name}: unknown`
  if (target.kind === 'lazy')
    return `${doc}export const ${name}: ${lazyType(typings.specifierOf(target.module))}`
  // TypeScript takes such a value for a property, and does not look for properties among a file's names.
  const isExpression = findDefinition(context, target)?.isExpression
  return `${doc}export ${isExpression ? `const ${name}: typeof` : `import ${name} =`} ${typings.entityOf(target, declaration?.attributes, isTakenAsType(binding))}`
}
