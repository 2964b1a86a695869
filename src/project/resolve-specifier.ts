import { isBuiltin } from 'node:module'
import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import type { Context } from './context'
import { crateRootOf, sourceBehind } from './crate-root'
import { isInstalledPath, isWithin, relativePath } from './file-system'
import { findModule } from './find-module'
import { type Folder, folderAround } from './folder'
import { resolveLikeNode } from './node-resolver'
import { findOwningTsconfig } from './tsconfig'
import { findWorkspace } from './workspace'

/** A module that is known by the specifier that a file wrote for it. */
export interface SpecifierRef {
  readonly kind: 'specifier'
  readonly specifier: string
  readonly importer: string
}

export const importedBy = (importer: string, specifier: string): SpecifierRef => ({
  kind: 'specifier',
  specifier,
  importer,
})

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier)

export const packageNameOf = (specifier: string): string =>
  /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier

/** The file that an import loads, if it can be found. */
export function resolveSpecifier(
  context: Context,
  { importer, specifier }: SpecifierRef,
): string | undefined {
  const { disk, build } = context
  const folder = folderAround(disk, importer)
  if (!folder || isBuiltin(specifier)) return undefined
  // What follows a `?` is for the bundler.
  const request = specifier.replace(/(?<=.)\?.*/, '')
  const resolve = (each: string): string | undefined =>
    getOrCreate(resolvedIn(context, folder), each, () => resolveFrom(context, folder, each))
  const resolveAlias = (): string | undefined =>
    (findOwningTsconfig(disk, importer)?.mapSpecifier(request, folder.path) ?? []).reduce<string | undefined>(
      (found, candidate) => found ?? resolve(`./${relativePath(disk, folder.path, candidate)}`),
      undefined,
    )
  if (isRelative(request)) return resolve(specifier) ?? resolve(request) ?? resolveAlias()

  const path = resolveAlias() ?? resolve(request)
  const name = packageNameOf(specifier)
  const sibling = build.workspaceFolder && findWorkspace(disk, build.workspaceFolder)?.packages.get(name)
  if (!sibling || (path && isInstalledPath(disk, path) && !isWithin(disk, sibling, path))) return path
  const root = crateRootOf(context, sibling)
  const subpath = specifier.slice(name.length + 1)
  return (
    sourceBehind(context, root, path ?? disk.path.join(sibling, subpath)) ??
    (subpath ? undefined : root.file) ??
    path
  )
}

const resolvedIn = memoize<Context, Folder, Map<string, string | undefined>>(() => new Map())

/** The listings at hand answer for most relative paths, which spares loading the resolver. */
function resolveFrom(context: Context, folder: Folder, request: string): string | undefined {
  const find = (name: string): string | undefined => findModule(context, [folder], name)?.module.path
  const listed = isRelative(request) ? (find(request) ?? find(request.replace(/\.jsx?$/, ''))) : undefined
  return listed ?? resolveLikeNode(context, folder.path, request)
}
