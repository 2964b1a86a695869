import { isBuiltin } from 'node:module'
import type { ResolverFactory } from 'oxc-resolver'
import { loadResolver } from '../support/libraries'
import { getOrCreate, memoize } from '../support/memoize'
import type { Context } from './context'
import { crateRootOf, sourceBehind } from './crate-root'
import { ancestorsOf, type Disk } from './disk'
import { SCRIPT_EXTENSIONS } from './file-names'
import { findModule } from './find-module'
import { type Folder, folderAround, listFolder } from './folder'
import { nearestManifest, readSettings } from './manifest'
import type { ImportedModule, Module } from '../modules/model'

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier)

export const packageNameOf = (specifier: string): string =>
  /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier

export const realPathOf = memoize((disk: Disk, path: string): string => disk.realPath(path))

export function isSamePackage(disk: Disk, left: string, right: string): boolean {
  const packageOf = (file: string): string | undefined =>
    disk.path.isAbsolute(file)
      ? nearestManifest(disk, disk.path.dirname(realPathOf(disk, file)))?.folder
      : file
  return packageOf(left) === packageOf(right)
}

/** The real path of a module's file, if it has one that can be found. */
export const fileOf = memoize((context: Context, module: Module): string | undefined => {
  const path =
    module.kind === 'file'
      ? module.path
      : module.kind === 'imported'
        ? resolveImport(context, module)
        : undefined
  return path === undefined
    ? undefined
    : realPathOf(context.disk, context.prefersTypes ? typesOf(context.disk, path) : path)
})

function typesOf(disk: Disk, path: string): string {
  const name = disk.path
    .basename(path)
    .normalize()
    .replace(/\.([cm]?)jsx?$/, '.d.$1ts')
  return listFolder(disk, disk.path.dirname(path))?.files.get(name) ?? path
}

function resolveImport(context: Context, module: ImportedModule): string | undefined {
  const { disk } = context
  const { importer, specifier } = module
  const folder = folderAround(disk, importer)
  if (!folder || isBuiltin(specifier)) return undefined
  const found = isRelative(specifier) && findRelative(context, folder, specifier)
  if (found) return found

  const path = askResolver(context, module)
  const sibling = context.workspace?.get(packageNameOf(specifier))
  if (sibling === undefined) return path
  // A package of the workspace is read from its source, whether or not it is built.
  const root = crateRootOf(context, sibling)
  const subpath = specifier.slice(packageNameOf(specifier).length + 1)
  if (path?.includes(`${disk.path.sep}node_modules${disk.path.sep}`) && !path.startsWith(sibling)) return path
  return (
    sourceBehind(context, root, path ?? disk.path.join(sibling, subpath)) ??
    (subpath ? undefined : root.file) ??
    path
  )
}

/** The listings at hand answer for most relative paths, which spares loading the resolver. */
function findRelative(context: Context, folder: Folder, specifier: string): string | undefined {
  const find = (name: string): string | undefined => findModule(context, [folder], name)?.module.path
  return getOrCreate(
    foundFrom(context, folder),
    specifier,
    () => find(specifier) ?? find(specifier.replace(/\.jsx?$/, '')),
  )
}

const foundFrom = memoize<Context, Folder, Map<string, string | undefined>>(() => new Map())

function askResolver(
  { disk, prefersTypes }: Context,
  { importer, specifier }: ImportedModule,
): string | undefined {
  const resolver = resolverFor(disk, jsconfigFor(disk, disk.path.dirname(importer)) ?? 'auto')
  // What follows a `?` is for the bundler.
  const request = specifier.replace(/(?<=.)\?.*/, '')
  return (
    (prefersTypes ? resolver.resolveDtsSync(importer, request).path : undefined) ??
    resolver.resolveFileSync(importer, request).path ??
    // A tsconfig that cannot be read must not hide the packages.
    resolverFor(disk, undefined).resolveFileSync(importer, request).path
  )
}

/** The resolver finds a tsconfig.json by itself, but not its twin for JavaScript. */
const jsconfigFor = memoize((disk: Disk, folder: string): string | undefined => {
  for (const ancestor of ancestorsOf(disk, folder)) {
    if (readSettings(disk, disk.path.join(ancestor, 'tsconfig.json')) !== undefined) return undefined
    const jsconfig = disk.path.join(ancestor, 'jsconfig.json')
    if (readSettings(disk, jsconfig) !== undefined) return jsconfig
  }
})

const resolverFor = memoize((_disk: Disk, configFile: string | undefined): ResolverFactory => {
  return new (loadResolver().ResolverFactory)({
    ...(configFile && { tsconfig: configFile === 'auto' ? configFile : { configFile } }),
    extensions: [...SCRIPT_EXTENSIONS, '.json', '.d.ts'],
    extensionAlias: {
      '.js': ['.js', '.ts', '.tsx', '.jsx', '.d.ts'],
      '.jsx': ['.jsx', '.tsx'],
      '.mjs': ['.mjs', '.mts', '.d.mts'],
      '.cjs': ['.cjs', '.cts', '.d.cts'],
    },
    conditionNames: ['import', 'module', 'node', 'require'],
    mainFields: ['module', 'main', 'types'],
  })
})
