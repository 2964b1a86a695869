import { relative } from 'node:path'
import type { Slot } from '../../features/on-demand/plan'
import { type Change, changesIn, digestOf, type Inputs, recordInputs } from '../../project/inputs'
import { getOrCreate } from '../../support/memoize'
import { contextOf, type HostSettings } from '../settings'
import { mayChangeRegistry, type Sandbox, watchRegistry } from '../../features/on-demand/jest-registry'

// This runs at the top of a barrel in Jest, outside the sandbox, so mocks and fake timers do not reach it.

/** What a barrel that Jest may cache carries with it. */
export interface CacheRecord {
  readonly file: string
  readonly settings: HostSettings
  readonly fingerprint: string
  readonly inputs: Inputs
  readonly hasScriptedOptions: boolean
  /** For a barrel that loads on demand, a digest of what it defers. */
  readonly deferred?: string
  /** For such a barrel, what `interfaceOf` gave for each file. */
  readonly interfaces?: Readonly<Record<string, string | undefined>>
}

const MOST_NAMED = 5

/** What a barrel that loads on demand must do. Where it has no `starNames`, the compiled ones hold. */
interface Verdict {
  readonly isEager: boolean
  readonly starNames?: readonly Slot[]
  watch?(loadAll: () => void): () => void
}

const receipts = new Map<string, CacheRecord>()

/** Throws if a barrel in Jest would expand differently now. */
export function guard(json: string, sandbox?: Sandbox): Verdict {
  const receipt = getOrCreate(receipts, json, () => JSON.parse(json) as CacheRecord)
  const { file, settings, fingerprint, inputs, hasScriptedOptions, deferred } = receipt
  const isInJest = settings.caller.name === 'babel-jest'
  const loading: Verdict =
    isInJest && sandbox
      ? {
          isEager: mayChangeRegistry(sandbox, settings.cwd),
          watch: (loadAll) => watchRegistry(sandbox, loadAll),
        }
      : { isEager: false }
  const changes = changesIn(inputs).filter((change) => !absorb(receipt, change))
  if (changes.length === 0 && !hasScriptedOptions) return loading
  const current = loadRun().currentOf(settings, file, deferred !== undefined)
  if (current.fingerprint !== fingerprint && isInJest) throw staleError(receipt, changes)
  const isSamePlan = current.onDemand && digestOf(JSON.stringify(current.onDemand.deferred)) === deferred
  return isSamePlan
    ? { ...loading, starNames: current.onDemand?.starNames }
    : { isEager: true, starNames: [] }
}

/** An edit that leaves a module's exports as they were is no change. The receipt takes the new text as its own. */
function absorb({ settings, inputs, interfaces }: CacheRecord, { kind, name }: Change): boolean {
  if (kind !== 'file' || interfaces?.[name] === undefined) return false
  const now = recordInputs()
  const isSame = loadInterfaces().interfaceOf(contextOf(settings, now), name) === interfaces[name]
  if (isSame) Object.assign(inputs.files, now.inputs.files)
  return isSame
}

/* eslint-disable @typescript-eslint/no-require-imports -- Most runs need neither a parser nor the compiler. */
const loadInterfaces = (): typeof import('../../features/on-demand/interfaces') => require('../../features/on-demand/interfaces')
const loadRun = (): typeof import('./run') => require('./run')
/* eslint-enable @typescript-eslint/no-require-imports */

function staleError({ file, settings }: CacheRecord, changes: readonly Change[]): Error {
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
