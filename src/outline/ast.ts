import type * as t from '@babel/types'
import type { Source, Span } from '../diagnostics/source'

/** A node that a plugin cloned has only its `loc`. */
export function spanOf(source: Source, node: t.Node): Span {
  const start = node.start ?? node.loc?.start.index ?? 0
  return { source, start, end: node.end ?? node.loc?.end.index ?? start }
}

export const nameOf = (node: t.Identifier | t.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value

export const isTypeKind = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof'

/** The name that a specifier takes from its module, or `*` for the namespace. */
export function importedNameOf(specifier: t.ImportDeclaration['specifiers'][number]): string {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported)
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*'
}
