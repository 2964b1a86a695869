import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import type { HubInterface } from '@babel/traverse'
import { getOrCreate } from '../support/collections'
import { loadTraverse } from '../support/libraries'
import { descendantsOf, isMarkedAsType } from './ast'
import { identifiersIn, namesDeclaredBy } from './declared-names'

// Babel's scopes know JavaScript. This file adds what TypeScript and Flow refer to and declare.

export type Role = 'value' | 'type' | 'write'

type NamePath = NodePath<t.Identifier | t.JSXIdentifier>

/** The key under which each kind of type node names something. The last two are Babel 8's. */
const TYPE_REFERENCE_KEYS: Readonly<Record<string, string>> = {
  TSTypeReference: 'typeName',
  TSTypeQuery: 'exprName',
  TSExpressionWithTypeArguments: 'expression',
  GenericTypeAnnotation: 'id',
  InterfaceExtends: 'id',
  ClassImplements: 'id',
  TypeofTypeAnnotation: 'argument',
  TSClassImplements: 'expression',
  TSInterfaceHeritage: 'expression',
}
const QUALIFIER_KEYS: Readonly<Record<string, string>> = {
  TSQualifiedName: 'left',
  QualifiedTypeIdentifier: 'qualification',
}
const PATTERN_PARTS = ['ObjectPattern', 'ArrayPattern', 'ObjectProperty', 'RestElement', 'AssignmentPattern']

/** A path with scopes for a tree that no host is compiling. */
export function programPathOf(program: t.Program): NodePath<t.Program> {
  const file: t.File = { type: 'File', program }
  const hub = { buildError: (_: t.Node, message: string) => new Error(message) } as unknown as HubInterface
  const place = { hub, parentPath: null, parent: file, container: file, key: 'program' } as const
  return loadTraverse().NodePath.get(place).setContext() as NodePath<t.Program>
}

/** How an identifier uses the name it spells, or `undefined` where it is a key, a label or a declaration. */
export function roleOf(path: NamePath): Role | undefined {
  let whole: NodePath = path
  while (whole.parentPath && QUALIFIER_KEYS[whole.parent.type] === whole.key) whole = whole.parentPath
  const { parent, key } = whole
  if (TYPE_REFERENCE_KEYS[parent.type] === key) return path.node.name === 'const' ? undefined : 'type'
  if (parent.type.startsWith('TS') || whole.parentPath?.isFlow()) {
    if (key === 'key') return 'computed' in parent && parent.computed ? 'type' : undefined
    return key === 'expression' || key === 'initializer' || key === 'moduleReference' ? 'value' : undefined
  }
  if (isAssigned(path)) return 'write'
  if (parent.type === 'ExportSpecifier' || parent.type === 'JSXNamespacedName') return roleInExport(path)
  return (path as NodePath).isReferencedIdentifier() ? 'value' : undefined
}

function roleInExport({ parent, parentPath, key }: NamePath): Role | undefined {
  const statement = parentPath.parent
  if (
    parent.type !== 'ExportSpecifier' ||
    statement.type !== 'ExportNamedDeclaration' ||
    statement.source ||
    key !== 'local'
  )
    return undefined
  return isMarkedAsType(parent) || isMarkedAsType(statement) ? 'type' : 'value'
}

function isAssigned(path: NodePath): boolean {
  let target = path
  while (
    target.parentPath &&
    PATTERN_PARTS.includes(target.parent.type) &&
    target.key !== 'key' &&
    target.key !== 'right'
  ) {
    target = target.parentPath
  }
  const { type } = target.parent
  return (
    type === 'UpdateExpression' ||
    (target.key === 'left' && ['AssignmentExpression', 'ForInStatement', 'ForOfStatement'].includes(type))
  )
}

/** For each name that a node brings into scope, whether it is only a type. */
const declaredByNode = new WeakMap<t.Node, ReadonlyMap<string, boolean>>()

/** Whether a type parameter, an interface, an enum or the like declares the name here. */
export function isDeclaredByTypeSyntax(path: NamePath, role: Role): boolean {
  const declaring = path.findParent(({ node }) => {
    const isTypeOnly = getOrCreate(declaredByNode, node, () => new Map(namesScopedBy(node))).get(
      path.node.name,
    )
    return isTypeOnly === false || (isTypeOnly === true && role === 'type')
  })
  return declaring !== null
}

function namesScopedBy(node: t.Node): [name: string, isTypeOnly: boolean][] {
  if (node.type === 'Program' || node.type === 'BlockStatement' || node.type === 'TSModuleBlock') {
    // Values come last, so that they win over types of the same name. Variables are Babel's to track.
    return node.body
      .filter((statement) => statement.type !== 'VariableDeclaration')
      .flatMap(namesDeclaredBy)
      .sort((left, right) => Number(right.isTypeOnly) - Number(left.isTypeOnly))
      .map(({ id, isTypeOnly }) => [id.name, isTypeOnly])
  }
  if (node.type === 'TSEnumDeclaration') {
    const members = node.body?.members ?? node.members
    return members.flatMap(({ id }) => (id.type === 'Identifier' ? [[id.name, false]] : []))
  }
  return [
    ...typeParametersOf(node).map((name): [string, boolean] => [name, true]),
    ...parameterPropertiesOf(node).map((name): [string, boolean] => [name, false]),
  ]
}

/** `constructor(private name: T)` declares a variable that Babel's scopes miss. */
function parameterPropertiesOf(node: t.Node): string[] {
  if (node.type !== 'ClassMethod') return []
  return node.params.flatMap((each) =>
    each.type === 'TSParameterProperty' ? identifiersIn(each.parameter).map(({ name }) => name) : [],
  )
}

function typeParametersOf(node: t.Node): string[] {
  const nameOf = ({ name }: { name: string | t.Identifier }): string =>
    typeof name === 'string' ? name : name.name
  if (node.type === 'TSMappedType')
    return [nameOf((node as { key?: t.Identifier }).key ?? node.typeParameter)]
  if (node.type === 'TSConditionalType')
    return [...descendantsOf([node.extendsType])].flatMap((each) =>
      each.type === 'TSInferType' ? nameOf(each.typeParameter) : [],
    )
  const declared = 'typeParameters' in node ? node.typeParameters : undefined
  const isDeclaration =
    declared?.type === 'TSTypeParameterDeclaration' || declared?.type === 'TypeParameterDeclaration'
  return isDeclaration ? declared.params.map(nameOf) : []
}
