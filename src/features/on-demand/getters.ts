import type { NodePath } from '@babel/core'
import type * as t from '@babel/types'
import type { Expansion } from '../../emit/expansion'
import type { Builders } from '../../emit/nodes'
import { type OnDemandPlan, planOnDemand } from './plan'
import type { Context } from '../../project/context'
import { roleOf } from '../../outline/references'
import { jsxFactoriesIn } from '../../outline/free-names'
import { loadParser } from '../../support/libraries'
import type { BabelFile, CommonJsOutput } from './commonjs-output'
import { type CachedExpansion, verdictOn } from '../../hosts/freshness/host-cache'
import { ABOVE_IMPORTS } from '../../hosts/freshness/jest-guard'

/**
 * Gives each deferred name a property like the one that the CommonJS transform would. `verdict` comes from a check at
 * run time: it may bring newer names for the stars, or none that can be trusted, or ask for everything at once.
 */
const RUNTIME = `(function (modules, json, namespaceOf, verdict) {
  var plan = JSON.parse(json), loaded = [], locals = {}, beforeLoad;
  function load(index) {
    if (!(index in loaded) && beforeLoad) beforeLoad();
    return index in loaded ? loaded[index] : (loaded[index] = modules[index]());
  }
  function define(target, slot) {
    var name = slot[0], member = slot[2], isWritable = plan.isLoose || member === "*";
    Object.defineProperty(target, name, {
      enumerable: true,
      configurable: isWritable,
      get: function () {
        var source = load(slot[1]);
        return member === "*" ? namespaceOf(source) : member === "default" && !(source && source.__esModule) ? source : source[member];
      },
      set: isWritable ? function (value) { Object.defineProperty(target, name, { value: value, writable: true }); } : void 0
    });
  }
  function loadAll() {
    modules.forEach(function (_, index) {
      var source = load(index);
      if (plan.starred.indexOf(index) >= 0) Object.keys(source).forEach(function (name) {
        var isTaken = name === "default" || plan.reserved.indexOf(name) >= 0 || Object.prototype.hasOwnProperty.call(exports, name);
        if (!isTaken) define(exports, [name, index, name]);
      });
    });
  }
  plan.locals.forEach(function (slot) { define(locals, slot); });
  plan.named.concat(verdict.starNames || plan.starNames).forEach(function (slot) { define(exports, slot); });
  return { locals: locals, settle: function () {
    if (verdict.isEager) loadAll();
    else if (verdict.watch) beforeLoad = verdict.watch(loadAll);
  } };
})`

/** The code above needs each of these to mean what it does in any CommonJS file. */
const COMMONJS_NAMES = ['require', 'module', 'exports', 'Object', 'JSON']

export interface OnDemandTarget {
  readonly types: Builders
  readonly file: BabelFile
  readonly commonJs: CommonJsOutput
  readonly context: Context
  readonly expansion: Expansion
  /** Absent for output that outlives its sources. */
  readonly cached?: CachedExpansion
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

function addGetters({ types, file, commonJs, cached }: OnDemandTarget, plan: OnDemandPlan): void {
  const { deferred, starNames } = plan
  const program = file.path
  const verdict = cached && verdictOn(cached, plan)
  const {
    arrowFunctionExpression: arrow,
    callExpression: call,
    identifier,
    memberExpression: member,
    stringLiteral,
  } = types
  const table = program.scope.generateUidIdentifier('onDemand')
  redirectLocals(types, program, table.name, new Set(deferred.locals.map(([name]) => name)))

  const hasNamespace = [...deferred.locals, ...deferred.named].some(([, , name]) => name === '*')
  const source = identifier('source')
  const runtime = call(types.removePropertiesDeep(loadParser().parseExpression(RUNTIME)) as t.Expression, [
    types.arrayExpression(
      deferred.specifiers.map((specifier) =>
        arrow([], call(identifier('require'), [stringLiteral(specifier)])),
      ),
    ),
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
  const declaration = Object.assign(
    types.variableDeclaration('var', [types.variableDeclarator(table, runtime)]),
    { _blockHoist: ABOVE_IMPORTS },
  )
  const settle = types.expressionStatement(call(member(types.cloneNode(table), identifier('settle')), []))
  // Node finds the named exports of CommonJS by reading such assignments, which never run.
  const hints = [...deferred.named, ...starNames].map(([name]) =>
    types.assignmentExpression(
      '=',
      member(identifier('exports'), stringLiteral(name), true),
      types.numericLiteral(0),
    ),
  )
  const hint = types.expressionStatement(
    types.logicalExpression('&&', types.numericLiteral(0), types.arrayExpression(hints)),
  )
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
  const { identifier, jsxIdentifier, jsxMemberExpression, memberExpression } = types
  const references: NodePath<t.Identifier | t.JSXIdentifier>[] = []
  function note(path: NodePath<t.Identifier | t.JSXIdentifier>): void {
    const isReference =
      roleOf(path) === 'value' || (path.parent.type === 'JSXClosingElement' && !/^[a-z]/.test(path.node.name))
    if (locals.has(path.node.name) && isReference && !path.scope.getBinding(path.node.name))
      references.push(path)
  }
  program.traverse({ Identifier: note, JSXIdentifier: note })
  for (const path of references) {
    const { parent, node, key } = path
    const read = memberExpression(
      memberExpression(identifier(table), identifier('locals')),
      identifier(node.name),
    )
    if (parent.type === 'ObjectProperty') parent.shorthand = false
    if (node.type === 'JSXIdentifier')
      path.replaceWith(
        jsxMemberExpression(
          jsxMemberExpression(jsxIdentifier(table), jsxIdentifier('locals')),
          jsxIdentifier(node.name),
        ),
      )
    // A call must not get the table as its `this`.
    else
      path.replaceWith(
        (key === 'callee' && parent.type !== 'NewExpression') || key === 'tag'
          ? types.sequenceExpression([types.numericLiteral(0), read])
          : read,
      )
  }
}
