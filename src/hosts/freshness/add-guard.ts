import { createRequire } from 'node:module'
import type * as t from '@babel/types'
import { hoistAboveImports } from '../../emit/nodes'
import type { OnDemandPlan } from '../../features/on-demand/plan'
import { PACKAGE_NAME } from '../../outline'
import { ownFile } from '../../own-folder'
import { digestOf } from '../../project'
import { attempt } from '../../support/text'
import { type CachedExpansion, canBeExpandedAgain } from './cached-expansion'
import { fingerprintOf, hasScriptedOptions, isSelfContained } from './fingerprint'
import type { CacheRecord } from './guard'
import { loadGuard } from './load-guard'
import { interfaceOf } from './run'

/** Makes a barrel fail with advice when Jest loads a stale copy of it. */
export function guardInJest(cached: CachedExpansion): void {
  const { types, program, context, expansion, inputs } = cached
  if (isSelfContained(context, expansion, inputs) || !canBeExpandedAgain(expansion)) return
  const isEsm = context.build.caller.supportsStaticESM === true
  const vm = isEsm ? program.scope.generateUidIdentifier('vm') : undefined
  const statement = types.expressionStatement(callGuard(cached, {}, [], vm))
  if (!vm) return void program.unshiftContainer('body', hoistAboveImports(statement))
  const loading = types.importDeclaration(
    [types.importNamespaceSpecifier(types.cloneNode(vm))],
    types.stringLiteral('vm'),
  )
  program.unshiftContainer('body', [statement, { ...loading, importKind: 'value' }])
}

/** The guard, as an expression whose value says whether a barrel's map from names to modules still holds. */
export function guardOnDemand(
  cached: CachedExpansion,
  { deferred }: OnDemandPlan,
  sandbox: t.Expression,
): t.Expression | undefined {
  const { context, expansion, inputs } = cached
  if (!canBeExpandedAgain(expansion)) return undefined
  const interfaces = Object.fromEntries(
    Object.keys(inputs.files).map((file) => [file, interfaceOf(context, file)]),
  )
  return callGuard(cached, { deferred: digestOf(JSON.stringify(deferred)), interfaces }, [sandbox])
}

function callGuard(
  { types, context, expansion, inputs }: CachedExpansion,
  more: Partial<CacheRecord>,
  rest: t.Expression[],
  vm?: t.Expression,
): t.Expression {
  const { callExpression, identifier, memberExpression, stringLiteral } = types
  const { file } = expansion.scope.outline.source
  const fingerprint = fingerprintOf(expansion)
  const record: CacheRecord = {
    file,
    settings: context.build,
    fingerprint,
    inputs,
    hasScriptedOptions: hasScriptedOptions(inputs),
    ...more,
  }
  const isInstalled = attempt(() => createRequire(file).resolve(`${PACKAGE_NAME}/package.json`))
  const script = `(${String(loadGuard)})(...${JSON.stringify([file, isInstalled ? null : ownFile('')])})`
  const run = memberExpression(
    vm ?? callExpression(identifier('require'), [stringLiteral('vm')]),
    identifier('runInThisContext'),
  )
  return callExpression(callExpression(run, [stringLiteral(script)]), [
    stringLiteral(JSON.stringify(record)),
    ...rest,
  ])
}
