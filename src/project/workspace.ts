import { type Diagnostic, warning } from '../diagnostics/diagnostic'
import { ProjectError } from '../diagnostics/failure'
import { spanOfText } from '../diagnostics/source'
import { loadCosmiconfig } from '../support/libraries'
import { memoize } from '../support/memoize'
import { isRecord, messageOf, withForwardSlashes, withoutByteOrderMark } from '../support/text'
import type { Disk } from './context'
import { ancestorsOf, relativePath } from './file-system'
import { globFiles } from './glob'
import { listDependencies, type Manifest, marksPackage, readManifest, readText, tryToRead } from './manifest'

export const DEPENDENCY_FIELDS = [
  'dependencies',
  'devDependencies',
  'peerDependencies',
  'optionalDependencies',
]

export interface Workspace {
  readonly folder: string
  /**
   * Each package's real folder by its name, or by its path if the name is taken. A package comes after those that it
   * depends on.
   */
  readonly packages: ReadonlyMap<string, string>
  /** Why it has no members, if it was meant to have some. */
  readonly fault?: Diagnostic
}

/** The npm, Yarn or pnpm workspace that a package is the top or a member of. */
export const findWorkspace = memoize((disk: Disk, packageFolder: string): Workspace | undefined => {
  for (const folder of ancestorsOf(disk, packageFolder)) {
    const workspace = readWorkspace(disk, folder)
    if (workspace && [folder, ...workspace.packages.values()].includes(packageFolder)) return workspace
  }
})

/** A member of a workspace is a package even with no name. */
export const isPackage = (disk: Disk, manifest: Manifest): boolean =>
  marksPackage(manifest) || findWorkspace(disk, manifest.folder) !== undefined

/** The folders of a package and of the others in its workspace. */
export const listWorkspaceFolders = (disk: Disk, packageFolder: string): string[] => [
  ...new Set([packageFolder, ...(findWorkspace(disk, packageFolder)?.packages.values() ?? [])]),
]

const readWorkspace = memoize((disk: Disk, folder: string): Workspace | undefined => {
  const pnpmFile = disk.path.join(folder, 'pnpm-workspace.yaml')
  // pnpm keeps its settings in that file too, so only `packages` makes it speak of members.
  const ofPnpm = readYaml(disk, pnpmFile)?.packages ?? undefined
  const field = readManifest(disk, folder)?.fields.workspaces
  const written = ofPnpm ?? (isRecord(field) ? field.packages : field) ?? undefined
  if (written === undefined) return undefined
  const patterns = Array.isArray(written) ? written.map(String) : undefined
  const members = matchMembers(disk, folder, patterns ?? [], ofPnpm !== undefined)
  const packages = inDependencyOrder(nameMembers(disk, folder, members))
  if (members.length > 0 || patterns?.length === 0) return { folder, packages }
  const [file, key] =
    ofPnpm === undefined ? [disk.path.join(folder, 'package.json'), 'workspaces'] : [pnpmFile, 'packages']
  const reason = patterns ? 'matches no folder with a package.json' : 'is not a list'
  const span = spanOfText({ file, text: readText(disk, file) ?? '' }, key)
  const help = 'list the folders of its packages there, as in ["packages/*"], or remove the key'
  const fault = warning('empty-workspace', `this workspace has no members: \`${key}\` ${reason}`, span, {
    help,
  })
  return { folder, packages, fault }
})

function readYaml(disk: Disk, file: string): Record<string, unknown> | undefined {
  const { text, failure } = tryToRead(disk, file)
  if (failure) throw failure
  try {
    if (text?.includes('\0')) throw new Error('it is not UTF-8 text; save it as UTF-8')
    const value: unknown =
      text &&
      loadCosmiconfig().defaultLoaders['.yaml'](file, withoutByteOrderMark(text).replace(/\r\n?/g, '\n'))
    if (value && !isRecord(value)) throw new Error('it must hold keys, such as `packages:`')
    return isRecord(value) ? value : undefined
  } catch (cause) {
    throw new ProjectError(`cannot read ${file}: ${messageOf(cause)}`)
  }
}

/** For npm a later pattern takes back what a negation left out. For pnpm a negation holds wherever it stands. */
function matchMembers(disk: Disk, folder: string, patterns: readonly string[], isPnpm: boolean): Manifest[] {
  const globs = patterns.map((pattern) => {
    const [, marks = '', path = ''] = /^(!*)(?:\.?\/+)?(.*?)\/*$/s.exec(withForwardSlashes(pattern)) ?? []
    return `${marks.length % 2 === 1 ? '!' : ''}${path || '.'}/package.json`
  })
  const isNegation = (glob: string): boolean => glob.startsWith('!')
  const files = globs.flatMap((glob, index) => {
    const negations = globs.slice(isPnpm ? 0 : index).filter(isNegation)
    return isNegation(glob) ? [] : globFiles(disk, [glob, ...negations, '!**/bower_components/**'], folder)
  })
  const folders = new Set(files.sort().map((file) => disk.realPath(disk.path.dirname(file))))
  return [...folders].flatMap((each) => readManifest(disk, each) ?? [])
}

/** As in npm, one with no name has its folder's. pnpm lets two share a name, and both are members. */
function nameMembers(disk: Disk, top: string, members: readonly Manifest[]): Map<string, Manifest> {
  const written = new Set(members.map(({ fields }) => fields.name))
  const byName = new Map<string, Manifest>()
  for (const member of members) {
    const name = String(member.fields.name ?? disk.path.basename(member.folder))
    const isTaken = byName.has(name) || (member.fields.name === undefined && written.has(name))
    byName.set(isTaken ? `./${relativePath(disk, top, member.folder)}` : name, member)
  }
  return byName
}

function inDependencyOrder(byName: ReadonlyMap<string, Manifest>): Map<string, string> {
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
