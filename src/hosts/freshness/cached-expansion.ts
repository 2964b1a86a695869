import type { NodePath } from '@babel/core'
import type * as t from '@babel/types'
import { createRequire } from 'node:module'
import { basename } from 'node:path'
import { isError } from '../../diagnostics/diagnostic'
import type { Expansion } from '../../emit/expansion'
import { type Builders, callCopyOf, hoistAboveImports } from '../../emit/nodes'
import type { OnDemandPlan } from '../../features/on-demand/plan'
import { describeSandbox } from '../../features/on-demand/runtime'
import { PACKAGE_NAME } from '../../outline'
import { ownFile } from '../../own-folder'
import { type Context, digestOf, type Inputs, isScript, openFileSystem } from '../../project'
import { attempt, withForwardSlashes } from '../../support/text'
import type { LoaderOptions } from '../bundlers/transform'
import { fingerprintOf, hasScriptedOptions, isSelfContained } from './fingerprint'
import type { CacheRecord } from './guard'
import { loadGuard, loadVm } from './load-guard'
import { interfaceOf } from './run'

/** An expansion that its host will cache by the file's text alone. */
interface CachedExpansion {
  readonly types: Builders
  readonly program: NodePath<t.Program>
  readonly context: Context
  readonly expansion: Expansion
  readonly inputs: Inputs
}

/** Whether the text that Babel got is a file of its own on disk. The script of a Vue component is not. */
function canBeExpandedAgain({ scope }: Expansion): boolean {
  const { file } = scope.outline.source
  return isScript(file) && (attempt(() => openFileSystem().read(file))?.includes(PACKAGE_NAME) ?? false)
}

/** Makes a barrel fail with advice when Jest loads a stale copy of it. */
export function guardInJest(cached: CachedExpansion): void {
  const { types, program, context, expansion, inputs } = cached
  if (isSelfContained(context, expansion, inputs) || !canBeExpandedAgain(expansion)) return
  const isEsm = context.build.caller.supportsStaticESM === true
  const vm = isEsm && !process.getBuiltinModule ? program.scope.generateUidIdentifier('vm') : undefined
  const statement = types.expressionStatement(callGuard(cached, {}, [], vm))
  if (!vm) return void program.unshiftContainer('body', hoistAboveImports(statement))
  const loading = types.importDeclaration(
    [types.importNamespaceSpecifier(types.cloneNode(vm))],
    types.stringLiteral('vm'),
  )
  program.unshiftContainer('body', [statement, { ...loading, importKind: 'value' }])
}

/** Makes a stale copy of a barrel give way to a new one, under a hook of Node's `require`. */
export function guardInRequireHook(cached: CachedExpansion): void {
  const { types, program, context, expansion, inputs } = cached
  if (isSelfContained(context, expansion, inputs) || !canBeExpandedAgain(expansion)) return
  const verdict = callGuard(cached, { isReplaceable: true }, [])
  const statement = types.ifStatement(
    types.memberExpression(verdict, types.identifier('isReplaced')),
    types.returnStatement(),
  )
  program.unshiftContainer('body', hoistAboveImports(statement))
}

/** The guard, as an expression whose value says whether a barrel's map from names to modules still holds. */
export function guardOnDemand(cached: CachedExpansion, { deferred }: OnDemandPlan): t.Expression | undefined {
  const { types, context, expansion, inputs } = cached
  if (!canBeExpandedAgain(expansion)) return undefined
  const interfaces = Object.fromEntries(
    Object.keys(inputs.files).map((file) => [file, interfaceOf(context, file)]),
  )
  const sandbox = callCopyOf(types, describeSandbox, [
    types.identifier('module'),
    types.identifier('require'),
  ])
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
  const ownRequire = context.build.caller.supportsStaticESM ? types.nullLiteral() : identifier('require')
  const vmModule = vm ?? callCopyOf(types, loadVm, [ownRequire])
  // A test may spy on the functions of `vm`, so this takes the way through its class.
  const compiled = types.newExpression(memberExpression(vmModule, identifier('Script')), [
    stringLiteral(script),
  ])
  const guard = callExpression(memberExpression(compiled, identifier('runInThisContext')), [])
  return callExpression(guard, [stringLiteral(JSON.stringify(record)), ...rest])
}

/** Other tools borrow the name `babel-loader`, and could not read the request below. */
const isInBabelLoader = (): boolean =>
  Object.keys(require.cache).some((file) => /[\\/]babel-loader[\\/]/.test(file))

/**
 * babel-loader caches by a file's text, and a macro cannot tell it of other inputs. So what it caches is a shell that
 * re-exports the same file, read through this package's loader, which can. With `!=!` the project's own rules then
 * run on the expanded text. This tells whether it has left the file to that loader, which also reports its errors.
 */
export function leaveToWebpack({ types, program, context, expansion, inputs }: CachedExpansion): boolean {
  const { outline, itemByExport } = expansion.scope
  const { file } = outline.source
  // After an error the loader watches for its mend, such as the missing file.
  const isSettled = !expansion.diagnostics.some(isError) && isSelfContained(context, expansion, inputs)
  if (isSettled || !isInBabelLoader() || file.includes('!') || !canBeExpandedAgain(expansion)) return false
  const hasDefault = outline.exports.has('default') || itemByExport.has('default')
  const { envName, inlineOptions, parserPlugins } = context.build
  const options: LoaderOptions = { envName, options: inlineOptions, parserPlugins }
  const loader = withForwardSlashes(ownFile('hosts/bundlers/loader.js'))
  // In a request, `!` parts loaders, and a NUL escapes what would start a query or a fragment.
  const escape = (path: string): string => path.replace(/[?#]/g, '\0$&')
  const own = escape(`./${basename(file)}`)
  const query = JSON.stringify(options).replace(
    /[!?#]/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  )
  const from = (): t.StringLiteral => types.stringLiteral(`${own}!=!${escape(loader)}?${query}!${own}`)
  const asDefault = types.exportSpecifier(types.identifier('default'), types.identifier('default'))
  const shell = [
    types.exportAllDeclaration(from()),
    ...(hasDefault ? [types.exportNamedDeclaration(null, [asDefault], from())] : []),
  ]
  for (const statement of program.get('body')) statement.remove()
  program.pushContainer(
    'body',
    shell.map((node) => ({ ...node, exportKind: 'value' as const })),
  )
  program.scope.crawl()
  return true
}
