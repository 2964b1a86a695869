import type { BoundName } from '../../modules/bind'
import type { Context } from '../../project/context'
import { membersOf } from '../../modules/members'
import type { Binding, Glob, Module } from '../../modules/model'
import { identityOf, originOf } from '../../modules/origin'
import type { Local } from '../../outline/outline'
import { fileOf } from '../../project/resolve-specifier'
import { surfaceOf } from '../../modules/surface'
import type { Expansion } from '../../emit/expansion'
import { aliased, docComment, exportName } from './text'
import { isInFile, typedTargetOf } from './typed-target'
import { lazyType, type TypingsFile } from './typings-file'

/** What TypeScript must be told about a file that uses the macro. */
export interface Barrel {
  readonly file: string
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

export type ModuleFilter = (module: Module) => boolean

export function describeBarrel(context: Context, expansion: Expansion, isCovered: ModuleFilter): Barrel {
  const { outline } = expansion.scope
  const { file } = outline.source
  const surface = surfaceOf(context, expansion.scope)
  const typed = (bindings: readonly Binding[]): Binding[] =>
    bindings
      .map((binding) => ({ ...binding, target: typedTargetOf(context, file, binding.target) }))
      .filter(({ target }) => target.kind === 'local' || isCovered(target.module))
  const stars = surface.stars.map(({ glob }) => glob).filter(({ module }) => isCovered(module))
  const named = new Map(
    typed(surface.named.map(({ binding }) => binding)).map((binding) => [binding.name, binding]),
  )
  for (const binding of stars.flatMap((star) => taggedMembersOf(context, star))) {
    if (!named.has(binding.name) && !outline.exports.has(binding.name)) named.set(binding.name, binding)
  }

  const listed = new Set(
    outline.macro.templates.flatMap((template) => template.listed.map(({ local }) => local)),
  )
  // The `const` form declares only values, so a listed name needs help where it is used as a type.
  const isUnknown = (local: string): boolean =>
    !listed.has(local) || (!outline.exports.has(local) && isUsedAsType(expansion, local))
  const bound = typed(expansion.names.bound.map(asBinding))
  const used = bound.filter(({ name }) => isUnknown(name))
  const exportedAs = ({ name }: Binding): Binding | undefined =>
    membersOf(context, file).byName.get(name)?.[0]
  // Where a name means one thing inside the file and another outside, those who import it come first.
  const visible = used.filter(
    (binding) => identityOf(context, exportedAs(binding) ?? binding) === identityOf(context, binding),
  )
  return {
    file,
    expansion,
    stars,
    named: [...named.values()],
    bound,
    visible,
    leaked: visible.filter((binding) => !exportedAs(binding)),
  }
}

const isUsedAsType = ({ uses }: Expansion, local: string): boolean =>
  uses.names.get(local)?.isTypeName ?? false

const asBinding = ({ local, target, isTypeOnly, entry: { declaration } }: BoundName): Binding => ({
  name: local,
  target,
  isTypeOnly,
  declaration,
  span: declaration.span,
})

/** `export *` cannot carry `@deprecated`, so the members of such a module are exported by name as well. */
function taggedMembersOf(context: Context, star: Glob): Binding[] {
  const { deprecated, isHidden } = star.declaration?.attributes ?? {}
  return deprecated !== undefined || isHidden ? membersOfStar(context, star) : []
}

export function membersOfStar(context: Context, star: Glob): Binding[] {
  const file = fileOf(context, star.module)
  const members = file ? [...membersOf(context, file).byName].filter(([name]) => name !== 'default') : []
  return members.map(([name, [member]]) => ({
    ...star,
    name,
    target: { kind: 'member', module: star.module, name },
    isTypeOnly: member?.isTypeOnly ?? false,
  }))
}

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
  const { isExpression } = originOf(context, binding) as Local
  return `${doc}export ${isExpression ? `const ${name}: typeof` : `import ${name} =`} ${typings.entityOf(target, declaration?.attributes, isTakenAsType(binding))}`
}
