import type { PathConditionsMap } from 'resolve-pkg-maps'
import { loadPackageMaps } from '../support/libraries'
import { attempt } from '../support/text'
import type { Context } from './context'
import { isInstalledPath, isWithin } from './file-system'
import { type Manifest, nearestManifest, readManifest } from './manifest'
import { crateRootOf, sourceBehind } from './project'
import { CONDITIONS } from './resolve-like-node'
import { listTsconfigsIn } from './tsconfig'

// package.json names built files. These lead back to their sources, whether or not the package has been built.

type ResolvePath = (path: string) => string | undefined

/** The source behind `#a`, or behind a package's import of itself, where an `outDir` says what that is. */
export function findMappedSource(
  context: Context,
  importer: string,
  request: string,
  resolve: ResolvePath,
): string | undefined {
  const { disk } = context
  const manifest = nearestManifest(disk, disk.path.dirname(importer))
  if (!manifest || isInstalledPath(disk, importer)) return undefined
  const name = String(manifest.fields.name)
  const isOwn = request.startsWith('#') || `${request}/`.startsWith(`${name}/`)
  if (!isOwn) return undefined
  const targets = listTargets(
    context,
    manifest,
    request.startsWith('#') ? request : request.slice(name.length + 1),
  )
  return findCompiledFrom(context, manifest.folder, targets, resolve)
}

/** The source of a subpath of another package in the workspace. `found` is where Node's resolution led. */
export function findSiblingSource(
  context: Context,
  folder: string,
  subpath: string,
  found: string | undefined,
  resolve: ResolvePath,
): string | undefined {
  const { disk } = context
  const root = crateRootOf(context, folder)
  const manifest = readManifest(disk, folder)
  const targets = found ? [found] : manifest ? listTargets(context, manifest, subpath) : []
  const guesses = found ? targets : [...targets, disk.path.join(folder, subpath)]
  return (
    findCompiledFrom(context, folder, targets, resolve) ??
    guesses.map((each) => sourceBehind(context, root, each)).find(Boolean) ??
    (subpath ? undefined : root.file) ??
    found ??
    targets.map(resolve).find(Boolean)
  )
}

/** The paths that `imports` gives for `#a`, or `exports` for a subpath: for the code, then for its types. */
function listTargets({ disk }: Context, { folder, fields }: Manifest, request: string): string[] {
  const isImport = request.startsWith('#')
  const map = (isImport ? fields.imports : fields.exports) as PathConditionsMap | undefined
  if (!map) return []
  const { resolveExports, resolveImports } = loadPackageMaps()
  return [CONDITIONS, ['types', ...CONDITIONS]]
    .flatMap(
      (conditions) =>
        attempt(() => (isImport ? resolveImports : resolveExports)(map, request, conditions)) ?? [],
    )
    .flatMap((target) => (target.startsWith('./') ? disk.path.join(folder, target) : []))
}

/** With no `rootDir`, TypeScript's output starts at the source's folder or at the config's. */
function findCompiledFrom(
  context: Context,
  folder: string,
  targets: readonly string[],
  resolve: ResolvePath,
): string | undefined {
  const { disk } = context
  const { dirname, join, relative } = disk.path
  const sources = targets.flatMap((target) =>
    listTsconfigsIn(disk, folder).flatMap(({ file, options: { outDir, declarationDir, rootDir } }) => {
      const at = (path: string): string => disk.path.resolve(dirname(file), path)
      const roots = rootDir ? [at(rootDir)] : [crateRootOf(context, folder).folder, dirname(file)]
      return [declarationDir, outDir]
        .flatMap((out) =>
          out && !isWithin(disk, at(out), folder) && isWithin(disk, at(out), target) ? at(out) : [],
        )
        .flatMap((out) =>
          roots.map((root) => join(root, relative(out, target).replace(/\.d\.([cm]?)ts$/, '.$1js'))),
        )
    }),
  )
  return [...new Set(sources)].map(resolve).find(Boolean)
}
