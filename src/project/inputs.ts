import { createHash } from 'node:crypto'
import { type Disk, openDisk, stampOf } from './disk'
import { readSettings } from './manifest'

/** A cheap sign that something is unchanged, and a sure one. The digest is `null` for what does not exist. */
type State = readonly [stamp: string, digest: string | null]

/** All that an expansion read, as plain data. Options are in it by their files, the absent ones too. */
export interface Inputs {
  readonly folders: Record<string, State>
  readonly files: Record<string, State>
  readonly variables: Record<string, string | null>
}

export interface Change {
  readonly kind: 'folder' | 'file' | 'variable'
  readonly name: string
  readonly how: 'created' | 'deleted' | 'changed'
}

export interface Recorder {
  readonly inputs: Inputs
  readonly disk: Disk
  variable(name: string): string | undefined
}

export const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('base64url').slice(0, 16)

/** A disk and an environment that note what is read from them. */
export function recordInputs(disk = openDisk()): Recorder {
  const inputs: Inputs = { folders: {}, files: {}, variables: {} }
  // The stamp is taken first, so that a write in between shows as a change.
  function list(folder: string): ReturnType<Disk['list']> {
    const stamp = stampOf(folder)
    const entries = disk.list(folder)
    const names = entries?.map(({ name, isFolder }) => (isFolder ? `${name}/` : name))
    inputs.folders[folder] ??= [stamp, names ? digestOf(names.sort().join('\0')) : null]
    return entries
  }
  function read(file: string): string | undefined {
    const stamp = stampOf(file)
    const text = disk.read(file)
    inputs.files[file] ??= [stamp, text === undefined ? null : digestOf(text)]
    return text
  }
  function variable(name: string): string | undefined {
    inputs.variables[name] = process.env[name] ?? null
    return process.env[name]
  }
  return { inputs, disk: { ...disk, list, read }, variable }
}

/**
 * What is different now. A file that was saved with the same text is not, and gets its new stamp, so that the next
 * look is cheap.
 */
export function changesIn(before: Inputs): Change[] {
  const now = recordInputs()
  const changes: Change[] = []
  function compare(
    kind: Change['kind'],
    name: string,
    old: string | null,
    current: string | null | undefined,
  ): void {
    if (old !== current)
      changes.push({ kind, name, how: old === null ? 'created' : current === null ? 'deleted' : 'changed' })
  }
  const isUntouched = (path: string, stamp: string): boolean => stamp !== '' && stamp === stampOf(path)
  for (const [folder, [stamp, digest]] of Object.entries(before.folders)) {
    if (isUntouched(folder, stamp)) continue
    now.disk.list(folder)
    compare('folder', folder, digest, now.inputs.folders[folder]?.[1])
    if (now.inputs.folders[folder]?.[1] === digest) before.folders[folder] = now.inputs.folders[folder]
  }
  for (const [file, [stamp, digest]] of Object.entries(before.files)) {
    if (isUntouched(file, stamp)) continue
    readSettings(now.disk, file)
    compare('file', file, digest, now.inputs.files[file]?.[1])
    if (now.inputs.files[file]?.[1] === digest) before.files[file] = now.inputs.files[file]
  }
  for (const [name, value] of Object.entries(before.variables))
    compare('variable', name, value, now.variable(name) ?? null)
  return changes
}
