import { rmSync } from 'node:fs'
import { Option } from 'commander'
import { type DiagnosticCode, isError } from '../../diagnostics/diagnostic'
import { ProjectError } from '../../diagnostics/failure'
import { printable } from '../../diagnostics/wording'
import { listChanges } from '../../features/types/generated-files'
import { libraryTypingsOf } from '../../features/types/library-typings'
import { typingsOf } from '../../features/types/typings'
import { openProject, pathInProject, type Project } from '../../project'
import {
  addBuildFlags,
  type BuildFlags,
  choosesBuild,
  contextFor,
  rejectUnknownFeatures,
} from '../build-flags'
import type { Subcommand } from '../command'
import { formatDiff, writeWhole } from '../files'
import { EXIT, type ExitStatus, printDiagnostics, type Terminal } from '../terminal'
import { watchProject } from '../watch'

interface TypesFlags extends BuildFlags {
  readonly check?: boolean
  readonly watch?: boolean
  readonly declarations?: string
}

/** After these, part of a file is unread. Types that are a little old serve better than types with holes. */
const UNREAD_TEXT: readonly DiagnosticCode[] = ['syntax', 'limit', 'unreadable-module', 'invalid-option']

export const typesCommand: Subcommand<string, TypesFlags> = {
  name: 'types',
  description: 'write the declaration file that shows TypeScript your barrels',
  examples: ['moddef types', 'tsc --declaration && moddef types --declarations dist'],
  addFlags(command) {
    const watch = new Option('--watch', 'keep the file current as the project changes')
    command
      .option('--check', 'write nothing; show what is out of date, and exit with 1 if anything is')
      .addOption(watch.conflicts(['check', 'declarations']))
      .option('--declarations <folder>', 'mend the files that `tsc --declaration` wrote there')
    addBuildFlags(command, 'Configuration, for --declarations:')
  },
  run: runTypes,
}

async function runTypes(terminal: Terminal, folder: string, flags: TypesFlags): Promise<ExitStatus> {
  if (flags.declarations === '') throw new ProjectError('--declarations needs a folder')
  if (!flags.declarations && choosesBuild(flags))
    throw new ProjectError(
      'a build can be chosen only with --declarations: moddef-env.d.ts covers every build',
    )
  const open = (): Project => openProject(contextFor(terminal, flags), folder)
  if (!flags.watch) return update(terminal, open(), flags)
  await watchProject(open(), terminal, (round) => void update(round, open(), flags))
  return EXIT.fine
}

function update(terminal: Terminal, project: Project, flags: TypesFlags): ExitStatus {
  rejectUnknownFeatures([project], flags)
  const { disk } = project.context
  const outFolder = flags.declarations && disk.realPath(disk.path.resolve(terminal.cwd, flags.declarations))
  const typings = outFolder ? libraryTypingsOf(project, outFolder) : typingsOf(project)
  const show = (file: string): string => printable(pathInProject(project, file))
  const errors = typings.diagnostics.filter(isError)
  printDiagnostics(terminal, typings.diagnostics, show)
  if (errors.some(({ code }) => outFolder || UNREAD_TEXT.includes(code))) {
    terminal.stderr.write('No file was written. Mend the errors above first.\n')
    return EXIT.findings
  }

  const changes = listChanges(project, typings.files, !outFolder)
  for (const { file, before, after } of changes) {
    if (flags.check) terminal.stdout.write(formatDiff(terminal, show(file), before ?? '', after ?? ''))
    else if (after === undefined) rmSync(file)
    else writeWhole(file, after)
    const state =
      before === undefined ? 'is missing' : after === undefined ? 'is no longer needed' : 'is out of date'
    if (flags.check) terminal.stderr.write(`${show(file)} ${state}: run \`moddef types\` without --check.\n`)
    else terminal.stdout.write(`${after === undefined ? 'Removed' : 'Wrote'} ${show(file)}\n`)
  }
  if (changes.length === 0 && !flags.watch) terminal.stdout.write('The types are up to date.\n')
  return errors.length > 0 || (flags.check && changes.length > 0) ? EXIT.findings : EXIT.fine
}
