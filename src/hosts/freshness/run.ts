import { type Diagnostic, isError } from '../../diagnostics/diagnostic'
import { expandModule } from '../../emit/expand-module'
import type { Expansion } from '../../emit/expansion'
import { type OnDemandPlan, planOnDemand } from '../../features/on-demand/plan'
import { type Context, folderOf } from '../../project/context'
import { changesIn, digestOf, type Inputs, recordInputs } from '../../project/inputs'
import { optionsFor } from '../../project/options'
import { readOutline } from '../../outline/outline'
import { readSource } from '../../outline/read-source'
import { realPathOf } from '../../project/resolve-specifier'
import { contextOf, type HostSettings } from '../settings'
import { fingerprintOf, isOptionsScript } from './fingerprint'

/** An expansion made outside Babel, with all that it read. */
export interface Run {
  readonly context: Context
  /** Absent for a file that does not import the macro, or does not parse. */
  readonly expansion?: Expansion
  readonly diagnostics: readonly Diagnostic[]
  readonly inputs: Inputs
}

/** `text` stands in for the file's own, where a host has changed it on the way. */
export function runExpansion(settings: HostSettings, path: string, text?: string): Run {
  const recorder = recordInputs()
  const context = contextOf(settings, recorder)
  const file = realPathOf(context.disk, path)
  if (text !== undefined) readSource.preset(context.disk, file, { source: { file: path, text } })
  const expansion = expandModule(context, file)
  return {
    context,
    expansion,
    diagnostics: (expansion ?? readOutline(context, file)).diagnostics,
    inputs: recorder.inputs,
  }
}

export const fingerprintOfRun = ({ expansion }: Run): string => (expansion ? fingerprintOf(expansion) : '')

/** What a barrel would compile to now. `onDemand` is there if the options ask for it and nothing is at fault. */
export interface Current {
  readonly fingerprint: string
  readonly onDemand?: Omit<OnDemandPlan, 'remainderOf'>
}

const latest = new Map<string, Current & { inputs: Inputs }>()

/** It is worked out again only after an input changes. */
export function currentOf(settings: HostSettings, file: string, wantsOnDemand = false): Current {
  const key = digestOf(JSON.stringify([settings, file, wantsOnDemand]))
  const known = latest.get(key)
  if (known && isCurrent(known.inputs)) return known
  const run = runExpansion(settings, file)
  const { context, expansion, diagnostics, inputs } = run
  const isOnDemand =
    wantsOnDemand &&
    expansion &&
    !diagnostics.some(isError) &&
    optionsFor(context, folderOf(context, file)).options.onDemand
  const { deferred, starNames = [] } = isOnDemand ? planOnDemand(context, expansion) : {}
  const current = {
    fingerprint: fingerprintOfRun(run),
    onDemand: deferred && { deferred, starNames },
    inputs,
  }
  latest.set(key, current)
  return current
}

/** Options in a script may come from anywhere, so their file's text proves nothing. */
export const hasScriptedOptions = ({ files }: Inputs): boolean =>
  Object.entries(files).some(([file, [, digest]]) => digest !== null && isOptionsScript(file))

export const isCurrent = (inputs: Inputs): boolean =>
  !hasScriptedOptions(inputs) && changesIn(inputs).length === 0
