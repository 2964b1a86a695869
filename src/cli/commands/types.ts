import { Option } from 'commander'
import { ProjectError } from '../../diagnostics/failure'
import { sidecarStyleOf } from '../../features/graph/specifier-style'
import { addSidecarLine } from '../../features/types/readers'
import { describeProject } from '../../features/types/typings'
import { openCrate } from '../../modules'
import { findWorkspace, openProject, type Project } from '../../project'
import { addBuildFlags, choosesBuild } from '../build-flags'
import type { Subcommand } from '../command'
import { isUtf8File, writeRewrites } from '../files'
import { addPackageFlags, type SelectionFlags, selectProjects } from '../selection'
import { EXIT, type ExitStatus, printLine, type Terminal } from '../terminal'
import { updateTypes, usesMacro } from '../update-types'
import { watchProjects } from '../watch'

interface TypesFlags extends SelectionFlags {
  readonly check?: boolean
  readonly watch?: boolean
  readonly sidecars?: boolean
  readonly declarations?: string
}

export const typesCommand: Subcommand<string, TypesFlags> = {
  name: 'types',
  description: 'write the files that show TypeScript your barrels',
  examples: ['moddef types', 'moddef types --check --workspace'],
  addFlags(command) {
    const watch = new Option('--watch', 'keep the files current as the project changes')
    const sidecars = new Option(
      '--sidecars',
      'add a line to each barrel, so that other programs see its types too',
    )
    command
      .option('--check', 'write nothing; show what is out of date, and exit with 1 if anything is')
      .addOption(watch.conflicts(['check', 'declarations']))
      .addOption(sidecars.conflicts(['check', 'declarations']))
      .addOption(
        new Option(
          '--declarations <folder>',
          'mend the files that `tsc --declaration` wrote there',
        ).conflicts('workspace'),
      )
    addPackageFlags(command)
    addBuildFlags(command, 'Configuration, for --declarations:')
  },
  run: runTypes,
}

async function runTypes(terminal: Terminal, folder: string, flags: TypesFlags): Promise<ExitStatus> {
  if (flags.declarations === '') throw new ProjectError('--declarations needs a folder')
  if (!flags.declarations && choosesBuild(flags))
    throw new ProjectError(
      'a build can be chosen only with --declarations: the generated types cover every build',
    )
  if (flags.sidecars && !addSidecars(terminal, folder, flags)) return EXIT.findings
  if (!flags.watch) return update(terminal, folder, flags)
  const { projects } = selectProjects(terminal, folder, flags)
  await watchProjects(projects, terminal, (round) => update(round, folder, flags), 'Watching for changes.\n')
  return EXIT.fine
}

const thoseWithBarrels = (projects: Project[]): Project[] =>
  projects.length > 1 ? projects.filter(usesMacro) : projects

/** The top of a workspace that has code of its own stands for itself alone. */
function mentionMembers({ stderr }: Terminal, [top, ...others]: readonly Project[]): void {
  const workspace = top && others.length === 0 ? findWorkspace(top.context.disk, top.folder) : undefined
  if (!top || workspace?.folder !== top.folder) return
  const members = [...workspace.packages.values()].filter((folder) => folder !== top.folder)
  if (members.some((folder) => usesMacro(openProject(top.context, folder))))
    stderr.write("The workspace's other packages were not looked at: add --workspace.\n")
}

/** `false` if a barrel was saved meanwhile, and so did not get its line. */
function addSidecars(terminal: Terminal, folder: string, flags: TypesFlags): boolean {
  const { projects, showPath } = selectProjects(terminal, folder, flags)
  const rewrites = thoseWithBarrels(projects).flatMap((project) =>
    [...describeProject(project).barrels.values()]
      .filter(
        ({ file, expansion }) => expansion.scope.outline.macro.sidecars.length === 0 && isUtf8File(file),
      )
      .map(({ file }) =>
        addSidecarLine(
          project.context,
          file,
          sidecarStyleOf(openCrate(project.context, project.folder), file),
        ),
      ),
  )
  const written = writeRewrites(terminal, showPath, projects, rewrites)
  for (const { file } of written) printLine(terminal, `Added the sidecar's line to ${showPath(file)}`)
  return written.length === rewrites.length
}

async function update(terminal: Terminal, folder: string, flags: TypesFlags): Promise<ExitStatus> {
  const { projects, showPath, context } = selectProjects(terminal, folder, flags)
  const { disk } = context
  const outFolder = flags.declarations && disk.realPath(disk.path.resolve(terminal.cwd, flags.declarations))
  if (outFolder && projects.length > 1)
    throw new ProjectError('--declarations mends one package: run it in that package, or name it with -p')
  const results = []
  for (const project of thoseWithBarrels(projects))
    results.push(await updateTypes(terminal, project, { showPath, isCheck: flags.check, outFolder }))
  if (!flags.workspace && !flags.package && !outFolder) mentionMembers(terminal, projects)
  const hasChanges = results.some(({ changeCount }) => changeCount > 0)
  const hasErrors = results.some((each) => each.hasErrors)
  if (!hasChanges && !hasErrors && !flags.watch) printLine(terminal, 'The types are up to date.')
  return hasErrors || (flags.check && hasChanges) ? EXIT.findings : EXIT.fine
}
