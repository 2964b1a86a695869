import { createRequire } from 'node:module'
import { loadSemver } from '../support/libraries'
import { memoize } from '../support/memoize'
import { isRecord, withoutByteOrderMark } from '../support/text'
import { ancestorsOf, type Disk } from './disk'

export interface Manifest {
  readonly folder: string
  readonly fields: Readonly<Record<string, unknown>>
}

/** For settings files, which are looked for in folders above the project too, where one may be off limits. */
export const readSettings = memoize((disk: Disk, file: string): string | undefined => {
  try {
    return disk.read(file)
  } catch {
    return undefined
  }
})

/** The folder's own package.json. A broken one still marks a package; reading the options reports it. */
export const readManifest = memoize((disk: Disk, folder: string): Manifest | undefined => {
  const text = readSettings(disk, disk.path.join(folder, 'package.json'))
  if (text === undefined) return undefined
  try {
    const fields: unknown = JSON.parse(withoutByteOrderMark(text))
    return { folder, fields: isRecord(fields) ? fields : {} }
  } catch {
    return { folder, fields: {} }
  }
})

export const nearestManifest = memoize((disk: Disk, folder: string): Manifest | undefined => {
  for (const ancestor of ancestorsOf(disk, folder)) {
    const manifest = readManifest(disk, ancestor)
    if (manifest) return manifest
  }
})

export function isInstalled(disk: Disk, file: string, name: string, range?: string): boolean {
  const manifest = findInstalled(disk, disk.realPath(file), name)
  if (!manifest || range === undefined) return manifest !== undefined
  return loadSemver().satisfies(String(manifest.fields.version), range, { includePrerelease: true })
}

interface PlugAndPlay {
  resolveToUnqualified(name: string, issuer: string): string | null
}

/** Goes to the package's folder, since its `exports` may hide package.json from a resolver. */
function findInstalled(disk: Disk, file: string, name: string): Manifest | undefined {
  for (const ancestor of ancestorsOf(disk, disk.path.dirname(file))) {
    const manifest = readManifest(disk, disk.path.join(ancestor, 'node_modules', name))
    if (manifest) return manifest
  }
  if (!process.versions.pnp) return undefined
  try {
    const folder = (createRequire(file)('pnpapi') as PlugAndPlay).resolveToUnqualified(name, file)
    return folder === null ? undefined : readManifest(disk, folder)
  } catch {
    return undefined // Yarn throws for a package that is not a dependency.
  }
}
