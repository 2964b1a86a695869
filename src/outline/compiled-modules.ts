import type * as t from '@babel/types'
import type { Source } from '../diagnostics/source'
import { importedBy } from '../project'
import { getOrCreate } from '../support/collections'
import { nameOf, spanOf } from './ast'
import { ownBinding, type WrittenBinding, type WrittenTarget } from './written'

/** What a file that was compiled earlier tells of the declarations that it had. */
export interface CompiledFile {
  /** Its inline modules, by variable. They let a path lead into the prelude or the tiers of a published package. */
  readonly modules: ReadonlyMap<string, ReadonlyMap<string, WrittenBinding>>
  /** What each export stands for, if it was compiled to CommonJS. */
  readonly exports: ReadonlyMap<string, WrittenTarget | undefined>
}

/** Whether a text may have the object that an inline module compiles to. */
export const holdsCompiledModule = (text: string): boolean =>
  text.includes('__proto__') && /freeze\(\s*\{\s*["']?__proto__/.test(text)

export function readCompiled(
  source: Source,
  statements: readonly t.Statement[],
  locals: ReadonlyMap<string, WrittenBinding>,
): CompiledFile {
  const variables = new Map([...locals].map(([name, { target }]) => [name, target]))
  const exported = new Map<string, t.Node>()
  const objects = new Map<string, t.ObjectExpression>()

  function targetOf(node: t.Node | undefined): WrittenTarget | undefined {
    if (node?.type === 'Identifier') return variables.get(node.name)
    if (node?.type === 'MemberExpression') {
      const holder = node.object.type === 'Identifier' ? variables.get(node.object.name) : undefined
      const name = propertyOf(node)
      return holder?.kind === 'namespace' && name
        ? { kind: 'member', module: holder.module, name }
        : undefined
    }
    const specifier = requiredBy(node)
    return specifier === undefined
      ? undefined
      : { kind: 'namespace', module: importedBy(source.file, specifier) }
  }

  /** Takes the `exports.a =` parts off an expression. `const a = exports.a = …` exports the variable. */
  function valueOf(start: t.Node | null | undefined, variable?: t.Identifier): t.Node | undefined {
    const names: string[] = []
    let value = start ?? undefined
    for (; value?.type === 'AssignmentExpression'; value = value.right)
      if (value.left.type === 'MemberExpression' && isExports(value.left.object))
        names.push(propertyOf(value.left) ?? '')
    const meant = variable ?? value
    // Babel first sets every export to `void 0`.
    for (const name of names) if (meant && meant.type !== 'UnaryExpression') exported.set(name, meant)
    return value
  }

  for (const statement of statements) {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement
    for (const { id, init } of node.type === 'VariableDeclaration' ? node.declarations : []) {
      if (id.type !== 'Identifier') continue
      const value = valueOf(init, id)
      const [object] = argumentsOf(value, 'freeze')
      if (object?.type === 'ObjectExpression' && keyOf(object.properties[0]) === '__proto__')
        objects.set(id.name, object)
      const target = targetOf(value)
      if (target?.kind === 'namespace') variables.set(id.name, target)
    }
    if (node.type !== 'ExpressionStatement') continue
    const [holder, name, descriptor] = argumentsOf(valueOf(node.expression), 'defineProperty')
    const getter =
      descriptor?.type === 'ObjectExpression' && descriptor.properties.find((each) => keyOf(each) === 'get')
    const read = getter ? readBy(getter) : undefined
    if (isExports(holder) && name?.type === 'StringLiteral' && read) exported.set(name.value, read)
  }

  const modules = new Map<string, Map<string, WrittenBinding>>()
  for (const [variable, { properties }] of objects) {
    const members = getOrCreate(modules, variable, () => new Map())
    for (const property of properties.slice(1)) {
      const name = keyOf(property)
      const own = ownBinding(`${variable}.${name}`, spanOf(source, property))
      if (name) members.set(name, { ...own, name, target: targetOf(readBy(property)) ?? own.target })
    }
  }
  return { modules, exports: new Map([...exported].map(([name, node]) => [name, targetOf(node)])) }
}

const isExports = (node: t.Node | undefined): boolean =>
  node?.type === 'Identifier' && node.name === 'exports'

function propertyOf({ property, computed }: t.MemberExpression): string | undefined {
  return property.type === 'StringLiteral' || (property.type === 'Identifier' && !computed)
    ? nameOf(property)
    : undefined
}

function keyOf(node: t.Node | undefined): string | undefined {
  const key = node && 'key' in node ? node.key : undefined
  return key?.type === 'Identifier' || key?.type === 'StringLiteral' ? nameOf(key) : undefined
}

/** The arguments of a call such as `Object.freeze(…)`. */
function argumentsOf(node: t.Node | undefined, method: string): readonly t.Node[] {
  const isCall =
    node?.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    propertyOf(node.callee) === method
  return isCall ? node.arguments : []
}

/** The specifier in `require("a")`, bare or inside one of the helpers that make a namespace of it. */
function requiredBy(node: t.Node | undefined): string | undefined {
  if (node?.type !== 'CallExpression') return undefined
  const {
    callee,
    arguments: [first],
  } = node
  const name = callee.type === 'Identifier' ? callee.name : ''
  if (name === 'require') return first?.type === 'StringLiteral' ? first.value : undefined
  return /interop|importStar|toESM/i.test(name) || callee.type === 'SequenceExpression'
    ? requiredBy(first)
    : undefined
}

/** What a getter returns, or what a plain property holds. */
function readBy(property: t.Node): t.Node | undefined {
  const value = property.type === 'ObjectProperty' ? property.value : property
  if (
    value.type !== 'ObjectMethod' &&
    value.type !== 'FunctionExpression' &&
    value.type !== 'ArrowFunctionExpression'
  )
    return value
  const [first] = value.body.type === 'BlockStatement' ? value.body.body : [value.body]
  return first?.type === 'ReturnStatement' ? (first.argument ?? undefined) : first
}
