import { isBuiltin } from 'node:module'
import { getOrCreate } from '../support/collections'
import { memoize } from '../support/memoize'
import { type AliasTarget, mapByConfigs, mapByOption } from './aliases'
import { findMappedSource, findSiblingSource } from './built-files'
import type { Context } from './context'
import { ancestorsOf, isInstalledPath, isWithin, relativePath } from './file-system'
import { findModule } from './find-module'
import { type Folder, folderAround } from './folder'
import { isVirtual } from './framework-aliases'
import { askHost } from './host-resolution'
import { nearestManifest } from './manifest'
import { resolveLikeNode } from './resolve-like-node'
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

/** The file that an import loads, if it can be found. The host has the last word. */
export function resolveSpecifier(context: Context, module: SpecifierRef): string | undefined {
  const own = resolveWithoutHost(context, module)
  return askHost(context, module, own) ?? own
}

/** webpack's loaders come before a `!`, and what follows a `?` is for the bundler. */
const withoutQuery = (specifier: string): string => specifier.replace(/(?<=.)\?.*/, '')

const isCommand = ({ build: { caller } }: Context): boolean => !caller.name && !caller.platform

function resolveWithoutHost(context: Context, { importer, specifier }: SpecifierRef): string | undefined {
  const { disk, build } = context
  const folder = folderAround(disk, importer)
  if (!folder || isBuiltin(specifier)) return undefined
  const request = withoutQuery(specifier)
  const resolve = (each: string): string | undefined =>
    getOrCreate(resolvedIn(context, folder), each, () => resolveFrom(context, folder, each))
  const resolvePath = (path: string): string | undefined =>
    resolve(`./${relativePath(disk, folder.path, path)}`)
  const resolveLoaded = (): string | undefined =>
    specifier.includes('!')
      ? resolveWithoutHost(context, importedBy(importer, specifier.slice(specifier.lastIndexOf('!') + 1)))
      : undefined

  function resolvePackage(each: string): string | undefined {
    const path =
      (isCommand(context) ? findMappedSource(context, importer, each, resolvePath) : undefined) ??
      resolve(each)
    const name = packageNameOf(each)
    // A package that imports itself by name may not be built yet either.
    const own = path || !isCommand(context) ? undefined : nearestManifest(disk, disk.path.dirname(importer))
    const sibling =
      own?.fields.name === name && own.fields.exports
        ? own.folder
        : build.workspaceFolder && findWorkspace(disk, build.workspaceFolder)?.packages.get(name)
    if (!sibling || (path && isInstalledPath(disk, path) && !isWithin(disk, sibling, path))) return path
    return findSiblingSource(context, sibling, each.slice(name.length + 1), path, resolvePath)
  }

  function resolveFirst(targets: Iterable<AliasTarget>): string | undefined {
    for (const target of targets) {
      const file = target && (disk.path.isAbsolute(target) ? resolvePath(target) : resolvePackage(target))
      if (file) return file
    }
  }

  if (!isRelative(request))
    return resolveFirst(listAliasTargets(context, importer, request, [request])) ?? resolveLoaded()
  return (
    resolve(specifier) ??
    resolve(request) ??
    resolveFirst(listAliasTargets(context, importer, request)) ??
    resolveLoaded()
  )
}

/**
 * The paths and packages that aliases offer for a request, by precedence, with `unaliased` in its place among them.
 * It is lazy, so that a build reads no config for a request that resolves without one.
 */
function* listAliasTargets(
  context: Context,
  importer: string,
  request: string,
  unaliased: readonly string[] = [],
): Generator<AliasTarget> {
  const { disk } = context
  const folder = disk.path.dirname(importer)
  const isOpen = !isRelative(request) && !isInstalledPath(disk, importer)
  const placed = (targets: readonly AliasTarget[]): AliasTarget[] =>
    targets.flatMap((each) => (each ? [...listSitePaths(context, folder, each), each] : each))
  const chosen = isOpen ? mapByOption(context, folder, request) : undefined
  if (chosen) return yield* placed(chosen)
  yield* findOwningTsconfig(disk, importer)?.mapSpecifier(request, folder) ?? []
  if (isOpen && isCommand(context))
    yield* placed(mapByConfigs(context, folder, request, ({ isLastResort }) => !isLastResort)).filter(
      (each) => each && disk.path.isAbsolute(each) && !isInstalledPath(disk, each),
    )
  yield* listSitePaths(context, folder, request)
  yield* unaliased
  if (isOpen) yield* placed(mapByConfigs(context, folder, request))
}

/** Vite and browsers take `/a` from the site's root, some folder above. */
function listSitePaths({ disk }: Context, folder: string, request: string): string[] {
  const top = request.startsWith('/') ? nearestManifest(disk, folder)?.folder : undefined
  if (!top || isWithin(disk, top, request)) return []
  const roots = [...ancestorsOf(disk, folder)].filter((each) => isWithin(disk, top, each)).reverse()
  return [...roots, ...['public', 'static'].map((each) => disk.path.join(top, each))].map((root) =>
    disk.path.join(root, request),
  )
}

/** Every path that a request may stand for, outside packages. Nothing need be there. */
export function listPlaces(context: Context, importer: string, request: string): string[] {
  const { path } = context.disk
  const isPath = isRelative(request) || path.isAbsolute(request)
  const own = isPath ? [path.resolve(path.dirname(importer), request)] : []
  const mapped = [...listAliasTargets(context, importer, request)].flatMap((each) =>
    each && path.isAbsolute(each) ? path.normalize(each) : [],
  )
  return [...new Set(isRelative(request) ? [...own, ...mapped] : [...mapped, ...own])]
}

/** Whether an alias or a framework says that a specifier is no file of the project's. */
export function isKnownExternal(context: Context, importer: string, specifier: string): boolean {
  const { disk } = context
  const folder = disk.path.dirname(importer)
  const request = withoutQuery(specifier)
  if (isVirtual(disk, folder, request)) return true
  if (isRelative(request)) return false
  const [first] =
    mapByOption(context, folder, request) ??
    mapByConfigs(context, folder, request, ({ key }) => key !== undefined)
  return first !== undefined && (!first || !disk.path.isAbsolute(first) || isInstalledPath(disk, first))
}

const resolvedIn = memoize<Context, Folder, Map<string, string | undefined>>(() => new Map())

/** The listings at hand answer for most relative paths, which spares loading the resolver. */
function resolveFrom(context: Context, folder: Folder, request: string): string | undefined {
  const find = (name: string): string | undefined => findModule(context, [folder], name)?.module.path
  const listed = isRelative(request) ? (find(request) ?? find(request.replace(/\.jsx?$/, ''))) : undefined
  return listed ?? resolveLikeNode(context, folder.path, request)
}
