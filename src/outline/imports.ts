import type * as t from '@babel/types'
import type { Source, Span } from '../diagnostics/source'
import { importedBy, type SpecifierRef } from '../project'
import {
  isMarkedAsType,
  literalOf,
  readSpecifiers,
  spanOf,
  splitQualifiedName,
  type TakenName,
  walk,
} from './ast'

/** A hand-written mention of a module: `import`, `export … from`, `import()`, `require()`, or one of the indirect ways. */
export interface Import {
  readonly module: SpecifierRef
  /** A `url` only says where the file is, for a worker or the like. */
  readonly kind: 'static' | 'require' | 'dynamic' | 'url'
  /** The file fits what is written, but the code may never load it. */
  readonly isGuess?: boolean
  readonly isTypeOnly: boolean
  /** It starts with `import type` or `export type`, so even a compiler that keeps imports as written drops it. */
  readonly isTypeStatement?: boolean
  readonly names: readonly TakenName[]
  readonly span: Span
  /** The whole of an `import` or an `export … from`. */
  readonly statement?: Span
  readonly isReexport?: boolean
}

/** Most files have no `import()` and no `require()`, and their trees need no walk. */
export const IMPORT_CALL = /(?:import(?<!\wimport)|require(?<!\wrequire))\s*(?:\(|\/[*/])/g

export function readImports(source: Source, statements: readonly t.Statement[]): Import[] {
  const imports = statements.flatMap((statement) => readStaticImport(source, statement) ?? [])
  for (const statement of source.text.search(IMPORT_CALL) >= 0 ? statements : [])
    walk(statement, ({ node }) => {
      const call = readImportCall(source, node)
      if (call) imports.push(call)
    })
  return imports
}

/** `import()` or `require()` with a literal, as a value or as a type. */
export function readImportCall(source: Source, node: t.Node): Import | undefined {
  const [kind, argument] = splitImportCall(node) ?? []
  const specifier = argument && literalOf(argument)
  if (!kind || !argument || specifier === undefined) return undefined
  const isType = node.type === 'TSImportType'
  const names = splitQualifiedName(isType ? node.qualifier : undefined)
    .slice(0, 1)
    .map((id) => ({ name: id.name, alias: id.name, span: spanOf(source, id), isTypeOnly: true }))
  const module = importedBy(source.file, specifier)
  const isTypeOnly = isType || isMarkedAsType(node)
  return { module, kind, isTypeOnly, isTypeStatement: isTypeOnly, names, span: spanOf(source, argument) }
}

function splitImportCall(node: t.Node): [Import['kind'], t.Node | undefined] | undefined {
  if (node.type === 'ImportExpression') return ['dynamic', node.source]
  if (node.type === 'TSImportType') return ['static', node.argument]
  if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference')
    return ['require', node.moduleReference.expression]
  if (node.type !== 'CallExpression') return undefined
  if (node.callee.type === 'Import') return ['dynamic', node.arguments[0]]
  if (node.callee.type === 'Identifier' && node.callee.name === 'require')
    return ['require', node.arguments[0]]
}

function readStaticImport(source: Source, node: t.Statement): Import | undefined {
  if (!('source' in node) || !node.source) return undefined
  const names = readSpecifiers(source, node)
  const hasOnlyTypes = names.length > 0 && names.every(({ isTypeOnly }) => isTypeOnly)
  return {
    module: importedBy(source.file, node.source.value),
    kind: 'static',
    isTypeOnly: isMarkedAsType(node) || hasOnlyTypes,
    isTypeStatement: isMarkedAsType(node),
    names,
    span: spanOf(source, node.source),
    statement: spanOf(source, node),
    isReexport: node.type !== 'ImportDeclaration',
  }
}
