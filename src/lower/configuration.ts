import { type Advice, type Diagnostic, needsDisk, type Report, warning } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import { type Atom, evaluate, type Predicate } from './predicate'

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
  hasFeature(atom: Atom): boolean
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
      report(doubt)
    }
    if (atom.name === 'feature' && configuration.hasFeature(atom)) return true
    return settingOf(atom.name, configuration) === (atom.value ?? true)
  }
  return (predicate) => evaluate(predicate, test)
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

function doubtAbout({ name, value, span }: Atom, configuration: Configuration): Diagnostic | undefined {
  const { settings, isForBrowsers, platform } = configuration
  const doubt = (message: string, help: Advice['help']): Diagnostic =>
    warning('unexpected-cfg', message, span, { help })
  if (settings.has(name)) return undefined
  if (!BUILT_IN_NAMES.includes(name)) {
    const help = (): string =>
      didYouMean(name, [...BUILT_IN_NAMES, ...settings.keys()]) ??
      `if it is meant to be off, list it in the options: "cfg": { ${JSON.stringify(name)}: false }`
    return doubt(`unknown condition ${quote(name)}, which is taken as false`, help)
  }
  if (name.startsWith('target_') && value && inRustSpelling(value) !== value) {
    const help = `write "${inRustSpelling(value)}"`
    return doubt(`${quote(value)} is Node's spelling, which ${quote(name)} never has`, help)
  }
  const isSystemGiven =
    platform !== undefined ||
    settings.has('target_os') ||
    (name !== 'target_os' && settings.has('target_family'))
  const readsMachine = name === 'target_arch' || (SYSTEM_NAMES.includes(name) && !isSystemGiven)
  if (!isForBrowsers || !readsMachine) return undefined
  const help = 'use a `feature`, or set `target_os` and `target_arch` in the option `cfg`'
  return doubt("this build is for browsers, but the condition reads the building machine's system", help)
}

/** Node's names for systems and processors, where Rust spells them differently. */
const RUST_SPELLINGS = new Map([
  ['darwin', 'macos'],
  ['win32', 'windows'],
  ['cygwin', 'windows'],
  ['sunos', 'solaris'],
  ['x64', 'x86_64'],
  ['ia32', 'x86'],
  ['arm64', 'aarch64'],
  ['ppc', 'powerpc'],
  ['ppc64', 'powerpc64'],
  ['loong64', 'loongarch64'],
  ['mipsel', 'mips'],
])

const SYSTEMS_WITHOUT_FAMILY = ['web', 'none', 'unknown']

export const inRustSpelling = (name: string): string => RUST_SPELLINGS.get(name) ?? name

function familyOf(system: string): string | undefined {
  if (SYSTEMS_WITHOUT_FAMILY.includes(system)) return undefined
  return system === 'windows' ? 'windows' : system === 'wasi' ? 'wasm' : 'unix'
}
