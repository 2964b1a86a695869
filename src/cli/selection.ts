import { type Command, Option } from 'commander'
import { collectDiagnostics, type Diagnostic } from '../diagnostics/diagnostic'
import { ProjectError } from '../diagnostics/failure'
import type { ShowPath } from '../diagnostics/render'
import { counted, didYouMean, listOf, printable, quote } from '../diagnostics/wording'
import { binariesOf, binaryEntriesOf, libraryEntriesOf, reachedFrom } from '../features/graph/entry-points'
import { type Crate, openCrate } from '../modules'
import {
  type Context,
  findWorkspace,
  listConfigFaults,
  openProject,
  type Project,
  relativePath,
  withBuild,
} from '../project'
import { getOrCreate } from '../support/collections'
import { addBuildFlags, type BuildFlags, contextFor, rejectUnknownFeatures } from './build-flags'
import { createProgress, type Progress } from './progress'
import { printDiagnostics, type Terminal } from './terminal'

export interface SelectionFlags extends BuildFlags {
  readonly manifestPath?: string
  readonly package?: readonly string[]
  readonly workspace?: boolean
  readonly lib?: boolean
  readonly bin?: string
  readonly verbose?: boolean
}

export function addPackageFlags(command: Command): Command {
  const collect = (name: string, earlier: string[] = []): string[] => [...earlier, name]
  return command
    .optionsGroup('Packages:')
    .option('--manifest-path <file>', 'the package.json of the project')
    .option('-p, --package <name>', 'a package of the workspace; may be repeated', collect)
    .addOption(
      new Option('--workspace', 'every package of the workspace, in dependency order').conflicts('package'),
    )
}

/** The flags that choose packages, a target in them and a configuration. */
export function addSelectionFlags(command: Command): Command {
  return addPackageFlags(
    addBuildFlags(command.optionsGroup('Options:').option('--verbose', 'say more about what was read')),
  )
    .option('--lib', 'only what the package publishes as a library leads to')
    .addOption(new Option('--bin <name>', 'only what this `bin` of package.json leads to').conflicts('lib'))
    .optionsGroup('Options:')
}

export interface Selected {
  readonly crate: Crate
  /** Those of `--lib` or `--bin`, if one was given. */
  readonly entries?: readonly string[]
  /** What those entries reach, or else the whole crate. */
  readonly files: ReadonlySet<string>
}

/** The packages that a command works on. */
export interface Selection {
  readonly context: Context
  readonly packages: readonly Selected[]
  readonly fileCount: number
  readonly progress: Progress
  /** What could not be read of the configs, each once. With any, an import may have been missed. */
  readonly configFaults: readonly Diagnostic[]
  /** From the project's folder, or the workspace's, with forward slashes. For data, such as JSON. */
  pathOf(file: string): string
  /** The same for text, with control characters escaped. */
  showPath(file: string): string
  print(diagnostics: readonly Diagnostic[]): void
}

/** Prints the faults of the configs too. */
export function select(terminal: Terminal, folder: string, flags: SelectionFlags): Selection {
  const selection = selectQuietly(terminal, folder, flags)
  selection.print(selection.configFaults)
  return selection
}

/** For a command that has those faults in a report of its own. */
export function selectQuietly(terminal: Terminal, folder: string, flags: SelectionFlags): Selection {
  const { projects, context, pathOf, showPath } = selectProjects(terminal, folder, flags)
  const packages = withTarget(projects, flags).map((project) => selectTarget(crateOf(project), flags))
  for (const { crate, files } of flags.verbose ? packages : [])
    printRoot(terminal, crate.project, showPath, files.size)
  const fileCount = packages.reduce((sum, { files }) => sum + files.size, 0)
  if (fileCount === 0) {
    throw new ProjectError(
      `there is no source file in ${listOf(
        projects.map((each) => each.folder),
        'or',
      )}: name the project's folder, and see that git does not ignore its files`,
    )
  }
  const { diagnostics: configFaults, report } = collectDiagnostics()
  for (const { crate } of packages) listConfigFaults(crate.project).forEach(report)
  const progress = createProgress(terminal, fileCount)
  const print = (diagnostics: readonly Diagnostic[]): void => {
    progress.clear()
    printDiagnostics(terminal, diagnostics, showPath, {
      showsAll: flags.verbose,
      remedy: 'add --verbose to see all',
    })
  }
  return { context, packages, fileCount, progress, configFaults, pathOf, showPath, print }
}

/** What `--verbose` says of a package. */
export function printRoot(
  { stderr }: Terminal,
  { name, root, context }: Project,
  showPath: ShowPath,
  count?: number,
): void {
  const files = count === undefined ? '' : `, ${counted(count, 'file')}`
  stderr.write(
    `${printable(name)}: root ${showPath(root.file ?? root.folder) || '.'}${files}, environment ${context.build.envName}\n`,
  )
}

const crateOf = ({ context, folder }: Project): Crate => openCrate(context, folder)

interface Projects extends Pick<Selection, 'context' | 'pathOf' | 'showPath'> {
  readonly projects: Project[]
}

export function selectProjects(terminal: Terminal, folder: string, flags: SelectionFlags): Projects {
  const plain = contextFor(terminal, flags)
  const { disk } = plain
  const manifest = flags.manifestPath && disk.path.resolve(terminal.cwd, flags.manifestPath)
  if (manifest && (disk.path.basename(manifest) !== 'package.json' || disk.read(manifest) === undefined)) {
    throw new ProjectError(
      `--manifest-path must name a package.json, and ${quote(flags.manifestPath)} is none`,
    )
  }
  const start = openProject(plain, manifest ? disk.path.dirname(manifest) : folder)
  const workspace = findWorkspace(disk, start.folder)
  const context = withBuild(start.context, { workspaceFolder: workspace?.folder })
  const open = (each: string): Project => openProject(context, each)
  const names = flags.package ?? []
  const folders = workspace?.packages.size ? workspace.packages : new Map([[start.name, start.folder]])
  const unknown = names.find((name) => !folders.has(name))
  if (unknown !== undefined) {
    const advice = didYouMean(unknown, folders.keys()) ?? `there is ${listOf(folders.keys(), 'and')}`
    throw new ProjectError(`no package ${quote(unknown)} here: ${advice}`)
  }
  // As in Cargo, the top of a workspace that has no code of its own stands for all its members.
  const isAll =
    flags.workspace || (names.length === 0 && workspace?.folder === start.folder && !start.root.file)
  const top = isAll || names.length > 0 ? workspace?.folder : undefined
  const members = top
    ? [...folders].filter(([name]) => isAll || names.includes(name)).map(([, each]) => each)
    : [start.folder]
  const root = top && open(top).root
  const hasOwnSource = root && (root.file !== undefined || root.folder !== top)
  if (isAll && hasOwnSource) members.push(top)
  else if (isAll && workspace?.fault) throw ProjectError.from([{ ...workspace.fault, severity: 'error' }])
  const projects = [...new Set(members)].map(open)
  rejectUnknownFeatures(projects, flags)
  const base = top ?? start.folder
  const shown = new Map<string, string>()
  const pathOf: ShowPath = (file) => getOrCreate(shown, file, () => relativePath(disk, base, file))
  return { projects, context, pathOf, showPath: (file) => printable(pathOf(file)) }
}

/** Of several packages, those that lack the target are passed over, unless all do. */
function withTarget(projects: Project[], { lib, bin }: SelectionFlags): Project[] {
  const having = projects.filter((project) =>
    bin !== undefined ? binariesOf(project).has(bin) : !lib || libraryEntriesOf(crateOf(project)).length > 0,
  )
  return having.length > 0 ? having : projects
}

function selectTarget(crate: Crate, { lib, bin }: SelectionFlags): Selected {
  const entries = bin !== undefined ? binaryEntriesOf(crate, bin) : lib ? libraryEntriesOf(crate) : undefined
  if (entries?.length === 0)
    throw new ProjectError(`no source file was found for that target of ${quote(crate.project.name)}`)
  return { crate, entries, files: entries ? reachedFrom(crate, crate.project.context, entries) : crate.files }
}
