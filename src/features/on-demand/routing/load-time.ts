import type * as t from '@babel/types'
import {
  findAbove,
  findReferences,
  namesDeclaredBy,
  type NodeSite,
  type Reference,
  walk,
} from '../../../outline'
import { groupBy, reachable } from '../../../support/collections'

// What a module's code does while it loads, as against later, when its functions are called.

const ACTS =
  /^(Call|OptionalCall|New|Assignment|Update|TaggedTemplate|Await|Import)Expression$|^(JSX|Throw|Decorator)/

/** A function in one of these is only kept. In any other, such as a call, it may be run. */
const ONLY_HOLDS =
  /^(Program|Export\w+Declaration|Variable(Declaration|Declarator)|Class(Declaration|Expression|Body|Property|PrivateProperty)|Object(Expression|Property)|ArrayExpression|TS(As|Satisfies)Expression)$/

/** Whether the code at a site waits for a call: it is in a function, or in the value of an instance's field. */
const waits = ({ key, up }: NodeSite): boolean =>
  up !== undefined &&
  ('params' in up.node
    ? key !== 'key' && key !== 'decorators'
    : key === 'value' && 'static' in up.node && !up.node.static)

const findWaiting = (site: NodeSite): NodeSite | undefined => (waits(site) ? site : findAbove(site, waits))

/** Whether statements may do more than define their own names. */
export function mayHaveEffects(statements: readonly t.Statement[]): boolean {
  let acts = false
  for (const statement of statements)
    walk(statement, (site) => {
      const { node } = site
      const isAction = ACTS.test(node.type) || (node.type === 'UnaryExpression' && node.operator === 'delete')
      if (isAction && !findWaiting(site)) acts = true
    })
  return acts
}

/**
 * Whether a module may read one of these imports as it loads, by itself or through a function of its own.
 *
 *     import { Node } from './node'
 *     export const make = () => new Node()      `make` leads to the import, but nothing has called it
 *     export const root = make()                this line has
 */
export function mayReadAsItLoads(program: t.Program, imported: readonly string[]): boolean {
  const references = findReferences(program).references.filter(
    ({ role, variable }) => role !== 'type' && (!variable || variable.scope.node === program),
  )
  const referencesTo = groupBy(references, ({ name }) => name)
  const usersOf = (name: string): string[] =>
    (referencesTo.get(name) ?? []).flatMap(({ site }) => {
      const statement = findAbove(site, ({ up }) => up?.node === program)
      return statement ? namesDeclaredBy(statement.node).map(({ id }) => id.name) : []
    })
  const isRead = (reference: Reference): boolean =>
    reference.site.up?.node.type !== 'ExportSpecifier' &&
    !isDormant(reference.site) &&
    (imported.includes(reference.name) || !isOnlyHandled(reference.site))
  return [...reachable(imported, usersOf)].some((name) => referencesTo.get(name)?.some(isRead))
}

/** Whether a site is in a function that nothing can have called yet, except by a name. */
function isDormant(site: NodeSite): boolean {
  let outermost = findWaiting(site)?.up
  for (let each = outermost; each; each = findWaiting(each)?.up) outermost = each
  return outermost !== undefined && !findAbove(outermost, ({ node }) => !ONLY_HOLDS.test(node.type))
}

/** `export default f`, `class extends f` and `f.displayName = …` do not call `f`. */
const isOnlyHandled = ({ key, up }: NodeSite): boolean =>
  key === 'declaration' ||
  (key === 'superClass' && up?.node.type === 'ClassDeclaration') ||
  (key === 'object' && up?.key === 'left' && up.up?.node.type === 'AssignmentExpression')
