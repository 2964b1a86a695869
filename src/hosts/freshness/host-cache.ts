import type { NodePath } from '@babel/core'
import type * as t from '@babel/types'
import { isError } from '../../diagnostics/diagnostic'
import type { Expansion } from '../../emit/expansion'
import type { Builders } from '../../emit/nodes'
import type { OnDemandPlan } from '../../features/on-demand/plan'
import type { Atom } from '../../lower/predicate'
import type { Context } from '../../project/context'
import { openDisk } from '../../project/disk'
import { isScript } from '../../project/file-names'
import { digestOf, type Inputs } from '../../project/inputs'
import { readSettings } from '../../project/manifest'
import { PACKAGE_NAME } from '../../outline/templates'
import type { HostSettings } from '../settings'
import { fingerprintOf, isSelfContained } from './fingerprint'
import type { CacheRecord } from './guard'
import { interfaceOf } from '../../features/on-demand/interfaces'
import { addJestGuard, guardCallOf } from './jest-guard'
import { hasScriptedOptions } from './run'
import { isInBabelLoader, replaceWithShell } from './webpack-shell'

/** An expansion that its host will cache by the file's text alone. */
export interface CachedExpansion {
  readonly types: Builders
  readonly program: NodePath<t.Program>
  readonly settings: HostSettings
  readonly context: Context
  readonly expansion: Expansion
  readonly inputs: Inputs
  /** The conditions that it asked about. */
  readonly atoms: readonly Atom[]
}

/** Tells whether it has handed the file to this package's loader, which also reports its errors. */
export function leaveToWebpack(cached: CachedExpansion): boolean {
  const { types, program, settings, context, expansion, inputs, atoms } = cached
  const { source, exports: exported } = expansion.scope.outline
  if (settings.caller.name !== 'babel-loader' || !isInBabelLoader() || source.file.includes('!')) return false
  // After an error the loader watches for its mend, such as the missing file.
  if (!expansion.diagnostics.some(isError) && isSelfContained(context, expansion, inputs, atoms)) return false
  if (!canBeExpandedAgain(source.file)) return false
  const hasDefault =
    exported.has('default') || expansion.scope.entries.some((entry) => entry.exported?.name === 'default')
  const { envName, inlineOptions, parserPlugins } = settings
  replaceWithShell(types, program, source.file, hasDefault, {
    envName,
    options: inlineOptions,
    parserPlugins,
  })
  return true
}

export function guardInJest(cached: CachedExpansion): void {
  const { types, program, settings, context, expansion, inputs, atoms } = cached
  const receipt =
    settings.caller.name === 'babel-jest' &&
    !isSelfContained(context, expansion, inputs, atoms) &&
    receiptOf(cached)
  if (receipt) addJestGuard(types, program, receipt, settings.caller.supportsStaticESM === true)
}

/** The guard, as an expression whose value says whether a barrel's map from names to modules still holds. */
export function verdictOn(cached: CachedExpansion, { deferred }: OnDemandPlan): t.Expression | undefined {
  const { types, program, context, inputs } = cached
  const receipt = receiptOf(cached)
  if (!receipt) return undefined
  const interfaces = Object.fromEntries(
    Object.keys(inputs.files).map((file) => [file, interfaceOf(context, file)]),
  )
  return guardCallOf(
    types,
    program,
    { ...receipt, deferred: digestOf(JSON.stringify(deferred)), interfaces },
    false,
  )
}

function receiptOf({ settings, expansion, inputs }: CachedExpansion): CacheRecord | undefined {
  const { file } = expansion.scope.outline.source
  if (!canBeExpandedAgain(file)) return undefined
  return {
    file,
    settings,
    fingerprint: fingerprintOf(expansion),
    inputs,
    hasScriptedOptions: hasScriptedOptions(inputs),
  }
}

/** Not so the script of a Vue component, say. */
const canBeExpandedAgain = (file: string): boolean =>
  isScript(file) && (readSettings(openDisk(), file)?.includes(PACKAGE_NAME) ?? false)
