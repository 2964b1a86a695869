import { utimesSync } from 'node:fs'
import { extname, relative } from 'node:path'
import { mayChangeRegistry, watchRegistry } from '../../features/on-demand/jest-registry'
import type { Sandbox, Verdict } from '../../features/on-demand/runtime'
import {
  type Build,
  type Change,
  changesIn,
  createRecordingContext,
  digestOf,
  type Inputs,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { BoundedCache } from '../../support/memoize'
import { attempt } from '../../support/text'
import { loadRun } from './load-run'

// This runs at the top of a barrel in Jest, outside the sandbox, so mocks and fake timers do not reach it. Barrels in
// hosts' caches find this file by its path, and bring the record that an older version wrote: keep both as they are.

/** What a barrel that Jest may cache carries with it. */
export interface CacheRecord {
  readonly file: string
  readonly settings: Build
  readonly fingerprint: string
  readonly inputs: Inputs
  readonly hasScriptedOptions: boolean
  /** A hook of Node's `require` compiled it, and can be made to do so again. */
  readonly isReplaceable?: boolean
  /** For a barrel that loads on demand, a digest of what it defers. */
  readonly deferred?: string
  /** For such a barrel, what `interfaceOf` gave for each file. */
  readonly interfaces?: Readonly<Record<string, string | undefined>>
}

const MOST_NAMED = 5

/** By their JSON. A record takes in the new stamps of its inputs, which makes the next look cheaper. */
const records = new BoundedCache<string, CacheRecord>(1000)

/** The barrels that are being compiled again. */
const replacing = new Set<string>()

/** If a barrel would expand differently now, this throws in Jest, and replaces it under a hook of `require`. */
export function guard(json: string, sandbox?: Sandbox): Verdict {
  const record = getOrCreate(records, json, () => JSON.parse(json) as CacheRecord)
  const { file, settings, fingerprint, inputs, hasScriptedOptions, deferred } = record
  const isInJest = settings.caller.name === 'babel-jest'
  const loading: Verdict =
    isInJest && sandbox
      ? {
          isEager: mayChangeRegistry(sandbox, settings.cwd),
          watch: (loadAll) => watchRegistry(sandbox, loadAll),
        }
      : {}
  const changes = changesIn(inputs).filter((change) => !absorb(record, change))
  if (changes.length === 0 && !hasScriptedOptions) return loading
  const current = loadRun().currentOf(settings, file, deferred !== undefined)
  if (current.fingerprint !== fingerprint && isInJest) throw staleError(record, changes)
  if (record.isReplaceable) return current.fingerprint === fingerprint ? {} : replace(record, changes)
  const isSamePlan = current.onDemand && digestOf(JSON.stringify(current.onDemand.deferred)) === deferred
  return isSamePlan
    ? { ...loading, starNames: current.onDemand?.starNames }
    : { isEager: true, starNames: [] }
}

/** An edit that leaves a module's exports as they were is no change. The record takes the new text as its own. */
function absorb({ settings, inputs, interfaces }: CacheRecord, { kind, name }: Change): boolean {
  if (kind !== 'file' || interfaces?.[name] === undefined) return false
  const now = createRecordingContext(settings)
  const isSame = loadRun().interfaceOf(now.context, name) === interfaces[name]
  if (isSame) Object.assign(inputs.files, now.inputs.files)
  return isSame
}

/** Such a hook keeps a file for as long as its time of change stays the same, and has no other key to turn. */
function replace(record: CacheRecord, changes: readonly Change[]): Verdict {
  const { file } = record
  const barrel = require.cache[file]
  const now = new Date()
  if (!barrel || replacing.has(file) || !attempt(() => (utimesSync(file, now, now), true))) {
    const advice = 'Set BABEL_DISABLE_CACHE=1, or delete node_modules/.cache/@babel/register.'
    console.warn(explainStale('The', record, changes, [advice]))
    return {}
  }
  replacing.add(file)
  try {
    ;(require.extensions[extname(file)] ?? require.extensions['.js'])(barrel, file)
  } finally {
    replacing.delete(file)
  }
  return { isReplaced: true }
}

function explainStale(
  owner: string,
  { file, settings }: CacheRecord,
  changes: readonly Change[],
  advice: readonly string[],
): string {
  const show = (path: string): string => relative(settings.cwd, path) || '.'
  const causes = changes.slice(0, MOST_NAMED).map((change) => describe(change, show))
  if (changes.length > MOST_NAMED) causes.push(`and ${changes.length - MOST_NAMED} more`)
  return [
    `${owner} cached copy of ${show(file)} is stale: its moddef declarations expand differently now.`,
    ...(causes.length > 0 ? causes : ['the options changed']).map((cause) => `  - ${cause}`),
    ...advice,
  ].join('\n')
}

function staleError(record: CacheRecord, changes: readonly Change[]): Error {
  const message = explainStale("Jest's", record, changes, [
    'Run Jest once with --clearCache, then start it again.',
    'With "preset": "moddef.macro" in its config, Jest follows such changes, unless it is watching in band.',
  ])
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
