import type * as t from '@babel/types'
import { findAbove, type NodeSite, walk } from '../support/walk'
import { dottedNameOf, type Evaluate } from './static-values'

/** A place where a config writes aliases, or folders to search. */
export interface AliasSite {
  readonly kind: 'alias' | 'mapper' | 'roots'
  /** The key, where one alias is set on its own. */
  readonly key?: t.Node | string
  readonly value: t.Node
  /** The object that holds it, with such settings as Jest's `rootDir`. */
  readonly owner?: t.Node
  readonly isForTests: boolean
}

/** A config whose text has none of these is not parsed. */
export const MENTIONS_ALIASES =
  /(?<![-/\w])(alias|modules|moduleNameMapper|modulePaths|moduleDirectories)\b(?!\/)|Alias\(|module-resolver/

const SETTINGS: readonly [name: RegExp, kind: AliasSite['kind']][] = [
  [/(^|\.)alias$/, 'alias'],
  [/(^|\.)moduleNameMapper$/, 'mapper'],
  [/(^|\.)(resolve\.modules|modulePaths|moduleDirectories|module-resolver\.root)$/, 'roots'],
]

const kindOf = (name: string): AliasSite['kind'] | undefined =>
  SETTINGS.find(([test]) => test.test(name))?.[1]

const keyOf = (node: t.Node | undefined): string =>
  node?.type !== 'ObjectProperty' || node.computed
    ? ''
    : node.key.type === 'Identifier'
      ? node.key.name
      : node.key.type === 'StringLiteral'
        ? node.key.value
        : ''

/** Goes by the setting's name wherever it stands, so `defineConfig`, functions and variables need no following. */
export function listAliasSites(program: t.Program, evaluate: Evaluate): AliasSite[] {
  const sites: AliasSite[] = []
  walk(program, (site) => {
    const { node, up } = site
    function add(name: string, value: t.Node | undefined, key?: AliasSite['key']): void {
      const kind = kindOf(name)
      if (!kind || !value) return
      const isForTests =
        /module[NPD]/.test(name) || findAbove(site, (each) => keyOf(each.node) === 'test') !== undefined
      sites.push({ kind, key, value, owner: up?.node, isForTests })
    }
    if (node.type === 'ObjectProperty' && up?.node.type === 'ObjectExpression') {
      if (/^(root|modules)$/.test(keyOf(node))) add(`${nameOfOwner(up, evaluate)}.${keyOf(node)}`, node.value)
      else if (!keyOf(node).includes('.')) add(keyOf(node), node.value)
    } else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
      const { object, property, computed } = node.left
      add(dottedNameOf(node.left), node.right)
      if (object.type === 'MemberExpression')
        add(dottedNameOf(object), node.right, !computed && 'name' in property ? property.name : property)
    } else if (node.type === 'CallExpression') {
      const [first, ...rest] = node.arguments
      const [, receiver = '', method = ''] =
        /^(.*?)\.?(\w*)$/.exec(dottedNameOf(withoutChain(node.callee))) ?? []
      if (method === 'assign' && first) for (const each of rest) add(dottedNameOf(first), each)
      else if (method === 'set') add(receiver, rest[0], first)
      else if (/^(push|unshift|add|merge)$/.test(method))
        for (const each of node.arguments) add(receiver, each)
      // Rollup's `alias({ entries })`, and helpers such as `addWebpackAlias({ … })`.
      else if (/(^a|A)lias$/.test(method) && first?.type === 'ObjectExpression') {
        const entries = first.properties.find((each) => keyOf(each) === 'entries')
        add('alias', entries?.type === 'ObjectProperty' ? entries.value : first)
      }
    }
  })
  return sites
}

/** The key that an object stands under, the variable that holds it, or the Babel plugin whose options it is. */
function nameOfOwner({ up }: NodeSite, evaluate: Evaluate): string {
  const holder = up?.node
  if (holder?.type === 'VariableDeclarator') return dottedNameOf(holder.id)
  if (holder?.type === 'AssignmentExpression') return dottedNameOf(holder.left)
  if (holder?.type !== 'ArrayExpression') return keyOf(holder)
  return String(evaluate(holder.elements[0])).replace(/^babel-plugin-/, '')
}

/** `alias.set` for webpack-chain's `alias.set(a, b).set`. */
function withoutChain(callee: t.Node): t.Node {
  let each = callee
  while (
    each.type === 'MemberExpression' &&
    each.object.type === 'CallExpression' &&
    /\.(set|add)$/.test(dottedNameOf(each.object.callee)) &&
    /\.(set|add)$/.test(dottedNameOf(each))
  )
    each = each.object.callee
  return each
}
