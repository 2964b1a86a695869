import { createRequire } from 'node:module'
import { isBug, ProjectError } from '../diagnostics/failure'
import { loadSemver } from '../support/libraries'
import { memoize } from '../support/memoize'
import { attempt, isRecord, messageOf, withoutByteOrderMark } from '../support/text'
import { type Disk, realPathOf } from './context'
import { ancestorsOf } from './file-system'

export interface Manifest {
  readonly folder: string
  readonly fields: Readonly<Record<string, unknown>>
}

/** A file's text, or why it cannot be read. Both are absent if there is no such file. */
export const tryToRead = memoize((disk: Disk, file: string): { text?: string; failure?: ProjectError } => {
  try {
    return { text: disk.read(file) }
  } catch (cause) {
    if (isBug(cause)) throw cause
    return { failure: new ProjectError(`cannot read ${file}: ${messageOf(cause)}`, { cause }) }
  }
})

/** `undefined` for a file that is off limits too, as settings in a folder above the project may be. */
export const readText = (disk: Disk, file: string): string | undefined => tryToRead(disk, file).text

/** The folder's own package.json. A broken one still marks a package; reading the options reports it. */
export const readManifest = memoize((disk: Disk, folder: string): Manifest | undefined => {
  const text = readText(disk, disk.path.join(folder, 'package.json'))
  if (text === undefined) return undefined
  const fields = attempt((): unknown => JSON.parse(withoutByteOrderMark(text)))
  return { folder, fields: isRecord(fields) ? fields : {} }
})

/** A package.json with only a `type` or the like marks no package of its own. */
export const marksPackage = ({ fields }: Manifest): boolean => 'name' in fields || 'private' in fields

/** The packages that these fields of a package.json depend on. */
export const listDependencies = (
  fields: Manifest['fields'],
  kinds = ['dependencies', 'devDependencies'],
): string[] => kinds.flatMap((kind) => Object.keys(fields[kind] ?? {}))

export function isSamePackage(disk: Disk, left: string, right: string): boolean {
  const packageOf = (file: string): string | undefined =>
    disk.path.isAbsolute(file)
      ? nearestManifest(disk, disk.path.dirname(realPathOf(disk, file)))?.folder
      : file
  return packageOf(left) === packageOf(right)
}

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
  // Yarn throws for a package that is not a dependency.
  const folder = attempt(() =>
    (createRequire(file)('pnpapi') as PlugAndPlay).resolveToUnqualified(name, file),
  )
  return folder ? readManifest(disk, folder) : undefined
}
