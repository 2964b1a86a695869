import type * as t from '@babel/types'
import { findAbove, literalOf, nameOf, walk } from '../../outline'
import { codeOf, type ConfigFile, itemsOf, Unsafe } from './config-file'

// Finds the literals that a config's value is made of, and runs nothing.

/** A node, and the file that it is in. */
export interface Value {
  readonly config: ConfigFile
  readonly node: t.Node
}

/** Calls that give back their first argument, or a config made from it. */
const PASSES_ON = /^(define\w*(Config|Project|Workspace|Main)|getViteConfig|with[A-Z]\w*|resolve|freeze)$/

/** Deeper than this, a value refers to itself. */
const MOST_STEPS = 40

export const isFunction = (node: t.Node): node is t.Function =>
  /^(ArrowFunctionExpression|Function(Expression|Declaration)|(Object|Class)Method)$/.test(node.type)

export function unwrap(node: t.Node): t.Node {
  if (node.type === 'AwaitExpression') return unwrap(node.argument)
  const isWrapper = /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|TypeCastExpression)$/.test(
    node.type,
  )
  return isWrapper ? unwrap((node as t.TSAsExpression).expression) : node
}

export function calleeName({ callee }: t.CallExpression): string {
  const last = callee.type === 'MemberExpression' ? callee.property : callee
  return last.type === 'Identifier' ? last.name : ''
}

export function keyOf(node: t.Node): string | undefined {
  if (!('key' in node) || ('computed' in node && node.computed)) return undefined
  return node.key.type === 'Identifier' ? node.key.name : literalOf(node.key)
}

export const findProperty = (object: t.ObjectExpression, key: string): t.Node | undefined =>
  object.properties.filter((each) => keyOf(each) === key).at(-1)

/** The value of a property that is written in the object itself. A method is its own value. */
export function valueAt(object: t.Node | undefined, key: string): t.Node | undefined {
  const property = object?.type === 'ObjectExpression' ? findProperty(object, key) : undefined
  return property?.type === 'ObjectProperty' ? unwrap(property.value) : property
}

/** What the file exports by default. */
export function exportedBy(config: ConfigFile): t.Node {
  const { top } = config
  if (top.type !== 'Program') return top
  const found = [...config.sites.keys()].flatMap((node): t.Node | never[] => {
    if (node.type === 'ExportDefaultDeclaration') return node.declaration
    if (node.type === 'TSExportAssignment') return node.expression
    if (node.type === 'AssignmentExpression' && codeOf(config, node.left) === 'module.exports')
      return node.right
    const isOwn = node.type === 'ExportNamedDeclaration' && !node.source
    const named = isOwn ? node.specifiers.find(({ exported }) => nameOf(exported) === 'default') : undefined
    return named?.type === 'ExportSpecifier' ? named.local : []
  })
  const [only] = found
  if (!only || found.length > 1) throw new Unsafe('it does not export one config')
  return only
}

/** The value of a variable that is never assigned again, or the function of that name. */
export function definitionOf(config: ConfigFile, id: t.Node, name: string): t.Node | undefined {
  for (const node of config.sites.keys())
    if (node.type === 'AssignmentExpression' && codeOf(config, node.left) === name) return undefined
  for (let site = config.sites.get(id); site; site = site.up) {
    const { node } = site
    if (
      isFunction(node) &&
      node.params.some((each) =>
        codeOf(config, each)
          .split(/[^\w$]+/)
          .includes(name),
      )
    )
      return undefined
    for (const statement of node.type === 'Program' || node.type === 'BlockStatement' ? node.body : []) {
      const declared = ('declaration' in statement && statement.declaration) || statement
      if (declared.type === 'FunctionDeclaration' && declared.id?.name === name) return declared
      for (const each of declared.type === 'VariableDeclaration' ? declared.declarations : [])
        if (each.id.type === 'Identifier' && each.id.name === name) return each.init ?? undefined
    }
  }
}

export const requiredBy = (node: t.Node | undefined): string | undefined =>
  node?.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require'
    ? node.arguments[0] && literalOf(node.arguments[0])
    : undefined

/** The value that a name is imported as, or that a `require` gives, from another file of the project. */
function importedValue(config: ConfigFile, node: t.Node): Value | undefined {
  const isLocal = (each: t.ImportDeclaration['specifiers'][number]): boolean =>
    node.type === 'Identifier' && each.local.name === node.name
  const statement = [...config.sites.keys()].find(
    (each): each is t.ImportDeclaration => each.type === 'ImportDeclaration' && each.specifiers.some(isLocal),
  )
  const specifier = statement?.source.value ?? requiredBy(node)
  const other = specifier === undefined ? undefined : config.follow(specifier)
  const taken = statement?.specifiers.find(isLocal)
  if (!other || taken?.type === 'ImportNamespaceSpecifier') return undefined
  const found =
    taken?.type === 'ImportSpecifier'
      ? definitionOf(other, other.top, nameOf(taken.imported))
      : exportedBy(other)
  return found && { config: other, node: found }
}

function resultsOf(config: ConfigFile, owner: t.Function): t.Node[] {
  if (owner.body.type !== 'BlockStatement') return [owner.body]
  const results: t.Node[] = []
  walk(config.sites.get(owner) ?? owner, (site) => {
    if (site.node.type !== 'ReturnStatement' || !site.node.argument) return
    if (findAbove(site, ({ node }) => isFunction(node))?.node === owner) results.push(site.node.argument)
  })
  return results
}

interface Reach {
  /** An array stands for each of its elements. */
  readonly entersArrays?: boolean
  readonly entersFiles?: boolean
}

/** All that an expression may come to, past variables, functions, branches and calls such as `defineConfig`. */
export function listValues(config: ConfigFile, start: t.Node, reach: Reach = {}, steps = 0): Value[] {
  if (steps > MOST_STEPS) throw new Unsafe('a value in it refers to itself')
  const node = unwrap(start)
  const next = (nodes: readonly t.Node[], file = config): Value[] =>
    nodes.flatMap((each) => listValues(file, each, reach, steps + 1))
  if (isFunction(node)) return next(resultsOf(config, node))
  if (node.type === 'ConditionalExpression') return next([node.consequent, node.alternate])
  if (node.type === 'LogicalExpression')
    return next(node.operator === '&&' ? [node.right] : [node.left, node.right])
  if (node.type === 'ArrayExpression' && reach.entersArrays)
    return next(itemsOf(node).map((each) => (each.type === 'SpreadElement' ? each.argument : each)))
  const defined = node.type === 'Identifier' && definitionOf(config, node, node.name)
  if (defined) {
    const values = next([defined])
    // The name of a required config is the place to add to it, and not the `require`.
    return !reach.entersFiles && requiredBy(defined) ? [{ config, node }] : values
  }
  const imported = reach.entersFiles && importedValue(config, node)
  if (imported) return next([imported.node], imported.config)
  if (node.type !== 'CallExpression') return [{ config, node }]

  const name = calleeName(node)
  const { callee, arguments: given } = node
  if (callee.type === 'MemberExpression' && reach.entersArrays) {
    if (name === 'map' || name === 'flatMap') return next(given.slice(0, 1))
    if (name === 'filter') return next([callee.object])
  }
  const own = callee.type === 'Identifier' ? definitionOf(config, callee, name) : undefined
  if (own && isFunction(unwrap(own))) return next([own])
  if (PASSES_ON.test(name) && given[0]) return next([given[0]])
  const called = reach.entersFiles && importedValue(config, callee)
  return called && isFunction(unwrap(called.node)) ? next([called.node], called.config) : [{ config, node }]
}

/** The one object that an expression is. */
export function objectOf(config: ConfigFile, node: t.Node): t.ObjectExpression {
  const [only, ...others] = listValues(config, node)
  if (only?.node.type !== 'ObjectExpression' || others.length > 0) throw computed(config, node)
  return only.node
}

export function computed(config: ConfigFile, node: t.Node): Unsafe {
  const [start = ''] = codeOf(config, node).split(/\s*[\r\n]/)
  return new Unsafe(`only running it would tell what \`${start.slice(0, 40)}\` holds`)
}
