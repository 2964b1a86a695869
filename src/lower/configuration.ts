import { needsDisk, type Report, warning } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import { familyOf, inRustSpelling } from './platform'
import { type Atom, holds, type Predicate } from './predicate'

export type Setting = string | boolean

/** All that a `cfg` predicate can ask about. */
export interface Configuration {
  readonly envName: string
  /** In Node's spelling. */
  readonly machine: { readonly platform: string; readonly arch: string }
  /** The system that the host builds for, where it names one, as Metro does. */
  readonly platform?: string
  readonly isForBrowsers: boolean
  readonly settings: ReadonlyMap<string, Setting>
  onAtom?(atom: Atom): void
  hasFeature(name: string): boolean
  /** `undefined` where there is no disk to look on. */
  hasDependency(name: string, range?: string): boolean | undefined
}

export type CfgEvaluator = (predicate: Predicate) => boolean

const SYSTEM_NAMES = ['target_os', 'target_family', 'unix', 'windows']
const BUILT_IN_NAMES = ['test', 'debug_assertions', 'env', 'feature', 'target_arch', ...SYSTEM_NAMES]

/** An evaluator for one file. It warns once for each doubtful name. */
export function createCfgEvaluator(configuration: Configuration, report: Report): CfgEvaluator {
  const warned = new Set<string>()
  function test(atom: Atom): boolean {
    configuration.onAtom?.(atom)
    if (atom.kind === 'dependency') {
      const isInstalled = configuration.hasDependency(atom.name, atom.value)
      if (isInstalled === undefined) report(needsDisk('`dependency`', atom.span))
      return isInstalled === true
    }
    const doubt = doubtAbout(atom, configuration)
    if (doubt && !warned.has(doubt.message)) {
      warned.add(doubt.message)
      report(warning('unexpected-cfg', doubt.message, atom.span, { help: doubt.help }))
    }
    if (atom.name === 'feature' && configuration.hasFeature(atom.value ?? '')) return true
    return settingOf(atom.name, configuration) === (atom.value ?? true)
  }
  return (predicate) => holds(predicate, test)
}

function settingOf(name: string, configuration: Configuration): Setting | undefined {
  const { settings, envName, platform, machine } = configuration
  if (settings.has(name)) return settings.get(name)
  switch (name) {
    case 'test':
      return envName === 'test'
    case 'debug_assertions':
      return envName !== 'production'
    case 'env':
      return envName
    case 'target_os':
      return platform ?? inRustSpelling(machine.platform)
    case 'target_arch':
      return inRustSpelling(machine.arch)
    case 'target_family':
      return familyOf(String(settingOf('target_os', configuration)))
    case 'unix':
    case 'windows':
      return settingOf('target_family', configuration) === name
  }
}

function doubtAbout(
  { name, value }: Atom,
  configuration: Configuration,
): { message: string; help: () => string } | undefined {
  const { settings, isForBrowsers, platform } = configuration
  if (settings.has(name)) return undefined
  if (!BUILT_IN_NAMES.includes(name)) {
    return {
      message: `unknown condition ${quote(name)}, which is taken as false`,
      help: () =>
        didYouMean(name, [...BUILT_IN_NAMES, ...settings.keys()]) ??
        `if it is meant to be off, list it in the options: "cfg": { ${JSON.stringify(name)}: false }`,
    }
  }
  if (name.startsWith('target_') && value && inRustSpelling(value) !== value) {
    return {
      message: `${quote(value)} is Node's spelling, which ${quote(name)} never has`,
      help: () => `write "${inRustSpelling(value)}"`,
    }
  }
  const isSystemGiven =
    platform !== undefined ||
    settings.has('target_os') ||
    (name !== 'target_os' && settings.has('target_family'))
  const readsMachine = name === 'target_arch' || (SYSTEM_NAMES.includes(name) && !isSystemGiven)
  if (!isForBrowsers || !readsMachine) return undefined
  return {
    message: "this build is for browsers, but the condition reads the building machine's system",
    help: () => 'use a `feature`, or set `target_os` and `target_arch` in the option `cfg`',
  }
}
