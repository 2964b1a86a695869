import type * as t from '@babel/types'
import type { Source, Span } from '../diagnostics/source'
import { loadTypes } from '../support/libraries'
import { importedNameOf, isTypeKind, nameOf, spanOf } from './ast'

/** A name that is taken from a module. `*` is its namespace. */
export interface TakenName {
  readonly name: string
  readonly span: Span
  readonly isTypeOnly: boolean
}

/** A hand-written mention of a module: `import`, `export … from`, `import()` or `require()`. */
export interface Import {
  readonly specifier: string
  readonly kind: 'static' | 'require' | 'dynamic'
  readonly isTypeOnly: boolean
  readonly names: readonly TakenName[]
  readonly span: Span
}

/** Most files have none of these, and their trees need no walk. */
const MAY_CALL = /\b(import|require)\s*(\(|\/[*/])/

export function importsOf(source: Source, statements: readonly t.Statement[]): Import[] {
  const imports = statements.flatMap((statement) => staticImportOf(source, statement) ?? [])
  if (!MAY_CALL.test(source.text)) return imports
  for (const statement of statements) {
    loadTypes().traverseFast(statement, (node) => {
      const call = importCallOf(source, node)
      if (call) imports.push(call)
    })
  }
  return imports
}

/** `import()` or `require()` with a literal, as a value or as a type. */
export function importCallOf(source: Source, node: t.Node): Import | undefined {
  const importOf = (
    argument: t.Node | undefined,
    kind: Import['kind'],
    names: TakenName[] = [],
  ): Import | undefined => {
    const specifier = argument && literalOf(argument)
    const isTypeOnly =
      node.type === 'TSImportType' ||
      (node.type === 'TSImportEqualsDeclaration' && node.importKind === 'type')
    return argument && specifier !== undefined
      ? { specifier, kind, isTypeOnly, names, span: spanOf(source, argument) }
      : undefined
  }
  switch (node.type) {
    case 'CallExpression':
      if (node.callee.type === 'Import') return importOf(node.arguments[0], 'dynamic')
      return node.callee.type === 'Identifier' && node.callee.name === 'require'
        ? importOf(node.arguments[0], 'require')
        : undefined
    case 'ImportExpression':
      return importOf(node.source, 'dynamic')
    case 'TSImportEqualsDeclaration':
      return node.moduleReference.type === 'TSExternalModuleReference'
        ? importOf(node.moduleReference.expression, 'require')
        : undefined
    case 'TSImportType': {
      let first = node.qualifier
      while (first?.type === 'TSQualifiedName') first = first.left
      return importOf(
        node.argument,
        'static',
        first ? [{ name: first.name, span: spanOf(source, first), isTypeOnly: true }] : [],
      )
    }
  }
}

export function literalOf(node: t.Node): string | undefined {
  if (node.type === 'StringLiteral') return node.value
  return node.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined
}

function staticImportOf(source: Source, node: t.Statement): Import | undefined {
  if (!('source' in node) || !node.source) return undefined
  const isTypeStatement = isTypeKind(
    'importKind' in node ? node.importKind : 'exportKind' in node ? node.exportKind : undefined,
  )
  const names = ('specifiers' in node ? (node.specifiers ?? []) : []).map((specifier) => ({
    name: takenBy(specifier),
    span: spanOf(source, specifier),
    isTypeOnly:
      isTypeStatement ||
      isTypeKind(
        'importKind' in specifier
          ? specifier.importKind
          : 'exportKind' in specifier
            ? specifier.exportKind
            : undefined,
      ),
  }))
  const isTypeOnly = isTypeStatement || (names.length > 0 && names.every((name) => name.isTypeOnly))
  return {
    specifier: node.source.value,
    kind: 'static',
    isTypeOnly,
    names,
    span: spanOf(source, node.source),
  }
}

function takenBy(specifier: t.ModuleSpecifier): string {
  if (specifier.type === 'ExportSpecifier') return nameOf(specifier.local)
  if (specifier.type === 'ExportDefaultSpecifier') return 'default'
  return specifier.type === 'ExportNamespaceSpecifier' ? '*' : importedNameOf(specifier)
}
