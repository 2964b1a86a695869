import { binariesOf, binaryEntriesOf, libraryEntriesOf, reachedFrom } from '../features/graph/entry-points'
import { openProject, type Project, ProjectError } from '../project/project'
import { type Crate, crateOf } from '../modules/crate'
import { findWorkspace } from '../project/workspace'
import type { Diagnostic } from '../diagnostics/diagnostic'
import { counted, didYouMean, listOf, quote } from '../diagnostics/wording'
import type { Context } from '../project/context'
import { getOrCreate } from '../support/memoize'
import { withForwardSlashes } from '../support/text'
import { type BuildFlags, contextFor, rejectUnknownFeatures } from './build-flags'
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

export interface Selected {
  readonly crate: Crate
  /** Those of `--lib` or `--bin`, if one was given. */
  readonly entries?: readonly string[]
  /** What those entries reach, or else the whole crate. */
  readonly files: ReadonlySet<string>
}

/** The packages that a command works on. */
export interface Selection {
  readonly packages: readonly Selected[]
  readonly progress: Progress
  /** From the project's folder, or the workspace's, with forward slashes. */
  showPath(file: string): string
  print(diagnostics: readonly Diagnostic[]): void
}

export function select(terminal: Terminal, folder: string, flags: SelectionFlags): Selection {
  const { projects, base, context } = selectProjects(terminal, folder, flags)
  const { path } = context.disk
  const shown = new Map<string, string>()
  const showPath = (file: string): string =>
    getOrCreate(shown, file, () =>
      path.isAbsolute(file) ? withForwardSlashes(path.relative(base, file)) : file,
    )
  const packages = withTarget(projects, flags).map((project) => selectTarget(crateOf(project), flags))
  for (const { crate, files } of flags.verbose ? packages : []) {
    const { name, root } = crate.project
    terminal.stderr.write(
      `${name}: root ${showPath(root.file ?? root.folder) || '.'}, ${counted(files.size, 'file')}, environment ${context.envName}\n`,
    )
  }
  const progress = createProgress(
    terminal,
    packages.reduce((sum, { files }) => sum + files.size, 0),
  )
  const print = (diagnostics: readonly Diagnostic[]): void => {
    progress.clear()
    printDiagnostics(terminal, diagnostics, showPath)
  }
  return { packages, progress, showPath, print }
}

interface Projects {
  readonly projects: Project[]
  readonly base: string
  readonly context: Context
}

export function selectProjects(terminal: Terminal, folder: string, flags: SelectionFlags): Projects {
  const opened = openProjects(terminal, folder, flags)
  rejectUnknownFeatures(opened.projects, flags)
  return opened
}

function openProjects(terminal: Terminal, folder: string, flags: SelectionFlags): Projects {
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
  const context = { ...start.context, workspace: workspace?.packages }
  const open = (each: string): Project => openProject(context, each)
  const names = flags.package ?? []
  const folders = workspace?.packages ?? new Map([[start.name, start.folder]])
  const unknown = names.find((name) => !folders.has(name))
  if (unknown !== undefined) {
    throw new ProjectError(
      `no package ${quote(unknown)} here: ${didYouMean(unknown, folders.keys()) ?? `there is ${listOf(folders.keys(), 'and')}`}`,
    )
  }
  // As in Cargo, the top of a workspace that has no code of its own stands for all its members.
  const isAll =
    flags.workspace || (names.length === 0 && workspace?.folder === start.folder && !start.root.file)
  if (!workspace || (!isAll && names.length === 0))
    return { projects: [open(start.folder)], base: start.folder, context }
  const members = [...folders].filter(([name]) => isAll || names.includes(name)).map(([, each]) => each)
  const { root } = open(workspace.folder)
  const hasOwnSource = root.file !== undefined || root.folder !== workspace.folder
  return {
    projects: [...new Set([...members, ...(isAll && hasOwnSource ? [workspace.folder] : [])])].map(open),
    base: workspace.folder,
    context,
  }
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
