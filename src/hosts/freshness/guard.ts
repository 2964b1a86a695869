import { relative } from 'node:path'
import { type Change, changesIn, type Inputs } from '../../resolve/inputs'
import type { HostSettings } from '../settings'

// This runs at the top of a barrel in Jest, outside the sandbox, so mocks and fake timers do not reach it.

/** What a barrel that Jest may cache carries with it. */
export interface Receipt {
  readonly file: string
  readonly settings: HostSettings
  readonly fingerprint: string
  readonly inputs: Inputs
  readonly hasScriptedOptions: boolean
}

const MOST_NAMED = 5

/** Throws if the barrel would expand differently now. */
export function guard(json: string): void {
  const { file, settings, fingerprint, inputs, hasScriptedOptions } = JSON.parse(json) as Receipt
  const changes = changesIn(inputs)
  if (changes.length === 0 && !hasScriptedOptions) return
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most runs end above, without the compiler.
  const { currentFingerprint } = require('./run') as typeof import('./run')
  if (currentFingerprint(settings, file) === fingerprint) return
  const show = (path: string): string => relative(settings.cwd, path) || '.'
  const causes = changes.slice(0, MOST_NAMED).map((change) => describe(change, show))
  if (changes.length > MOST_NAMED) causes.push(`and ${changes.length - MOST_NAMED} more`)
  const message = [
    `Jest's cached copy of ${show(file)} is stale: its moddef declarations expand differently now.`,
    ...(causes.length > 0 ? causes : ['the options changed']).map((cause) => `  - ${cause}`),
    'Run Jest once with --clearCache, then start it again.',
    'With "preset": "moddef.macro" in its config, Jest follows such changes by itself.',
  ].join('\n')
  throw Object.assign(new Error(message), {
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
