import type { Diagnostic } from '../../diagnostics/diagnostic'
import { expandModule } from '../../emit/expand-module'
import type { Expansion } from '../../emit/expansion'
import type { Context } from '../../resolve/context'
import { changesIn, digestOf, type Inputs, recordInputs } from '../../resolve/inputs'
import { readOutline } from '../../resolve/outline'
import { readSource } from '../../resolve/read-source'
import { realPathOf } from '../../resolve/resolve-import'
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

const latest = new Map<string, { fingerprint: string; inputs: Inputs }>()

/** The fingerprint of a file's expansion as things are now. It is worked out again only after an input changes. */
export function currentFingerprint(settings: HostSettings, file: string): string {
  const key = digestOf(JSON.stringify([settings, file]))
  const known = latest.get(key)
  if (known && isCurrent(known.inputs)) return known.fingerprint
  const run = runExpansion(settings, file)
  const fingerprint = fingerprintOfRun(run)
  latest.set(key, { fingerprint, inputs: run.inputs })
  return fingerprint
}

/** Options in a script may come from anywhere, so their file's text proves nothing. */
export const hasScriptedOptions = ({ files }: Inputs): boolean =>
  Object.entries(files).some(([file, [, digest]]) => digest !== null && isOptionsScript(file))

export const isCurrent = (inputs: Inputs): boolean =>
  !hasScriptedOptions(inputs) && changesIn(inputs).length === 0
