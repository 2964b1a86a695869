import type * as t from '@babel/types'
import { attempt, isRecord } from '../support/text'
import { walk } from '../support/walk'
import type { Disk } from './context'

// Works out what is plainly written, and runs nothing. In /app/vite.config.js,
//
//   const src = fileURLToPath(new URL('./src', import.meta.url))
//   export default { alias: { '@': src }, input: `${src}/${name}.js` }
//
// exports `{ alias: { '@': '/app/src' }, input: '/app/src/' + GAP + '.js' }`. A file's URL is taken for its path.

/** Stands in a string for a part that is not plain. */
export const GAP = '\0'

/** `undefined` where the text does not say. */
export type StaticValue =
  | string
  | number
  | boolean
  | RegExp
  | undefined
  | readonly StaticValue[]
  | { readonly [key: string]: StaticValue }

export type Evaluate = (node: t.Node | null | undefined) => StaticValue

type Parameters = ReadonlyMap<string, StaticValue>

const DEEPEST = 200
const LONGEST_STRING = 4096
const MOST_ITEMS = 100_000
/** Helpers that call each other twice would take exponential time. */
const MOST_CALLS = 100_000

const NO_PARAMETERS: Parameters = new Map()

export const isPlainString = (value: StaticValue): value is string =>
  typeof value === 'string' && !value.includes(GAP)

/** `a.b.c` for such an expression, with `import.meta` as it is spelt. A call in it is `()`, as in `require().join`. */
export function dottedNameOf(node: t.Node): string {
  const parts: string[] = []
  let each = node
  for (; 'object' in each && 'property' in each; each = each.object)
    parts.unshift(
      each.property.type === 'Identifier' && !('computed' in each && each.computed) ? each.property.name : '',
    )
  const head =
    each.type === 'MetaProperty'
      ? `${each.meta.name}.${each.property.name}`
      : each.type === 'Identifier'
        ? each.name
        : '()'
  return [head, ...parts].join('.')
}

/** `workingFolder` is known for a config, which its tool runs in its package, and not for a module. */
export function evaluatorFor(disk: Disk, file: string, program: t.Program, workingFolder?: string): Evaluate {
  const { path } = disk
  const folder = path.dirname(file)

  const places = new Map([
    ...['__dirname', 'import.meta.dirname', 'import.meta.dir'].map((name) => [name, folder] as const),
    ...['__filename', 'import.meta.filename', 'import.meta.url'].map((name) => [name, file] as const),
  ])
  const definitions = readDefinitions(program)
  const known = new Map<t.Node, StaticValue>()
  let depth = 0
  let calls = 0

  function evaluate(node: t.Node | null | undefined, parameters = NO_PARAMETERS): StaticValue {
    const isShared = parameters.size === 0
    if (!node || depth > DEEPEST || (isShared && known.has(node))) return node ? known.get(node) : undefined
    if (isShared) known.set(node, undefined)
    depth++
    const value = compute(node, parameters)
    depth--
    const isTooLong =
      typeof value === 'string'
        ? value.length > LONGEST_STRING
        : Array.isArray(value) && value.length > MOST_ITEMS
    if (isShared && !isTooLong) known.set(node, value)
    return isTooLong ? undefined : value
  }

  function compute(node: t.Node, parameters: Parameters): StaticValue {
    const of: Evaluate = (each) => evaluate(each, parameters)
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value
      case 'RegExpLiteral':
        return attempt(() => new RegExp(node.pattern, node.flags.replace(/[gy]/g, '')))
      case 'TemplateLiteral':
        return node.quasis
          .map(
            ({ value, tail }, index) =>
              (value.cooked ?? GAP) + (tail ? '' : textOf(of(node.expressions[index]))),
          )
          .join('')
      case 'BinaryExpression': {
        const sides = node.operator === '+' ? [of(node.left), of(node.right)] : []
        return sides.some((side) => typeof side === 'string') ? sides.map(textOf).join('') : undefined
      }
      case 'ArrayExpression':
        return itemsOf(node.elements, of)
      case 'ObjectExpression':
        return Object.fromEntries(node.properties.flatMap((each) => entriesOf(each, of)))
      case 'Identifier':
        return parameters.has(node.name)
          ? parameters.get(node.name)
          : (places.get(node.name) ?? evaluate(definitions.get(node.name)))
      case 'MemberExpression': {
        const key = node.computed ? of(node.property) : 'name' in node.property && node.property.name
        const owner = of(node.object)
        if (typeof owner === 'string') return key === 'pathname' || key === 'href' ? owner : undefined
        return isRecord(owner) && Object.hasOwn(owner, String(key))
          ? (owner[String(key)] as StaticValue)
          : places.get(dottedNameOf(node))
      }
      case 'CallExpression':
      case 'NewExpression':
        return call(node.callee, itemsOf(node.arguments, of))
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'TypeCastExpression':
        return of(node.expression)
    }
  }

  function call(callee: t.Node, values: readonly StaticValue[]): StaticValue {
    const name = dottedNameOf(callee)
    const helper = definitions.get(name)
    if (helper && 'params' in helper && 'body' in helper)
      return calls++ < MOST_CALLS ? evaluate(resultOf(helper), bind(helper.params, values)) : undefined
    const [first, second] = values
    const texts = values.map(textOf)
    if (name === 'process.cwd') return workingFolder
    if (name === 'Object.freeze') return first
    if (typeof first !== 'string' || climbsOutOfGap(texts)) return undefined
    if (/^(require|import\.meta)\.resolve$/.test(name))
      return first.startsWith('.') ? path.resolve(folder, first) : first
    // Other objects have methods of these names, such as an array's `join`.
    switch (/^(?:(?:\w*(?:path|url|fs|posix)\w*|\(\))\.)*(\w+)$/i.exec(name)?.[1]) {
      case 'join':
        return path.join(...texts)
      case 'resolve':
        return workingFolder || texts.some(path.isAbsolute)
          ? path.resolve(workingFolder ?? '', ...texts)
          : undefined
      case 'dirname':
        return path.dirname(first)
      case 'fileURLToPath':
      case 'pathToFileURL':
      case 'normalize':
      case 'normalizePath':
      case 'realpathSync':
        return first
      case 'URL':
        return typeof second === 'string' &&
          path.isAbsolute(second) &&
          !/^(\/|[a-z][\w+.-]+:|\0)/i.test(first)
          ? path.resolve(path.dirname(`${second}_`), decodePath(first)) +
              (/(^|\/)\.{0,2}$/.test(first) ? path.sep : '')
          : undefined
      case 'RegExp':
        return isPlainString(first) ? attempt(() => new RegExp(first)) : undefined
    }
  }

  return (node) => evaluate(node)
}

const textOf = (value: StaticValue): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : GAP

/** A spread that is not plain leaves one item that is not. */
const itemsOf = (nodes: readonly (t.Node | null)[], of: Evaluate): StaticValue[] =>
  nodes.flatMap((each) => {
    const value = of(each?.type === 'SpreadElement' ? each.argument : each)
    return each?.type !== 'SpreadElement'
      ? [value]
      : Array.isArray(value)
        ? (value as StaticValue[])
        : [undefined]
  })

/** `..` after a gap would swallow it, and leave a path that only looks plain. */
const climbsOutOfGap = (texts: readonly string[]): boolean => /\0.*[\\/]\.\.([\\/]|$)/s.test(texts.join('/'))

const decodePath = (url: string): string =>
  attempt(() => decodeURIComponent(url.replace(/[?#].*/, ''))) ?? url

/** A key or a spread that is not plain leaves the key `GAP`. */
function entriesOf(
  property: t.ObjectExpression['properties'][number],
  of: Evaluate,
): [string, StaticValue][] {
  if (property.type === 'SpreadElement') {
    const spread = of(property.argument)
    return isRecord(spread) ? (Object.entries(spread) as [string, StaticValue][]) : [[GAP, undefined]]
  }
  const key = !property.computed && property.key.type === 'Identifier' ? property.key.name : of(property.key)
  return [[textOf(key), property.type === 'ObjectProperty' ? of(property.value) : undefined]]
}

/** What each name is defined as. Scopes are not told apart, so a name that is bound or assigned twice has no value. */
function readDefinitions(program: t.Program): Map<string, t.Node | undefined> {
  const definitions = new Map<string, t.Node | undefined>()
  function define(pattern: t.Node | null | undefined, value?: t.Node | null): void {
    if (pattern?.type === 'Identifier')
      definitions.set(pattern.name, definitions.has(pattern.name) ? undefined : (value ?? undefined))
  }
  walk(program, ({ node, key }) => {
    if (node.type === 'VariableDeclarator') define(node.id, node.init)
    else if (node.type === 'FunctionDeclaration') define(node.id, node)
    else if (node.type === 'AssignmentExpression') define(node.left)
    else if (key === 'params') define(node)
  })
  return definitions
}

/** The expression of a function that does nothing but give it. */
function resultOf({ body }: { body?: unknown }): t.Node | null | undefined {
  const node = body as t.Node
  if (node.type !== 'BlockStatement') return node
  const [only] = node.body
  return only?.type === 'ReturnStatement' ? only.argument : undefined
}

const bind = (patterns: readonly t.Node[], values: readonly StaticValue[]): Parameters =>
  new Map(
    patterns.flatMap((each, index): [string, StaticValue][] => {
      const [id, value] =
        each.type === 'RestElement' ? [each.argument, values.slice(index)] : [each, values[index]]
      return id.type === 'Identifier' ? [[id.name, value]] : []
    }),
  )
