import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { NodePath } from '@babel/core'
import type * as t from '@babel/types'
import type { Builders } from '../../emit/nodes'
import { OWN_FOLDER } from '../../own-folder'
import { PACKAGE_NAME } from '../../outline/templates'
import { loadParser } from '../../support/libraries'
import type { CacheRecord } from './guard'

/** Above the CommonJS transform's own header, which has 3, so that it comes before a deleted file's `require`. */
export const ABOVE_IMPORTS = 5

const SANDBOX =
  '{ module: module, cache: require.cache, main: require.main, testPath: typeof expect === "function" && expect.getState && expect.getState().testPath }'

/** The file at which the compiled barrel will find this package, whichever version is installed by then. */
function ownFile(importer: string, pathInDist: string): string {
  const viaProject = `${PACKAGE_NAME}/package.json`
  try {
    createRequire(importer).resolve(viaProject)
    return `require.resolve(${JSON.stringify(viaProject)}).replace(/package\\.json$/, 'dist/${pathInDist}')`
  } catch {
    return JSON.stringify(join(OWN_FOLDER, pathInDist))
  }
}

/** An expression that runs the guard with Node's own `require`, not Jest's. */
export function guardCallOf(
  types: Builders,
  program: NodePath<t.Program>,
  receipt: CacheRecord,
  isEsm: boolean,
): t.Expression {
  const { callExpression, identifier, memberExpression, stringLiteral } = types
  const script = `((require) => require(${ownFile(receipt.file, 'hosts/freshness/guard.js')}).guard)((process.getBuiltinModule?.('module') ?? process.mainModule.constructor).createRequire(${JSON.stringify(receipt.file)}))`
  const vm = isEsm
    ? program.scope.generateUidIdentifier('vm')
    : callExpression(identifier('require'), [stringLiteral('vm')])
  if (vm.type === 'Identifier') {
    program.unshiftContainer('body', {
      ...types.importDeclaration([types.importNamespaceSpecifier(types.cloneNode(vm))], stringLiteral('vm')),
      importKind: 'value',
    })
  }
  const sandbox = receipt.deferred
    ? [types.removePropertiesDeep(loadParser().parseExpression(SANDBOX)) as t.Expression]
    : []
  const load = callExpression(memberExpression(vm, identifier('runInThisContext')), [stringLiteral(script)])
  return callExpression(load, [stringLiteral(JSON.stringify(receipt)), ...sandbox])
}

/** Makes the barrel fail with advice when Jest loads a stale copy of it. */
export function addJestGuard(
  types: Builders,
  program: NodePath<t.Program>,
  receipt: CacheRecord,
  isEsm: boolean,
): void {
  const statement = types.expressionStatement(guardCallOf(types, program, receipt, isEsm))
  program.unshiftContainer('body', Object.assign(statement, isEsm ? {} : { _blockHoist: ABOVE_IMPORTS }))
}
