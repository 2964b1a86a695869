import type * as t from '@babel/types'
import { findAbove, isMarkedAsType, type NodeSite, specifierIn, walk } from './ast'
import { identifiersIn, namesDeclaredBy } from './declared-names'

// Which declaration each identifier refers to. Babel's scopes know nothing of TypeScript's and Flow's names, and
// loading and running its traversal takes longer than all the rest of a `check`.

/** A site with the names whose scope it is. */
type Scope = NodeSite & { names?: Map<string, Variable> }

export interface Variable {
  readonly id: t.Node
  readonly scope: NodeSite
  readonly isTypeOnly: boolean
}

export type Role = 'value' | 'type' | 'write'

export interface Reference {
  readonly name: string
  readonly role: Role
  readonly site: NodeSite
  /** Absent for a free name. */
  readonly variable?: Variable
}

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
const NAMING_KEYS = new Set(
  'id param params parameter parameters label meta name namespace imported exported local'.split(' '),
)
const TYPE_SYNTAX = /^(TS|Declare|ObjectType|FunctionType|QualifiedType|TupleType)/
const PATTERN_PART = /^(ObjectPattern|ArrayPattern|RestElement|AssignmentPattern|ObjectProperty)$/
const BLOCK = /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For(In|Of)?Statement)$/

/** Every reference in a file, in the order of the text, and its top-level names. `onNode` sees each node. */
export function findReferences(
  program: t.Program,
  onNode?: (site: NodeSite) => void,
): { references: Reference[]; topLevel: ReadonlyMap<string, Variable> } {
  const top: Scope = { node: program, key: 'program' }
  const references: { -readonly [Key in keyof Reference]: Reference[Key] }[] = []
  walk(top, (site) => {
    const { node } = site
    onNode?.(site)
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return declareNames(site)
    const role = findRole(site, node.name)
    if (role) references.push({ name: node.name, role, site, variable: undefined })
  })
  // A declaration may come after its uses.
  for (const each of references) each.variable = findVariable(each.site, each.name, each.role)
  return { references, topLevel: top.names ?? new Map() }
}

export function findVariable(start: NodeSite, name: string, role: Role): Variable | undefined {
  for (let site = start; site.up; site = site.up) {
    // A method's key and decorators, and the subject of a `switch`, stand outside the scope of their node.
    const isOutside = site.key === 'key' || site.key === 'decorators' || site.key === 'discriminant'
    const variable = isOutside ? undefined : (site.up as Scope).names?.get(name)
    if (variable && (!variable.isTypeOnly || role === 'type')) return variable
  }
}

/** How an identifier uses its name, or `undefined` where it is a key, a label or a declaration. */
function findRole(site: NodeSite, name: string): Role | undefined {
  let whole = site
  while (whole.up && QUALIFIER_KEYS[whole.up.node.type] === whole.key) whole = whole.up
  const { key, up } = whole
  const parent = up?.node ?? whole.node
  const isType = TYPE_SYNTAX.test(parent.type)
  if (TYPE_REFERENCE_KEYS[parent.type] === key) return name === 'const' ? undefined : 'type'
  if (key === 'key' || key === 'property')
    return 'computed' in parent && parent.computed ? (isType ? 'type' : 'value') : undefined
  if (isType)
    return key === 'expression' || key === 'initializer' || key === 'moduleReference' ? 'value' : undefined
  if (parent.type === 'JSXOpeningElement') return /^[a-z]/.test(name) ? undefined : 'value'
  if (parent.type === 'ExportSpecifier' && key === 'local' && up?.up && !specifierIn(up.up.node))
    return isMarkedAsType(parent) || isMarkedAsType(up.up.node) ? 'type' : 'value'
  let target = site
  while (
    target.up &&
    PATTERN_PART.test(target.up.node.type) &&
    target.key !== 'key' &&
    target.key !== 'right'
  )
    target = target.up
  const owner = target.up?.node.type ?? ''
  if (owner === 'UpdateExpression' || (target.key === 'left' && /^(Assignment(?!P)|ForIn|ForOf)/.test(owner)))
    return 'write'
  return NAMING_KEYS.has(target.key) ? undefined : 'value'
}

function declareNames(site: NodeSite): void {
  const { node } = site
  for (const { id, kind, isTypeOnly } of 'declaration' in node ? [] : namesDeclaredBy(node)) {
    const isScope = ({ node: { type }, key, up }: NodeSite): boolean =>
      kind === 'var'
        ? /Program|Block$/.test(type) || (key === 'body' && up !== undefined && 'params' in up.node)
        : BLOCK.test(type)
    declare(findAbove(site, isScope), [id], isTypeOnly)
  }
  if (node.type === 'ImportDeclaration')
    declare(
      site.up,
      node.specifiers.map(({ local }) => local),
    )
  else if (node.type === 'CatchClause') declare(site, identifiersIn(node.param))
  else if (node.type === 'TSEnumMember') declare(site.up, identifiersIn(node.id))
  else if (node.type === 'FunctionExpression' || node.type === 'ClassExpression')
    declare(site, identifiersIn(node.id))
  else if (node.type === 'TSMappedType') declare(site, identifiersIn((node as { key?: t.Node }).key), true)
  else if (node.type === 'TSTypeParameter' || node.type === 'TypeParameter') {
    const isInferred = site.up?.node.type === 'TSInferType'
    const scope = isInferred
      ? findAbove(site, ({ key }) => key === 'extendsType')?.up
      : findAbove(site, ({ node: { type } }) => !type.endsWith('ParameterDeclaration'))
    const name = node.name as string | t.Identifier
    declare(scope, [typeof name === 'string' ? { type: 'Identifier', name } : name], true)
  }
  if ('params' in node && Array.isArray(node.params))
    declare(site, (node.params as t.Node[]).flatMap(identifiersIn))
}

/** A value takes a name from a type. */
function declare(scope: Scope | undefined, ids: readonly t.Identifier[], isTypeOnly = false): void {
  if (!scope || ids.length === 0) return
  const names = (scope.names ??= new Map())
  for (const id of ids)
    if (names.get(id.name)?.isTypeOnly ?? true) names.set(id.name, { id, scope, isTypeOnly })
}
