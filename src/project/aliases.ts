import { memoize } from '../support/memoize'
import { type Alias, type AliasTable, type AliasTarget, byPrefix } from './alias-rule'
import { type AliasConfig, readAliasConfig } from './config-aliases'
import type { Context, Disk } from './context'
import { isWithin } from './file-system'
import { listFolder } from './folder'
import { listFrameworkAliases } from './framework-aliases'
import { nearestManifest, readManifest } from './manifest'
import { optionsFor } from './options'

export type { AliasTarget }

/** What the option `alias` makes of a request, if it speaks of it. */
export function mapByOption(context: Context, folder: string, request: string): AliasTarget[] | undefined {
  const targets = mapBy(context.disk, [tableOfOption(context, folder)], request)
  return targets.length > 0 ? targets : undefined
}

const tableOfOption = memoize((context: Context, start: string): AliasTable => {
  const { disk, build } = context
  const { options, aliasFile } = optionsFor(context, start)
  if (!options.alias) return []
  const folder = aliasFile
    ? disk.path.dirname(aliasFile)
    : (nearestManifest(disk, start)?.folder ?? build.cwd)
  return Object.entries(options.alias).map(([key, target]) => ({
    key,
    folder,
    rewrite: byPrefix(key, [target]),
  }))
})

/** What the tools' configs and the frameworks make of a request, by the aliases that pass a test. */
export const mapByConfigs = (
  context: Context,
  folder: string,
  request: string,
  counts?: (alias: Alias) => boolean,
): AliasTarget[] => mapBy(context.disk, listTables(context, folder), request, counts)

function mapBy(
  disk: Disk,
  tables: readonly AliasTable[],
  request: string,
  counts: (alias: Alias) => boolean = () => true,
  followsOn = true,
): AliasTarget[] {
  function place({ folder, key }: Alias, target: AliasTarget): AliasTarget[] {
    if (!target || disk.path.isAbsolute(target)) return [target]
    // SvelteKit and Jest take `src/a` for a path, and to Vite `preact/compat` is a package.
    const [head = ''] = target.split(/[\\/]/)
    if (/^\.\.?$/.test(head) || listFolder(disk, folder)?.folders.has(head))
      return [disk.path.join(folder, target)]
    // One alias may be written with another, as in `@/components`.
    const next = followsOn
      ? mapBy(
          disk,
          tables,
          target,
          (each) => each.key !== undefined && each.key !== key && counts(each),
          false,
        )
      : []
    return next.length > 0 ? next : [target]
  }
  return tables.flatMap((table) => {
    for (const alias of table) {
      const targets = counts(alias) ? alias.rewrite(request) : undefined
      if (targets) return targets.flatMap((target) => place(alias, target))
    }
    return []
  })
}

const listTables = memoize((context: Context, folder: string): AliasTable[] => {
  const top = nearestManifest(context.disk, folder)?.folder
  const tables = [
    ...listAliasConfigs(context, folder).flatMap((config) => config.tables),
    ...(top ? listFrameworkAliases(context.disk, top) : []),
  ]
  const rankOf = ([first]: AliasTable): number => Number(first?.isLastResort ?? false)
  return tables.sort((left, right) => rankOf(left) - rankOf(right))
})

/** The configs that may hold for a folder's files, the nearest first, up to the top of the workspace or the package. */
export const listAliasConfigs = memoize((context: Context, folder: string): AliasConfig[] => {
  const { disk, build } = context
  const isInWorkspace = build.workspaceFolder && isWithin(disk, build.workspaceFolder, folder)
  const home = nearestManifest(disk, folder)?.folder
  const top = isInWorkspace ? build.workspaceFolder : (home ?? build.cwd)
  const isTop = folder === top || !isWithin(disk, top, folder)
  return [
    ...readConfigsIn(disk, folder),
    ...(isTop ? [] : listAliasConfigs(context, disk.path.dirname(folder))),
  ]
})

const TOOL_CONFIG =
  /^(vite|vitest|webpack|rspack|jest|babel)[.-](.*\.)?([cm]?[jt]s|json)$|^\.babelrc(\.\w+)?$/
/** ESLint's resolver has an `alias` of another shape, which only repeats the bundler's. */
const ANY_CONFIG = /^(?!eslint).*\.config\.(.*\.)?([cm]?[jt]s|json)$|^package\.json$/
/** Where a package keeps configs that still run at its top. */
const CONFIG_FOLDERS = ['config', 'configs', 'build', 'webpack', '.storybook']

const readConfigsIn = memoize((disk: Disk, folder: string): AliasConfig[] => {
  const read = (path: string | undefined, isConfig: (name: string) => boolean): AliasConfig[] =>
    [...((path && listFolder(disk, path)?.files) || [])]
      .filter(
        ([name]) => isConfig(name) && !/\.(d|test|spec|setup)\.\w+$/.test(name.replace(/\.config\..*/, '')),
      )
      .map(([, file]) => file)
      .sort()
      .flatMap((file) => readAliasConfig(disk, file, folder) ?? [])
  // Among the source, `app.config.ts` and `webpack.ts` are modules like any other.
  if (!readManifest(disk, folder))
    return read(folder, (name) => TOOL_CONFIG.test(name) && /\.config\.|^\./.test(name))
  return [
    ...read(folder, (name) => TOOL_CONFIG.test(name) || ANY_CONFIG.test(name)),
    ...CONFIG_FOLDERS.flatMap((child) =>
      read(listFolder(disk, folder)?.folders.get(child), (name) =>
        (child === '.storybook' ? /^main\.[cm]?[jt]s$/ : TOOL_CONFIG).test(name),
      ),
    ),
  ]
})
