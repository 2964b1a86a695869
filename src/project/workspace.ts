import { ProjectError } from '../diagnostics/failure'
import { loadCosmiconfig } from '../support/libraries'
import { memoize } from '../support/memoize'
import { isRecord, messageOf, withoutByteOrderMark } from '../support/text'
import type { Disk } from './context'
import { ancestorsOf } from './file-system'
import { globFiles } from './glob'
import { listDependencies, type Manifest, readManifest, readText } from './manifest'

export const DEPENDENCY_FIELDS = [
  'dependencies',
  'devDependencies',
  'peerDependencies',
  'optionalDependencies',
]

export interface Workspace {
  readonly folder: string
  /** Each package's real folder by its name. A package comes after those that it depends on. */
  readonly packages: ReadonlyMap<string, string>
}

/** The npm, Yarn or pnpm workspace that a package is the top or a member of. */
export const findWorkspace = memoize((disk: Disk, packageFolder: string): Workspace | undefined => {
  for (const folder of ancestorsOf(disk, packageFolder)) {
    const patterns = patternsIn(disk, folder)
    if (!patterns) continue
    const globs = patterns.map(
      (pattern) => `${pattern.replace(/\/$/, '')}/${pattern.startsWith('!') ? '**' : 'package.json'}`,
    )
    const members = globFiles(disk, globs, folder).flatMap(
      (file) => readManifest(disk, disk.realPath(disk.path.dirname(file))) ?? [],
    )
    if (folder === packageFolder || members.some((member) => member.folder === packageFolder))
      return { folder, packages: inDependencyOrder(disk, members) }
  }
})

/** The folders of a package and of the others in its workspace. */
export const listWorkspaceFolders = (disk: Disk, packageFolder: string): string[] => [
  ...new Set([packageFolder, ...(findWorkspace(disk, packageFolder)?.packages.values() ?? [])]),
]

function patternsIn(disk: Disk, folder: string): string[] | undefined {
  const file = disk.path.join(folder, 'pnpm-workspace.yaml')
  const yaml = readText(disk, file)
  let field = readManifest(disk, folder)?.fields.workspaces
  try {
    if (yaml) field = loadCosmiconfig().defaultLoaders['.yaml'](file, withoutByteOrderMark(yaml))
  } catch (cause) {
    throw new ProjectError(`cannot read ${file}: ${messageOf(cause)}`)
  }
  const patterns = isRecord(field) ? field.packages : field
  return Array.isArray(patterns) ? patterns.map(String) : undefined
}

function inDependencyOrder(disk: Disk, members: readonly Manifest[]): Map<string, string> {
  const byName = new Map(
    members.map((member) => [String(member.fields.name ?? disk.path.basename(member.folder)), member]),
  )
  const ordered = new Map<string, string>()
  const entered = new Set<string>()
  function visit(name: string): void {
    const member = byName.get(name)
    if (!member || entered.has(name)) return
    entered.add(name)
    listDependencies(member.fields, DEPENDENCY_FIELDS).forEach(visit)
    ordered.set(name, member.folder)
  }
  for (const name of byName.keys()) visit(name)
  return ordered
}
