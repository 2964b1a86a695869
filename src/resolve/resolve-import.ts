import { isBuiltin } from 'node:module'
import type { ResolverFactory } from 'oxc-resolver'
import { loadResolver } from '../support/libraries'
import { memoize } from '../support/memoize'
import type { Context } from './context'
import type { Disk } from './disk'
import { SCRIPT_EXTENSIONS } from './file-names'
import { findModule } from './find-module'
import { isOnDisk, listFolder } from './folder'
import type { Module } from './model'

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier)

export const realPathOf = memoize((disk: Disk, path: string): string => disk.realPath(path))

/** The real path of a module's file, if it has one that can be found. */
export function fileOf(context: Context, module: Module): string | undefined {
  const path =
    module.kind === 'file' ? module.path : resolveImport(context, module.importer, module.specifier)
  return path === undefined
    ? undefined
    : realPathOf(context.disk, context.prefersTypes ? typesOf(context.disk, path) : path)
}

function typesOf(disk: Disk, path: string): string {
  const name = disk.path
    .basename(path)
    .normalize()
    .replace(/\.([cm]?)jsx?$/, '.d.$1ts')
  return listFolder(disk, disk.path.dirname(path))?.files.get(name) ?? path
}

function resolveImport(context: Context, importer: string, specifier: string): string | undefined {
  const { disk } = context
  if (!isOnDisk(disk, importer) || isBuiltin(specifier)) return undefined
  // The listings at hand answer for most relative paths, which spares loading the resolver.
  const folder = isRelative(specifier) ? listFolder(disk, disk.path.dirname(importer)) : undefined
  const found =
    folder &&
    (findModule(context, [folder], specifier) ??
      findModule(context, [folder], specifier.replace(/\.jsx?$/, '')))
  if (found) return found.module.path
  const types = context.prefersTypes
    ? resolverFor(disk, true).resolveDtsSync(importer, specifier).path
    : undefined
  if (types) return types
  // A tsconfig that cannot be read must not hide the packages.
  return (
    resolverFor(disk, true).resolveFileSync(importer, specifier).path ??
    resolverFor(disk, false).resolveFileSync(importer, specifier).path
  )
}

const resolverFor = memoize((_disk: Disk, readsTsconfig: boolean): ResolverFactory => {
  return new (loadResolver().ResolverFactory)({
    ...(readsTsconfig && { tsconfig: 'auto' }),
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
