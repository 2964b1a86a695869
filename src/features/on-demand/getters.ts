import type { NodePath, PluginPass } from '@babel/core'
import type * as t from '@babel/types'
import type { Expansion } from '../../emit/expansion'
import { type Builders, callCopyOf, hoistAboveImports } from '../../emit/nodes'
import { findReferences, jsxFactoriesIn, type Reference } from '../../outline'
import type { Caller, Context } from '../../project'
import { type OnDemandPlan, planOnDemand } from './plan'
import { defineOnDemand } from './runtime'

/** The runtime needs each of these to mean what it does in any CommonJS file. */
const COMMONJS_NAMES = ['require', 'module', 'exports', 'Object', 'JSON']

const BUNDLERS = /loader|metro|rollup/

/** Babel's published types leave these two out. */
export type BabelFile = PluginPass['file'] & {
  get(key: string): unknown
  addHelper(name: string): t.Expression
}

/** Whether the file becomes CommonJS that Node or Jest will run. A bundler would rather see what is imported. */
export const becomesCommonJs = (file: BabelFile, { name = '', supportsStaticESM }: Caller): boolean =>
  file.get('@babel/plugin-transform-modules-*') === 'commonjs' && !BUNDLERS.test(name) && !supportsStaticESM

/** The transforms that follow the macro. */
const pluginsOf = ({ opts }: BabelFile): { key?: string; options?: Record<string, unknown> }[] =>
  (opts.plugins ?? []) as object[]

const commonJsOptionsOf = (file: BabelFile): Record<string, unknown> =>
  pluginsOf(file).find(({ key }) => key === 'transform-modules-commonjs')?.options ?? {}

/** The plan for a file that becomes CommonJS. There is none where no module can wait. */
export function planGetters(
  file: BabelFile,
  context: Context,
  expansion: Expansion,
): OnDemandPlan | undefined {
  const { noInterop, importInterop = 'babel' } = commonJsOptionsOf(file)
  // The runtime makes `default` and namespaces follow `__esModule`, as the transform does by default.
  if (noInterop || importInterop !== 'babel') return undefined
  if (COMMONJS_NAMES.some((name) => file.path.scope.hasOwnBinding(name))) return undefined
  const plan = planOnDemand(context, expansion)
  // Calls of a JSX factory are written later, and would miss the getters.
  const pragmas = pluginsOf(file)
    .flatMap(({ options }) => [options?.pragma, options?.pragmaFrag])
    .flatMap((name) => (typeof name === 'string' ? name.split('.', 1) : []))
  const factories = [...pragmas, ...jsxFactoriesIn(expansion.scope.outline.source.text)]
  const { specifiers, locals } = plan.deferred
  return specifiers.length === 0 || locals.some(([name]) => factories.includes(name)) ? undefined : plan
}

/**
 * Adds the getters, and points the file's own uses of deferred names at them. `verdict` checks the plan at run time;
 * output that outlives its sources has none.
 */
export function addGetters(
  types: Builders,
  file: BabelFile,
  plan: OnDemandPlan,
  verdict?: t.Expression,
): void {
  const { deferred, starNames } = plan
  const program = file.path
  const { arrowFunctionExpression: arrow, callExpression: call, memberExpression: member } = types
  const { identifier, stringLiteral } = types
  // Loose re-exports are plain properties, which a test may replace.
  const isLoose = file.opts.assumptions?.constantReexports ?? commonJsOptionsOf(file).loose ?? false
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
    stringLiteral(JSON.stringify({ ...deferred, specifiers: undefined, starNames, isLoose })),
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
  const { identifier, jsxIdentifier, jsxMemberExpression: jsxMember, memberExpression: member } = types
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
      path.replaceWith(
        jsxMember(jsxMember(jsxIdentifier(table), jsxIdentifier('locals')), jsxIdentifier(node.name)),
      )
    else path.replaceWith(isCalled ? types.sequenceExpression([types.numericLiteral(0), read]) : read)
  }
}
