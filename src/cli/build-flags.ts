import { type Command, InvalidArgumentError } from 'commander'
import { ProjectError } from '../diagnostics/failure'
import { didYouMean, listOf, quote } from '../diagnostics/wording'
import { inRustSpelling, type Setting } from '../lower/configuration'
import { type Context, createContext, optionsFor, type Project } from '../project'
import type { Terminal } from './terminal'

/** The flags that choose one configuration, named as in Cargo. */
export interface BuildFlags {
  readonly features?: readonly string[]
  readonly allFeatures?: boolean
  readonly defaultFeatures?: boolean
  readonly cfgTest?: boolean
  readonly target?: Readonly<Record<string, Setting>>
}

/** Android comes first, since its triples name Linux too. */
const SYSTEMS =
  'android ios macos windows linux freebsd openbsd netbsd solaris illumos aix haiku wasi web none unknown'.split(
    ' ',
  )

export function addBuildFlags(command: Command, heading = 'Configuration:'): Command {
  const collect = (value: string, earlier: readonly string[] = []): string[] => [
    ...earlier,
    ...(value.match(/[^\s,]+/g) ?? []),
  ]
  return command
    .optionsGroup(heading)
    .option('--features <names>', 'turn these features on, separated by commas', collect)
    .option('--all-features', 'turn every feature on')
    .option('--no-default-features', 'leave the feature `default` off')
    .option('--cfg-test', 'let cfg(test) hold')
    .option(
      '--target <system>',
      "a system's name (macos) or a Rust triple (x86_64-pc-windows-msvc)",
      parseTarget,
    )
    .optionsGroup('Options:')
}

export const choosesBuild = (flags: BuildFlags): boolean =>
  flags.defaultFeatures === false ||
  [flags.features, flags.allFeatures, flags.cfgTest, flags.target].some(Boolean)

/** Each context has a disk of its own, so it sees the files as they are now. */
export function contextFor({ cwd, env }: Terminal, flags: BuildFlags = {}): Context {
  const overrides = {
    features: flags.features,
    hasAllFeatures: flags.allFeatures,
    dropsDefaultFeatures: flags.defaultFeatures === false,
    settings: flags.target,
  }
  return createContext({ cwd, overrides, ...(flags.cfgTest && { envName: 'test' }) }, { env })
}

/** As in Cargo, one of the packages must know each feature. Only a table names them all, so without one any name goes. */
export function rejectUnknownFeatures(projects: readonly Project[], { features }: BuildFlags): void {
  if (!features) return
  const declared = projects.map(
    ({ context, root }) => optionsFor(context, root.folder).options.features ?? [],
  )
  if (declared.every(Array.isArray)) return
  const known = new Set<string>(
    declared.flatMap((each) => (Array.isArray(each) ? each : Object.entries(each).flat(2))),
  )
  const unknown = features.find((name) => !known.has(name))
  if (unknown === undefined) return
  const advice =
    didYouMean(unknown, known) ?? (known.size > 0 ? `there is ${listOf(known, 'and')}` : 'the table is empty')
  throw new ProjectError(`no feature ${quote(unknown)} in the option \`features\`: ${advice}`)
}

function parseTarget(target: string): Record<string, Setting> {
  const [first = '', ...rest] = target.split('-').map(inRustSpelling)
  const system = SYSTEMS.find((name) =>
    rest.length > 0 ? rest.some((part) => part.startsWith(name)) : first === name,
  )
  if (!system) throw new InvalidArgumentError(`Expected a Rust triple or one of ${SYSTEMS.join(', ')}.`)
  const arch = first
    .replace(/^i\d86$/, 'x86')
    .replace(/^(armv|thumb).*/, 'arm')
    .replace(/^(riscv\d+).*/, '$1')
  return {
    target_os: system,
    ...(rest.length > 0 && { target_arch: arch }),
    ...(arch.startsWith('wasm') && { target_family: 'wasm' }),
  }
}
