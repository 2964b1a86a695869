import type * as t from '@babel/types'
import type { Span } from '../../diagnostics/source'
import { expandFile } from '../../emit/expansion'
import { type ModuleRef, resolveTarget, type Target } from '../../modules'
import {
  findReferences,
  type Import,
  literalOf,
  type NodeSite,
  readImportCall,
  readImporter,
  readProgram,
  type Reference,
  spanOf,
  splitQualifiedName,
} from '../../outline'
import type { Context } from '../../project'
import { groupBy } from '../../support/collections'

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

const TRANSPARENT =
  /^(TS(As|Satisfies|NonNull)|TypeCast|Parenthesized)Expression$|^TS(TypeAssertion|TypeQuery|ParenthesizedType)$/

/** The module whose namespace a target is, if it is one. */
export function heldBy(context: Context, target: Target): Held | undefined {
  const end = resolveTarget(context, target)
  return end.kind === 'namespace' || end.kind === 'lazy' ? { module: end.module, form: end.kind } : undefined
}

/** For an element of `const [a] = await Promise.all([…])`, the pattern that receives it. */
function findReceiver({ node, up: array }: NodeSite): t.Node | null | undefined {
  const [call, awaited] = [array?.up?.node, array?.up?.up]
  const callee =
    call?.type === 'CallExpression' && call.callee.type === 'MemberExpression' ? call.callee : undefined
  const isAll = callee && isNamed(callee.object, 'Promise') && isNamed(callee.property, 'all')
  const declarator = isAll && awaited?.node.type === 'AwaitExpression' ? awaited.up?.node : undefined
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'ArrayPattern') return undefined
  return declarator.id.elements[(array?.node as t.ArrayExpression).elements.indexOf(node as t.Expression)]
}

const isNamed = (node: t.Node, name: string): boolean => node.type === 'Identifier' && node.name === name

/** Finds `lib.a`, `const { a } = lib`, `(await import('./lib')).a` and the like, through variables and nested namespaces. */
export function findReads(context: Context, file: string): Read[] {
  const { source, locals } = readImporter(context, file)
  const program = readProgram(context, file)
  if (!program) return []
  const reads: Read[] = []
  const pending: [NodeSite, Held | undefined][] = []
  const calls: [NodeSite, Import][] = []
  const startEmpty = new Set<unknown>()
  const { references, topLevel } = findReferences(program, (site) => {
    const call = readImportCall(source, site.node)
    if (call) calls.push([site, call])
    if (site.node.type === 'VariableDeclarator' && !site.node.init) startEmpty.add(site.node.id)
  })
  // A variable is known by the identifier that declares it, and a free one by its name.
  const keyOf = ({ variable, name }: Reference): unknown => variable?.id ?? name
  const referencesByKey = groupBy(references, keyOf)
  const keyByNode = new Map(references.map((each) => [each.site.node, keyOf(each)]))

  function assign(key: unknown, held: Held | undefined): void {
    const uses = referencesByKey.get(key) ?? []
    // A variable that is given several values may hold anything.
    const mostWrites = startEmpty.has(key) || typeof key === 'string' ? 1 : 0
    if (!held || uses.filter(({ role }) => role === 'write').length > mostWrites) return
    for (const { site } of uses) pending.push([site, held])
    referencesByKey.delete(key)
  }

  function read(from: Held | undefined, key: t.Node, isComputed = false): Held | undefined {
    const name = !isComputed && 'name' in key && typeof key.name === 'string' ? key.name : literalOf(key)
    if (name === undefined || from?.form !== 'namespace') return undefined
    reads.push({ module: from.module, name, span: spanOf(source, key) })
    return heldBy(context, { kind: 'member', module: from.module, name })
  }

  function destructure(pattern: t.Node | null | undefined, held: Held | undefined): void {
    if (pattern?.type === 'Identifier') assign(keyByNode.get(pattern) ?? pattern, held)
    if (pattern?.type === 'AssignmentPattern') destructure(pattern.left, held)
    for (const property of pattern?.type === 'ObjectPattern' ? pattern.properties : [])
      if (property.type === 'ObjectProperty')
        destructure(property.value, read(held, property.key, property.computed))
  }

  function follow(site: NodeSite, held: Held): void {
    const { up, key } = site
    if (!up) return
    const parent = up.node
    const proceed = (next: Held | undefined): void => void pending.push([up, next])
    const awaited: Held | undefined = held.form === 'promise' ? { ...held, form: 'namespace' } : undefined
    if (TRANSPARENT.test(parent.type)) proceed(held)
    else if (parent.type === 'AwaitExpression') proceed(awaited)
    else if (key === 'callee' && held.form === 'lazy') proceed({ ...held, form: 'promise' })
    else if (parent.type === 'VariableDeclarator' || parent.type === 'TSImportEqualsDeclaration')
      destructure(parent.id, held)
    else if (
      key === 'right' &&
      (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern')
    )
      destructure(parent.left, held)
    else if (parent.type === 'ArrayExpression') destructure(findReceiver(site), awaited)
    else if (parent.type === 'TSIndexedAccessType' && parent.indexType.type === 'TSLiteralType')
      proceed(read(held, parent.indexType.literal, true))
    else if (parent.type === 'TSQualifiedName' && key === 'left') proceed(read(held, parent.right))
    else if (parent.type === 'QualifiedTypeIdentifier' && key === 'qualification')
      proceed(read(held, parent.id))
    else if (key === 'object' && 'property' in parent) {
      const isThen = awaited && isNamed(parent.property, 'then') && up.key === 'callee'
      const [callback] = isThen ? (up.up?.node as t.CallExpression).arguments : []
      if (callback && 'params' in callback) destructure(callback.params[0], awaited)
      else proceed(read(held, parent.property, 'computed' in parent && parent.computed))
    }
  }

  for (const [site, { module, kind }] of calls) {
    const { node } = site
    const held: Held = { module, form: kind === 'dynamic' ? 'promise' : 'namespace' }
    if (node.type === 'TSImportEqualsDeclaration') assign(node.id, held)
    else if (node.type !== 'TSImportType' || !node.qualifier) pending.push([site, held])
    else splitQualifiedName(node.qualifier).reduce<Held | undefined>((from, id) => read(from, id), held)
  }
  function assignImport(name: string, target: Target): void {
    if (target.kind !== 'local') assign(topLevel.get(name)?.id ?? name, heldBy(context, target))
  }
  for (const { name, target } of locals.values()) assignImport(name, target)
  for (const { local, target } of expandFile(context, file)?.names.bound ?? []) assignImport(local, target)
  for (const [site, held] of pending) if (held) follow(site, held)
  return reads
}
