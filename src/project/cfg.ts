import { error, type Report } from '../diagnostics/diagnostic'
import {
  type CfgEvaluator,
  type Configuration,
  createCfgEvaluator,
  type Setting,
} from '../lower/configuration'
import type { Atom } from '../lower/predicate'
import { canHold } from '../lower/satisfiable'
import { parseMetaList } from '../syntax/parser'
import { type Context, folderOf } from './context'
import { featureTestFor, VARIABLE_PREFIXES } from './features'
import { isOnDisk } from './folder'
import { isInstalled } from './manifest'
import { optionsFor } from './options'

/** Evaluates a file's conditions by its options, the environment and the host. It adds each to `asked`. */
export function cfgEvaluatorFor(context: Context, file: string, asked: Atom[], report: Report): CfgEvaluator {
  const { coversEveryBuild, envName, caller, overrides = {} } = context.build
  const { options, diagnostics } = optionsFor(context, folderOf(context, file))
  diagnostics.forEach(report)
  if (coversEveryBuild) return canHold
  let hasFeature: Configuration['hasFeature'] | undefined
  const configuration: Configuration = {
    envName,
    machine: process,
    onAtom: (atom) => asked.push(atom),
    platform: caller.platform,
    isForBrowsers: caller.target === 'web',
    settings: new Map([
      ...Object.entries(options.cfg ?? {}),
      ...settingsFromVariables(context, report),
      ...Object.entries(overrides.settings ?? {}),
    ]),
    hasFeature: (atom) => (hasFeature ??= featureTestFor(context, folderOf(context, file), report))(atom),
    hasDependency: (name, range) =>
      isOnDisk(context.disk, file) ? isInstalled(context.disk, file, name, range) : undefined,
  }
  return createCfgEvaluator(configuration, report)
}

function settingsFromVariables(context: Context, report: Report): [string, Setting][] {
  return VARIABLE_PREFIXES.flatMap((prefix) => {
    const file = `${prefix}MODDEF_CFG`
    const text = context.env[file]
    if (!text) return []
    return parseMetaList({ source: { file, text }, start: 0, end: text.length }, report).flatMap(
      (meta): [string, Setting][] => {
        if (meta.kind !== 'list') return [[meta.name.text, meta.kind === 'pair' ? meta.value.text : true]]
        report(
          error('invalid-option', `${file} holds settings, not predicates`, meta.span, {
            help: 'write it as in `staging, region="eu"`',
          }),
        )
        return []
      },
    )
  })
}
