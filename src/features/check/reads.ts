import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import type { Span } from '../../diagnostics/source'
import { expandFile } from '../../emit/expansion'
import { type ModuleRef, resolveTarget, type Target } from '../../modules'
import {
  literalOf,
  programPathOf,
  readImportCall,
  readOutline,
  readProgram,
  roleOf,
  spanOf,
  splitQualifiedName,
} from '../../outline'
import type { Context } from '../../project'
import { getOrCreate } from '../../support/collections'

/** A member that is read by name from a module's namespace. */
export interface Read {
  readonly module: ModuleRef
  readonly name: string
  readonly span: Span
}

/** What an expression holds: a namespace, a promise of one, or a `lazy` function that gives such a promise. */
interface Held {
  readonly module: ModuleRef
  readonly form: 'namespace' | 'promise' | 'lazy'
}

const TRANSPARENT = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TypeCastExpression',
  'ParenthesizedExpression',
  'TSTypeAssertion',
  'TSTypeQuery',
  'TSParenthesizedType',
]

/** The module whose namespace a target is, if it is one. */
export function heldBy(context: Context, target: Target): Held | undefined {
  const end = resolveTarget(context, target)
  return end.kind === 'namespace' || end.kind === 'lazy' ? { module: end.module, form: end.kind } : undefined
}

/** A variable that is given several values may hold anything. */
function isReassigned(path: NodePath, name: string): boolean {
  const binding = path.scope.getBinding(name)
  const startsEmpty = binding?.path.isVariableDeclarator() && !binding.path.node.init
  return (binding?.constantViolations.length ?? 0) > (startsEmpty ? 1 : 0)
}

/** For an element of `const [a] = await Promise.all([…])`, the pattern that receives it. */
function receiverOfElement({ key, parentPath: array }: NodePath): t.Node | undefined {
  const call = array?.isArrayExpression() ? array.parentPath : undefined
  if (!call?.isCallExpression() || !call.get('callee').matchesPattern('Promise.all')) return undefined
  const declarator = call.parent.type === 'AwaitExpression' ? call.parentPath.parent : undefined
  const pattern = declarator?.type === 'VariableDeclarator' ? declarator.id : undefined
  return (pattern?.type === 'ArrayPattern' && pattern.elements[Number(key)]) || undefined
}

/** Finds `lib.a`, `const { a } = lib`, `(await import('./lib')).a` and the like, through variables and nested namespaces. */
export function findReads(context: Context, file: string): Read[] {
  const { source, locals } = readOutline(context, file)
  const ast = readProgram(context, file)
  if (!ast) return []
  const program = programPathOf(ast)
  const reads: Read[] = []
  const pending: [NodePath, Held | undefined][] = []
  // By Babel's binding, or by name for what is free.
  const references = new Map<unknown, NodePath[]>()
  const keyOf = (path: NodePath, name: string): unknown => path.scope.getBinding(name) ?? name

  function assign(path: NodePath, name: string, held: Held | undefined): void {
    const key = keyOf(path, name)
    if (!held || isReassigned(path, name)) return
    for (const reference of references.get(key) ?? []) pending.push([reference, held])
    references.delete(key)
  }

  function read(from: Held, key: t.Node, isComputed: boolean): Held | undefined {
    const name = !isComputed && 'name' in key && typeof key.name === 'string' ? key.name : literalOf(key)
    if (name === undefined || from.form !== 'namespace') return undefined
    reads.push({ module: from.module, name, span: spanOf(source, key) })
    return heldBy(context, { kind: 'member', module: from.module, name })
  }

  function destructure(path: NodePath, pattern: t.Node | undefined, held: Held | undefined): void {
    if (pattern?.type === 'Identifier') assign(path, pattern.name, held)
    if (pattern?.type === 'AssignmentPattern') destructure(path, pattern.left, held)
    for (const property of pattern?.type === 'ObjectPattern' && held ? pattern.properties : []) {
      if (held && property.type === 'ObjectProperty')
        destructure(path, property.value, read(held, property.key, property.computed))
    }
  }

  function follow(path: NodePath, held: Held): void {
    const { parent, parentPath, key } = path
    if (!parentPath) return
    const proceed = (next: Held | undefined): void => void pending.push([parentPath, next])
    if (TRANSPARENT.includes(parent.type)) proceed(held)
    else if (parent.type === 'AwaitExpression' && held.form === 'promise')
      proceed({ ...held, form: 'namespace' })
    else if (key === 'callee' && held.form === 'lazy') proceed({ ...held, form: 'promise' })
    else if (parent.type === 'VariableDeclarator' && key === 'init') destructure(parentPath, parent.id, held)
    else if (
      key === 'right' &&
      (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern')
    )
      destructure(parentPath, parent.left, held)
    else if (parent.type === 'ArrayExpression' && held.form === 'promise')
      destructure(parentPath, receiverOfElement(path), { ...held, form: 'namespace' })
    else if (parent.type === 'TSImportEqualsDeclaration') assign(parentPath, parent.id.name, held)
    else if (parent.type === 'TSIndexedAccessType' && parent.indexType.type === 'TSLiteralType')
      proceed(read(held, parent.indexType.literal, true))
    else if (parent.type === 'TSQualifiedName' && key === 'left') proceed(read(held, parent.right, false))
    else if (parent.type === 'QualifiedTypeIdentifier' && key === 'qualification')
      proceed(read(held, parent.id, false))
    else if (key === 'object' && 'property' in parent) {
      const isThen =
        held.form === 'promise' &&
        'name' in parent.property &&
        parent.property.name === 'then' &&
        parentPath.key === 'callee'
      const callback = isThen
        ? (parentPath.parentPath?.get('arguments.0') as NodePath | undefined)
        : undefined
      if (callback?.isFunction())
        destructure(callback, callback.node.params[0], { ...held, form: 'namespace' })
      else proceed(read(held, parent.property, 'computed' in parent && parent.computed))
    }
  }

  const calls: [NodePath, Held][] = []
  program.traverse({
    enter(path) {
      if ((path.isIdentifier() || path.isJSXIdentifier()) && roleOf(path))
        getOrCreate(references, keyOf(path, path.node.name), () => []).push(path)
      const call = readImportCall(source, path.node)
      if (call)
        calls.push([path, { module: call.module, form: call.kind === 'dynamic' ? 'promise' : 'namespace' }])
    },
  })
  for (const [path, held] of calls) {
    if (path.isTSImportEqualsDeclaration()) assign(path, path.node.id.name, held)
    else if (path.isTSImportType() && path.node.qualifier)
      splitQualifiedName(path.node.qualifier).reduce<Held | undefined>(
        (from, id) => from && read(from, id, false),
        held,
      )
    else pending.push([path, held])
  }
  for (const { name, target } of locals.values())
    if (target.kind !== 'local') assign(program, name, heldBy(context, target))
  for (const { local, target } of expandFile(context, file)?.names.bound ?? [])
    assign(program, local, heldBy(context, target))
  for (const [path, held] of pending) if (held) follow(path, held)
  return reads
}
