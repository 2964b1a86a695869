import { relative } from 'node:path'
import type { Slot } from '../../emit/on-demand'
import { type Change, changesIn, digestOf, type Inputs } from '../../resolve/inputs'
import { getOrCreate } from '../../support/memoize'
import type { HostSettings } from '../settings'
import { mayChangeRegistry, type Sandbox } from './registry'

// This runs at the top of a barrel in Jest, outside the sandbox, so mocks and fake timers do not reach it.

/** What a barrel that Jest may cache carries with it. */
export interface Receipt {
  readonly file: string
  readonly settings: HostSettings
  readonly fingerprint: string
  readonly inputs: Inputs
  readonly hasScriptedOptions: boolean
  /** For a barrel that loads on demand, a digest of what it defers. */
  readonly deferred?: string
}

const MOST_NAMED = 5

/** What a barrel that loads on demand must do. Where it has no `starNames`, the compiled ones hold. */
interface Verdict {
  readonly isEager: boolean
  readonly starNames?: readonly Slot[]
}

const receipts = new Map<string, Receipt>()

/** Throws if a barrel in Jest would expand differently now. */
export function guard(json: string, sandbox?: Sandbox): Verdict {
  const receipt = getOrCreate(receipts, json, () => JSON.parse(json) as Receipt)
  const { file, settings, fingerprint, inputs, hasScriptedOptions, deferred } = receipt
  const isInJest = settings.caller.name === 'babel-jest'
  const isEager = isInJest && sandbox !== undefined && mayChangeRegistry(sandbox, settings.cwd)
  const changes = changesIn(inputs)
  if (changes.length === 0 && !hasScriptedOptions) return { isEager }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most runs end above, without the compiler.
  const current = (require('./run') as typeof import('./run')).currentOf(
    settings,
    file,
    deferred !== undefined,
  )
  if (current.fingerprint !== fingerprint && isInJest) throw staleError(receipt, changes)
  const isSamePlan = current.onDemand && digestOf(JSON.stringify(current.onDemand.deferred)) === deferred
  return isSamePlan ? { isEager, starNames: current.onDemand?.starNames } : { isEager: true, starNames: [] }
}

function staleError({ file, settings }: Receipt, changes: readonly Change[]): Error {
  const show = (path: string): string => relative(settings.cwd, path) || '.'
  const causes = changes.slice(0, MOST_NAMED).map((change) => describe(change, show))
  if (changes.length > MOST_NAMED) causes.push(`and ${changes.length - MOST_NAMED} more`)
  const message = [
    `Jest's cached copy of ${show(file)} is stale: its moddef declarations expand differently now.`,
    ...(causes.length > 0 ? causes : ['the options changed']).map((cause) => `  - ${cause}`),
    'Run Jest once with --clearCache, then start it again.',
    'With "preset": "moddef.macro" in its config, Jest follows such changes, unless it is watching in band.',
  ].join('\n')
  return Object.assign(new Error(message), {
    name: 'StaleExpansionError',
    stack: `StaleExpansionError: ${message}`,
  })
}

function describe({ kind, name, how }: Change, show: (path: string) => string): string {
  if (kind === 'variable')
    return `the variable ${name} ${how === 'changed' ? 'changed' : how === 'created' ? 'is set now' : 'is no longer set'}`
  if (kind === 'folder' && how === 'changed') return `a file was added to or removed from ${show(name)}/`
  return `${show(name)} ${how === 'changed' ? how : `was ${how}`}`
}
