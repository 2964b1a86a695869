import type { Crate } from '../../modules'
import {
  type Context,
  crateRootOf,
  type Disk,
  findWorkspace,
  ignoreTestFor,
  isComponent,
  isInstalledPath,
  isScript,
  isTestFile,
  isWithin,
  listFolder,
  pathInProject,
  realPathOf,
} from '../../project'
import { reachable } from '../../support/collections'
import { memoize } from '../../support/memoize'
import { listImportedFiles } from './dependencies'
import { frameworksOf } from './frameworks'

/** A file that a tool reads. */
export interface Config {
  readonly file: string
  /** Where the tool runs: the package's folder, or the workspace's. */
  readonly workingFolder: string
}

const CONFIG_SCRIPT =
  /\.(config|conf)\.|^\.\w[\w-]*rc\b|^vitest\.(workspace|projects)\.|^(gulp|grunt|jake|knex|plop|danger)file\.|^(webpack|rollup)\.|^knip\./i
const DATA = /\.(json[c5]?|ya?ml|toml)$|^\.[\w-]+rc$|^(Procfile|Dockerfile|Makefile)$/
const LOCK_FILE = /[.-]lock\.\w+$|^npm-shrinkwrap\.|^\.pnp\./

/** What tools write for themselves, in case git does not ignore it. */
const GENERATED_FOLDER =
  /^\.(git|hg|yarn|pnpm-store|next|nuxt|output|svelte-kit|astro|docusaurus|angular|expo|turbo|nx|vercel|netlify|wrangler|venv|[\w-]*cache)$|^cache$/

/** The configs of a package and of its workspace, with the local files that they import. */
export function listConfigs({ project, files }: Crate): Config[] {
  const { context, folder } = project
  const { disk } = context
  const patterns = frameworksOf(project).flatMap(({ configs }) => configs ?? [])
  const scripts = [...files].filter(
    (file) =>
      isScript(file) &&
      (CONFIG_SCRIPT.test(disk.path.basename(file)) ||
        patterns.some((pattern) => pattern.test(pathInProject(project, file)))) &&
      !isTestFile(project, file),
  )
  const top = findWorkspace(disk, folder)?.folder ?? folder
  return [
    ...withImports(context, [...scripts, ...findConfigsAt(disk, folder)], folder),
    ...(top === folder ? [] : withImports(context, findConfigsAt(disk, top), top)),
  ]
}

function withImports(context: Context, configs: readonly string[], workingFolder: string): Config[] {
  const { disk } = context
  const starts = new Set(configs)
  // A config may import the program itself, and all of that is no config.
  const isFollowed = (file: string): boolean =>
    starts.has(file) || !isWithin(disk, crateRootOf(context, disk.path.dirname(file)).folder, file)
  const importsOf = (file: string): string[] =>
    (isScript(file) && isFollowed(file) ? listImportedFiles(context, file) : [])
      .map((each) => each.file)
      .filter((each) => isScript(each) && !isInstalledPath(disk, each))
  return Array.from(reachable(configs, importsOf), (file) => ({ file, workingFolder }))
}

/** The configs at the top of a folder, and what its dot-folders hold, as do those one level down: `docs/.vitepress`. */
const findConfigsAt = memoize((disk: Disk, folder: string): string[] => {
  const { basename } = disk.path
  const isIgnored = ignoreTestFor(disk, folder)
  const filesIn = (path: string): string[] => [...(listFolder(disk, path)?.files.values() ?? [])]
  const foldersIn = (path: string): string[] => {
    const { folders, links } = listFolder(disk, path) ?? {}
    return [...(folders?.values() ?? [])].filter(
      (each) => !links?.has(each) && !GENERATED_FOLDER.test(basename(each)),
    )
  }
  const openFoldersIn = (path: string): string[] => foldersIn(path).filter((each) => !isIgnored(each, true))
  const isData = (file: string): boolean => DATA.test(basename(file))

  const children = openFoldersIn(folder)
  const dotFolders = [folder, ...children].flatMap(foldersIn).filter((each) => basename(each).startsWith('.'))
  return [
    ...filesIn(folder).filter(
      (file) => isData(file) || (isScript(file) && CONFIG_SCRIPT.test(basename(file))),
    ),
    ...children
      .flatMap(filesIn)
      .filter((file) => basename(file) === 'manifest.json' && !isIgnored(file, false)),
    ...[...reachable(dotFolders, openFoldersIn)]
      .flatMap(filesIn)
      .filter((file) => (isScript(file) || isComponent(file) || isData(file)) && !isIgnored(file, false)),
  ]
    .filter((file) => !LOCK_FILE.test(basename(file)))
    .map((file) => (isScript(file) ? realPathOf(disk, file) : file))
})
