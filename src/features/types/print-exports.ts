import { exportName } from '../../emit/text-style'
import type { Binding, Glob } from '../../modules'
import type { Barrel } from './barrel'
import { HEADER } from './generated-files'
import { aliased, docComment, isInFile, type TypingsFile } from './typings-file'

export const printExports = (
  typings: TypingsFile,
  stars: readonly Glob[],
  named: readonly Binding[],
): string[] => [
  ...stars.map(({ module }) => `export * from ${typings.specifierOf(module)}`),
  ...named.map((binding) => printExport(typings, binding)),
]

export const printPublic = (typings: TypingsFile, { stars }: Barrel, named: readonly Binding[]): string[] => [
  ...new Set(printExports(typings, stars, [])),
  ...printExports(typings, [], named),
]

/** A whole declaration file. */
export const printUnchecked = (typings: TypingsFile, body: readonly string[]): string =>
  [
    ...HEADER,
    '// @ts-nocheck',
    ...typings.listBareImports(),
    ...typings.preamble,
    '',
    ...body,
    'export {}',
    '',
  ].join('\n')

/** A class that a `use` takes with `type` is no value. What `mod` gives is as its module has it. */
export const isTakenAsType = ({ isTypeOnly, declaration }: Binding): boolean =>
  isTypeOnly && declaration?.kind !== 'module'

function printExport(typings: TypingsFile, binding: Binding): string {
  const { name, target, declaration } = binding
  const attributes = declaration?.attributes
  // A compiler that sees one file at a time must be told of each type.
  const isType =
    isTakenAsType(binding) || (typings.purpose.isSource && binding.isTypeOnly && target.kind === 'member')
  const keyword = isType ? 'export type' : 'export'
  if (isInFile(target) && target.kind === 'member') {
    return `${keyword} ${typings.braced(attributes, aliased(target.name, name))} from ${typings.specifierOf(target.module, target.name)}`
  }
  // TypeScript ignores `@deprecated` on `export * as`.
  const mayUseStar = keyword === 'export' && attributes?.deprecated === undefined
  if (isInFile(target) && target.kind === 'namespace' && mayUseStar) {
    return `${docComment(attributes)}export * as ${exportName(name)} from ${typings.specifierOf(target.module)}`
  }
  return `${keyword} ${typings.braced(attributes, aliased(typings.identifierOf(target, attributes), name))}`
}
