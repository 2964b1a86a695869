import type { ParserPlugin } from '@babel/parser'
import type * as t from '@babel/types'
import type { Source } from '../diagnostics/source'
import type { Setting } from '../lower/configuration'
import { getOrCreate, groupBy } from '../support/collections'
import { type CacheOwner, memoize } from '../support/memoize'
import { type FileSystem, openFileSystem } from './file-system'

/** What Babel's `caller` says about the host. */
export interface Caller {
  readonly name?: string
  readonly platform?: string
  readonly target?: unknown
  readonly supportsStaticESM?: boolean
}

/** What a command's flags add to the options and the environment. */
export interface Overrides {
  readonly features?: readonly string[]
  readonly hasAllFeatures?: boolean
  readonly dropsDefaultFeatures?: boolean
  readonly settings?: Readonly<Record<string, Setting>>
}

/** How a host that compiles file by file names what it writes. */
export interface Output {
  /** The extensions of the files that it compiles, if not those of all scripts. */
  readonly compiles?: readonly string[]
  /** What they become. Without one, each keeps its own. */
  readonly extension?: string
}

/** What a host or a command tells an expansion. It is plain data, so that the expansion can be repeated elsewhere. */
export interface Build {
  readonly cwd: string
  readonly envName: string
  readonly caller: Caller
  /** Options from the host's own configuration, not yet validated. */
  readonly inlineOptions?: unknown
  /** The syntax that the host accepts, for modules that use more than the usual. */
  readonly parserPlugins?: readonly ParserPlugin[]
  readonly output?: Output
  /** What the host's own resolver has answered, for a host that has one. See host-resolution.ts. */
  readonly resolutions?: Readonly<Record<string, string | null>>
  /** Resolves specifiers as the commands do, whatever the host would. */
  readonly ignoresHost?: boolean
  readonly overrides?: Overrides
  /** The top of a workspace whose packages are read from their source, whether or not they are built. */
  readonly workspaceFolder?: string
  /** Takes each module that some `cfg` could switch on, whatever this machine and this build are. */
  readonly coversEveryBuild?: boolean
  /** Reads a module's declaration file, where it has one, in place of its code. */
  readonly prefersTypes?: boolean
}

/** Text that stands in for a file's own: an editor's buffer, a draft, or what a host is compiling. */
export interface UnsavedFile extends Source {
  /** The host's own tree of the text. */
  readonly program?: t.Program
  /** What that tree imports the macro as, if not by the package's name. */
  readonly macroSpecifier?: string
}

/** The files at one moment. What is read from them is remembered, so only a new one sees a change. */
export interface Disk extends FileSystem, CacheOwner {
  /** By real path. */
  readonly unsaved: ReadonlyMap<string, UnsavedFile>
}

/** Everything outside a file's own text that its expansion can depend on. Only this file makes one. */
export interface Context extends CacheOwner {
  readonly build: Build
  readonly disk: Disk
  readonly env: Environment
}

export type Environment = Readonly<Record<string, string | undefined>>

/** As Babel decides it. */
export const defaultEnvName = (env: Environment = process.env): string =>
  env.BABEL_ENV || env.NODE_ENV || 'development'

export function createContext(
  build: Partial<Build>,
  { files = openFileSystem(), env = process.env }: { files?: FileSystem; env?: Environment } = {},
): Context {
  return {
    build: { cwd: build.cwd ?? process.cwd(), envName: defaultEnvName(env), caller: {}, ...build },
    disk: { ...files, unsaved: new Map(), caches: new Map() },
    env,
    caches: new Map(),
  }
}

/** The same files under another build. The same changes give the same context, with all that it has worked out. */
export function withBuild(context: Context, changes: Partial<Build>): Context {
  const { build, disk, env } = context
  if (Object.entries(changes).every(([key, value]) => build[key as keyof Build] === value)) return context
  const create = (): Context => ({ build: { ...build, ...changes }, disk, env, caches: new Map() })
  return getOrCreate(derivedContexts(context), JSON.stringify(changes), create)
}

const derivedContexts = memoize((_: Context) => new Map<string, Context>())

/** The project as it would be with these texts saved. */
export function withUnsaved({ build, disk, env }: Context, files: readonly UnsavedFile[]): Context {
  const { basename, dirname } = disk.path
  const unsaved = new Map(files.map((each) => [disk.realPath(each.file), each]))
  const byFolder = groupBy(unsaved.keys(), dirname)
  function list(folder: string): ReturnType<Disk['list']> {
    const entries = disk.list(folder)
    const added = byFolder.get(folder)?.map((file) => ({ name: basename(file), isFolder: false })) ?? []
    return entries?.concat(added.filter(({ name }) => !entries.some((entry) => entry.name === name)))
  }
  const read: Disk['read'] = (file) => unsaved.get(file)?.text ?? disk.read(file)
  return { build, disk: { ...disk, list, read, unsaved, caches: new Map() }, env, caches: new Map() }
}

export const realPathOf = memoize((disk: Disk, path: string): string => disk.realPath(path))

/** Where to start looking for the options and the package of a file, which may have no name. */
export function folderOf({ disk, build }: Context, file: string): string {
  return disk.path.isAbsolute(file) ? disk.path.dirname(file) : build.cwd
}
