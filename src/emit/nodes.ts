import type * as t from '@babel/types'
import { positionAt, type Span } from '../diagnostics/source'
import { nameOf } from '../outline'
import { isIdentifierName, type Specifier } from '../project'
import { loadGenerator, loadParser, loadTypes } from '../support/libraries'
import type { Access, Alias, Statement } from './statement'

/** The host's own `babel.types`, so that the nodes fit its version of Babel. */
export type Builders = typeof t

export function nodeOf(types: Builders, statement: Statement): t.Statement {
  const node = build(types, statement)
  const loc = locationOf(statement.span)
  types.traverseFast(node, (each) => void (each.loc = loc))
  const spans = new Map('names' in statement ? statement.names.map(({ alias, span }) => [alias, span]) : [])
  for (const specifier of 'specifiers' in node ? (node.specifiers ?? []) : []) {
    const span = spans.get(nameOf('exported' in specifier ? specifier.exported : specifier.local))
    if (span && span !== statement.span)
      types.traverseFast(specifier, (each) => void (each.loc = locationOf(span)))
  }
  return node
}

/** A call of one of this package's functions, whose text is copied into the user's file. */
export function callCopyOf(
  types: Builders,
  copied: (...args: never[]) => unknown,
  args: t.Expression[],
): t.Expression {
  const callee = loadParser().parseExpression(String(copied), { attachComment: false })
  return types.callExpression(types.removePropertiesDeep(callee) as t.Expression, args)
}

/** Above the CommonJS transform's own header, which has 3, so that it runs before any `require`. */
export const hoistAboveImports = (statement: t.Statement): t.Statement =>
  Object.assign(statement, { _blockHoist: 5 })

/** One line for each statement. */
export function printStatements(
  statements: readonly Statement[],
  quotes: 'single' | 'double' = 'single',
): string[] {
  return statements.map(
    (statement) =>
      loadGenerator().default(build(loadTypes(), statement), {
        jsescOption: { quotes, minimal: true },
      }).code,
  )
}

function build(types: Builders, statement: Statement): t.Statement {
  const { identifier, stringLiteral } = types
  // Babel's TypeScript transform passes over a node whose kind is not set.
  const kind = statement.isTypeOnly ? 'type' : 'value'
  const attributesOf = (from?: Specifier): { attributes?: t.ImportAttribute[] } =>
    from?.isJson ? { attributes: [types.importAttribute(identifier('type'), stringLiteral('json'))] } : {}
  const importOf = (specifiers: t.ImportDeclaration['specifiers'], from: Specifier): t.ImportDeclaration => ({
    ...types.importDeclaration(specifiers, stringLiteral(from.text)),
    ...attributesOf(from),
    importKind: kind,
  })
  const isMarked = (name: Alias): boolean => name.isTypeOnly === true && !statement.isTypeOnly
  const constantOf = (local: string, value: t.Expression): t.Statement =>
    types.variableDeclaration('const', [types.variableDeclarator(identifier(local), value)])

  switch (statement.kind) {
    case 'import': {
      // `import type` may have a default or names, but not both.
      const isShort = (alias: Alias, index: number): boolean =>
        index === 0 &&
        alias.name === 'default' &&
        !isMarked(alias) &&
        (!statement.isTypeOnly || statement.names.length === 1)
      const specifiers = statement.names
        .toSorted((left, right) => Number(right.name === 'default') - Number(left.name === 'default'))
        .map((each, index) =>
          isShort(each, index)
            ? types.importDefaultSpecifier(identifier(each.alias))
            : {
                ...types.importSpecifier(identifier(each.alias), keyOf(types, each.name)),
                ...(isMarked(each) && { importKind: 'type' as const }),
              },
        )
      return importOf(specifiers, statement.from)
    }
    case 'import-namespace':
      return importOf([types.importNamespaceSpecifier(identifier(statement.local))], statement.from)
    case 'export': {
      const { names, from } = statement
      const specifiers = names.map((each) =>
        each.name === '*'
          ? types.exportNamespaceSpecifier(keyOf(types, each.alias) as t.Identifier)
          : {
              ...types.exportSpecifier(identifier(each.name), keyOf(types, each.alias)),
              ...(isMarked(each) && { exportKind: 'type' as const }),
            },
      )
      return {
        ...types.exportNamedDeclaration(null, specifiers, from && stringLiteral(from.text)),
        ...attributesOf(from),
        exportKind: kind,
      }
    }
    case 'export-all':
      return { ...types.exportAllDeclaration(stringLiteral(statement.from.text)), exportKind: kind }
    case 'lazy':
      return constantOf(statement.local, loaderOf(types, statement.from))
    case 'object':
      return constantOf(statement.local, namespaceObjectOf(types, statement))
    case 'alias':
      return constantOf(statement.local, expressionOf(types, statement.value))
    case 'undefined':
      return constantOf(statement.local, identifier('undefined'))
  }
}

const keyOf = (types: Builders, name: string): t.Identifier | t.StringLiteral =>
  isIdentifierName(name) ? types.identifier(name) : types.stringLiteral(name)

/** Read-only and live, as a module's namespace is. The annotation lets bundlers drop it. */
function namespaceObjectOf(
  types: Builders,
  { members, hidesObject }: Extract<Statement, { kind: 'object' }>,
): t.Expression {
  const getters = members.map(([name, access]) => {
    const body = types.blockStatement([types.returnStatement(expressionOf(types, access))])
    return types.objectMethod('get', keyOf(types, name), [], body)
  })
  const prototype = types.objectProperty(types.identifier('__proto__'), types.nullLiteral())
  const freeze = expressionOf(types, hidesObject ? ['globalThis', 'Object', 'freeze'] : ['Object', 'freeze'])
  const call = types.callExpression(freeze, [types.objectExpression([prototype, ...getters])])
  return types.addComment(call, 'leading', '#__PURE__')
}

function expressionOf(types: Builders, [variable, ...properties]: Access): t.Expression {
  const read = (object: t.Expression, name: string): t.Expression =>
    types.memberExpression(object, keyOf(types, name), !isIdentifierName(name))
  return properties.reduce(read, types.identifier(variable))
}

/** `() => import('./a')` */
function loaderOf(types: Builders, { text, isJson }: Specifier): t.Expression {
  const objectOf = (key: string, value: t.Expression): t.Expression =>
    types.objectExpression([types.objectProperty(types.identifier(key), value)])
  const options = isJson ? [objectOf('with', objectOf('type', types.stringLiteral('json')))] : []
  const call = types.callExpression(types.import(), [types.stringLiteral(text), ...options])
  return types.arrowFunctionExpression([], call)
}

function locationOf({ source, start, end }: Span): t.SourceLocation {
  const pointAt = (index: number): t.SourceLocation['start'] => {
    const { line, column } = positionAt(source, index)
    return { line, column: column - 1, index }
  }
  // The type asks for a file name, which would override the one that the host gives its source map.
  return { start: pointAt(start), end: pointAt(end) } as t.SourceLocation
}
