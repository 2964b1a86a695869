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
import { isOnDisk } from './folder'
import { isInstalled } from './manifest'
import { type Options, optionsFor } from './options'

/** The plain name comes last, so it wins. */
const VARIABLE_PREFIXES = ['REACT_APP_', '']

/** Evaluates a file's conditions by its options, the environment and the host. It adds each to `asked`. */
export function cfgEvaluatorFor(context: Context, file: string, asked: Atom[], report: Report): CfgEvaluator {
  const { coversEveryBuild, envName, caller, overrides = {} } = context.build
  const { options, diagnostics } = optionsFor(context, folderOf(context, file))
  diagnostics.forEach(report)
  if (coversEveryBuild) return canHold
  let features: ReadonlySet<string> | undefined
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
    hasFeature: (name) =>
      overrides.hasAllFeatures || (features ??= enabledFeatures(context, options)).has(name),
    hasDependency: (name, range) =>
      isOnDisk(context.disk, file) ? isInstalled(context.disk, file, name, range) : undefined,
  }
  return createCfgEvaluator(configuration, report)
}

function enabledFeatures(context: Context, { features = [] }: Options): Set<string> {
  const valuesOf = (name: string): string[] =>
    VARIABLE_PREFIXES.map((prefix) => context.env[prefix + name] ?? '')
  const enabled = new Set(valuesOf('MODDEF_FEATURES').flatMap((value) => value.match(/[^\s,]+/g) ?? []))
  for (const name of context.build.overrides?.features ?? []) enabled.add(name)
  const dropsDefault =
    context.build.overrides?.dropsDefaultFeatures ||
    valuesOf('MODDEF_NO_DEFAULT_FEATURES').some((value) => !['', '0', 'false'].includes(value.trim()))
  if (isList(features))
    return new Set([...enabled, ...features.filter((name) => !dropsDefault || name !== 'default')])
  const table = new Map(Object.entries(features))
  if (!dropsDefault && table.has('default')) enabled.add('default')
  // A set's iterator visits what is added on the way.
  for (const name of enabled) for (const implied of table.get(name) ?? []) enabled.add(implied)
  return enabled
}

const isList = (value: unknown): value is readonly string[] => Array.isArray(value)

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
