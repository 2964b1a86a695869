import type * as t from '@babel/types'

export type ItemKind = 'fn' | 'class' | 'const' | 'let' | 'var' | 'enum' | 'namespace' | 'type' | 'interface'

export interface DeclaredName {
  readonly id: t.Identifier
  readonly kind: ItemKind
  readonly isTypeOnly: boolean
  /** It has `declare`: a value to the type checker, and nothing at run time. */
  readonly isAmbient: boolean
}

const KINDS: Partial<Record<t.Node['type'], ItemKind>> = {
  FunctionDeclaration: 'fn',
  TSDeclareFunction: 'fn',
  DeclareFunction: 'fn',
  ClassDeclaration: 'class',
  DeclareClass: 'class',
  DeclareVariable: 'var',
  TSImportEqualsDeclaration: 'const',
  TSEnumDeclaration: 'enum',
  EnumDeclaration: 'enum',
  TSModuleDeclaration: 'namespace',
  TSTypeAliasDeclaration: 'type',
  TypeAlias: 'type',
  OpaqueType: 'type',
  DeclareTypeAlias: 'type',
  DeclareOpaqueType: 'type',
  TSInterfaceDeclaration: 'interface',
  InterfaceDeclaration: 'interface',
  DeclareInterface: 'interface',
}

/** The names that a statement declares, in JavaScript, TypeScript or Flow. Imports are not counted. */
export function namesDeclaredBy(node: t.Node | null | undefined): DeclaredName[] {
  if (!node) return []
  if ('declaration' in node) return namesDeclaredBy(node.declaration)
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap((declarator) => variablesOf(declarator, node))
  const kind = KINDS[node.type]
  const isGlobalBlock = node.type === 'TSModuleDeclaration' && node.kind === 'global'
  if (!kind || isGlobalBlock || !('id' in node) || node.id?.type !== 'Identifier') return []
  return [{ id: node.id, kind, isTypeOnly: !hasValue(node), isAmbient: isAmbient(node) }]
}

function variablesOf({ id, init }: t.VariableDeclarator, declaration: t.VariableDeclaration): DeclaredName[] {
  const keyword = declaration.kind
  const isFunction = init?.type === 'ArrowFunctionExpression' || init?.type === 'FunctionExpression'
  const kind = keyword === 'let' || keyword === 'var' ? keyword : isFunction ? 'fn' : 'const'
  return identifiersIn(id).map((each) => ({
    id: each,
    kind,
    isTypeOnly: false,
    isAmbient: isAmbient(declaration),
  }))
}

/** The variables that a pattern or a parameter declares. */
export function identifiersIn(node: t.Node | null | undefined): t.Identifier[] {
  if (node?.type === 'TSParameterProperty') return identifiersIn(node.parameter)
  if (node?.type === 'ObjectPattern') return node.properties.flatMap(identifiersIn)
  if (node?.type === 'ArrayPattern') return node.elements.flatMap(identifiersIn)
  if (node?.type === 'ObjectProperty') return identifiersIn(node.value)
  if (node?.type === 'RestElement') return identifiersIn(node.argument)
  if (node?.type === 'AssignmentPattern') return identifiersIn(node.left)
  return node?.type === 'Identifier' ? [node] : []
}

const isAmbient = (node: t.Node): boolean => 'declare' in node && node.declare === true

function hasValue(node: t.Node | null | undefined): boolean {
  if (!node) return false
  if (node.type === 'ExportNamedDeclaration') return hasValue(node.declaration)
  if (node.type === 'TSModuleDeclaration') return hasValue(node.body)
  if (node.type === 'TSModuleBlock') return node.body.some(hasValue)
  return KINDS[node.type] !== 'type' && KINDS[node.type] !== 'interface'
}
