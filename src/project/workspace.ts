import { ancestorsOf, type Disk } from './disk'
import { type Manifest, readManifest, readSettings } from './manifest'
import { loadCosmiconfig, loadGlob } from '../support/libraries'
import { compareCodePoints, isRecord, messageOf, withoutByteOrderMark } from '../support/text'
import { ProjectError } from './project'

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies']

export interface Workspace {
  readonly folder: string
  /** Each package's real folder by its name. A package comes after those that it depends on. */
  readonly packages: ReadonlyMap<string, string>
}

/** The npm, Yarn or pnpm workspace that a package is the top or a member of. */
export function findWorkspace(disk: Disk, packageFolder: string): Workspace | undefined {
  for (const folder of ancestorsOf(disk, packageFolder)) {
    const patterns = patternsIn(disk, folder)
    if (!patterns) continue
    const files = loadGlob().globSync(
      patterns.map(
        (pattern) => `${pattern.replace(/\/$/, '')}/${pattern.startsWith('!') ? '**' : 'package.json'}`,
      ),
      { cwd: folder, absolute: true, ignore: ['**/node_modules/**'], expandDirectories: false },
    )
    const members = files
      .sort(compareCodePoints)
      .flatMap((file) => readManifest(disk, disk.realPath(disk.path.dirname(file))) ?? [])
    if (folder === packageFolder || members.some((member) => member.folder === packageFolder))
      return { folder, packages: inDependencyOrder(disk, members) }
  }
}

function patternsIn(disk: Disk, folder: string): string[] | undefined {
  const file = disk.path.join(folder, 'pnpm-workspace.yaml')
  const yaml = readSettings(disk, file)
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
    DEPENDENCY_FIELDS.flatMap((field) => Object.keys(member.fields[field] ?? {})).forEach(visit)
    ordered.set(name, member.folder)
  }
  for (const name of byName.keys()) visit(name)
  return ordered
}
