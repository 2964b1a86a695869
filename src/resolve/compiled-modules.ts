import type * as t from '@babel/types'
import { nameOf } from './ast'

/**
 * The member names of each inline module in a file that was compiled earlier, by export name. That lets a path
 * lead into the prelude or the tiers of a published package.
 */
export function compiledModulesOf(statements: readonly t.Statement[]): Map<string, string[]> {
  const byLocal = new Map<string, string[]>()
  const byExport = new Map<string, string[]>()
  const nodes = statements.map((node) =>
    node.type === 'ExportNamedDeclaration' && node.declaration ? node.declaration : node,
  )
  for (const { id, init } of nodes.flatMap((node) =>
    node.type === 'VariableDeclaration' ? node.declarations : [],
  )) {
    // In CommonJS it is `const a = exports.a = …`.
    const names = id.type === 'Identifier' ? [id.name] : []
    let value = init
    for (; value?.type === 'AssignmentExpression'; value = value.right) {
      if (value.left.type === 'MemberExpression' && value.left.property.type === 'Identifier')
        names.push(value.left.property.name)
    }
    const members = gettersOf(value)
    for (const name of members ? names : []) byLocal.set(name, members ?? [])
  }
  for (const node of nodes) {
    for (const specifier of node.type === 'ExportNamedDeclaration' && !node.source ? node.specifiers : []) {
      const members = specifier.type === 'ExportSpecifier' ? byLocal.get(specifier.local.name) : undefined
      if (members) byExport.set(nameOf(specifier.exported), members)
    }
  }
  return new Map([...byLocal, ...byExport])
}

function gettersOf(node: t.Node | null | undefined): string[] | undefined {
  const isFreeze =
    node?.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    'name' in node.callee.property &&
    node.callee.property.name === 'freeze'
  const object = isFreeze ? node.arguments[0] : undefined
  if (object?.type !== 'ObjectExpression') return undefined
  const keys = object.properties.map((each) =>
    'key' in each && (each.key.type === 'Identifier' || each.key.type === 'StringLiteral')
      ? nameOf(each.key)
      : '',
  )
  return keys[0] === '__proto__' ? keys.slice(1).filter(Boolean) : undefined
}
