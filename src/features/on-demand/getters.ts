import type { NodePath } from '@babel/core'
import type * as t from '@babel/types'
import type { Expansion } from '../../emit/expansion'
import { type Builders, callCopyOf, hoistAboveImports } from '../../emit/nodes'
import { findReferences, jsxFactoriesIn, type Reference } from '../../outline'
import type { Context } from '../../project'
import type { BabelFile, CommonJsOutput } from './commonjs-output'
import { type OnDemandPlan, planOnDemand } from './plan'
import { defineOnDemand, describeSandbox } from './runtime'

/** The runtime needs each of these to mean what it does in any CommonJS file. */
const COMMONJS_NAMES = ['require', 'module', 'exports', 'Object', 'JSON']

export interface OnDemandTarget {
  readonly types: Builders
  readonly file: BabelFile
  readonly commonJs: CommonJsOutput
  readonly context: Context
  readonly expansion: Expansion
  /** Gives the expression that checks the plan at run time. There is none for output that outlives its sources. */
  guard(plan: OnDemandPlan, sandbox: t.Expression): t.Expression | undefined
}

export interface Deferral extends Pick<OnDemandPlan, 'remainderOf'> {
  /** Adds the getters, and points the file's own uses of deferred names at them. */
  addGetters(): void
}

/** Absent where no module can wait. */
export function deferralOf(target: OnDemandTarget): Deferral | undefined {
  const { file, commonJs, context, expansion } = target
  if (!commonJs.hasUsualInterop || COMMONJS_NAMES.some((name) => file.path.scope.hasOwnBinding(name)))
    return undefined
  const plan = planOnDemand(context, expansion)
  // Calls of a JSX factory are written later, and would miss the getters.
  const factories = [...commonJs.jsxFactories, ...jsxFactoriesIn(expansion.scope.outline.source.text)]
  const { specifiers, locals } = plan.deferred
  if (specifiers.length === 0 || locals.some(([name]) => factories.includes(name))) return undefined
  return { remainderOf: plan.remainderOf, addGetters: () => addGetters(target, plan) }
}

function addGetters({ types, file, commonJs, guard }: OnDemandTarget, plan: OnDemandPlan): void {
  const { deferred, starNames } = plan
  const program = file.path
  const { arrowFunctionExpression: arrow, callExpression: call, memberExpression: member } = types
  const { identifier, stringLiteral } = types
  const verdict = guard(
    plan,
    callCopyOf(types, describeSandbox, [identifier('module'), identifier('require')]),
  )
  const table = program.scope.generateUidIdentifier('onDemand')
  redirectLocals(types, program, table.name, new Set(deferred.locals.map(([name]) => name)))

  const hasNamespace = [...deferred.locals, ...deferred.named].some(([, , name]) => name === '*')
  const source = identifier('source')
  const loaders = deferred.specifiers.map((each) =>
    arrow([], call(identifier('require'), [stringLiteral(each)])),
  )
  const runtime = callCopyOf(types, defineOnDemand, [
    identifier('exports'),
    types.arrayExpression(loaders),
    stringLiteral(
      JSON.stringify({ ...deferred, specifiers: undefined, starNames, isLoose: commonJs.isLoose }),
    ),
    // The helper may be an import, which has not run yet.
    hasNamespace
      ? arrow([source], call(file.addHelper('interopRequireWildcard'), [types.cloneNode(source)]))
      : types.nullLiteral(),
    verdict ?? types.objectExpression([]),
  ])
  // The getters come before any import, since an import cycle may read them.
  const declaration = hoistAboveImports(
    types.variableDeclaration('var', [types.variableDeclarator(table, runtime)]),
  )
  const settle = types.expressionStatement(call(member(types.cloneNode(table), identifier('settle')), []))
  // Node finds the named exports of CommonJS by reading such assignments, which never run.
  const zero = (): t.Expression => types.numericLiteral(0)
  const hints = [...deferred.named, ...starNames].map(([name]) =>
    types.assignmentExpression('=', member(identifier('exports'), stringLiteral(name), true), zero()),
  )
  const hint = types.expressionStatement(types.logicalExpression('&&', zero(), types.arrayExpression(hints)))
  const marker = Object.assign(types.exportNamedDeclaration(), { exportKind: 'value' as const })
  program.unshiftContainer('body', [declaration, verdict ? settle : hint, marker])
}

function redirectLocals(
  types: Builders,
  program: NodePath<t.Program>,
  table: string,
  locals: ReadonlySet<string>,
): void {
  if (locals.size === 0) return
  const {
    identifier,
    jsxIdentifier: jsxName,
    jsxMemberExpression: jsxMember,
    memberExpression: member,
  } = types
  const isDeferred = ({ name, role, variable }: Reference): boolean =>
    role === 'value' && !variable && locals.has(name)
  const nodes = new Set(
    findReferences(program.node)
      .references.filter(isDeferred)
      .map(({ site }) => site.node),
  )
  const references: NodePath<t.Identifier | t.JSXIdentifier>[] = []
  function note(path: NodePath<t.Identifier | t.JSXIdentifier>): void {
    const element =
      path.parent.type === 'JSXClosingElement' ? (path.parentPath.parent as t.JSXElement) : undefined
    // The key of `{ a }` may be the same node as its value.
    if (
      nodes.has(element?.openingElement.name ?? path.node) &&
      (path.key !== 'key' || (path.parent as t.ObjectProperty).computed)
    )
      references.push(path)
  }
  program.traverse({ Identifier: note, JSXIdentifier: note })
  for (const path of references) {
    const { parent, node, key } = path
    const read = member(member(identifier(table), identifier('locals')), identifier(node.name))
    // A call must not get the table as its `this`.
    const isCalled = (key === 'callee' && parent.type !== 'NewExpression') || key === 'tag'
    if (parent.type === 'ObjectProperty') parent.shorthand = false
    if (node.type === 'JSXIdentifier')
      path.replaceWith(jsxMember(jsxMember(jsxName(table), jsxName('locals')), jsxName(node.name)))
    else path.replaceWith(isCalled ? types.sequenceExpression([types.numericLiteral(0), read]) : read)
  }
}
