import type { ParserPlugin } from '@babel/parser'
import type { Setting } from '../lower/configuration'
import type { Atom } from '../lower/predicate'
import type { Disk } from './disk'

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
  readonly settings?: ReadonlyMap<string, Setting>
}

/** Everything outside a file's own text that its expansion can depend on. */
export interface Context {
  readonly disk: Disk
  readonly cwd: string
  readonly envName: string
  readonly caller: Caller
  /** Options from the host's own configuration, not yet validated. */
  readonly inlineOptions?: unknown
  /** The syntax that the host accepts, for modules that use more than the usual. */
  readonly parserPlugins?: readonly ParserPlugin[]
  readonly overrides?: Overrides
  /** The folders of the workspace's packages, by name. */
  readonly workspace?: ReadonlyMap<string, string>
  /** Takes each module that some `cfg` could switch on, whatever this machine and this build are. */
  readonly coversEveryBuild?: boolean
  /** Reads a module's declaration file, where it has one, in place of its code. */
  readonly prefersTypes?: boolean
  /** For callers that need only the imports and exports of other modules, not all their `locals`. */
  readonly prefersSpeed?: boolean
  variable(name: string): string | undefined
  /** Hears of each condition that is asked about. */
  onAtom?(atom: Atom): void
}

/** Where to start looking for the options and the package of a file, which may have no name. */
export function folderOf({ disk, cwd }: Context, file: string): string {
  return disk.path.isAbsolute(file) ? disk.path.dirname(file) : cwd
}
