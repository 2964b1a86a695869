import { rmSync } from 'node:fs'
import { isError } from '../../diagnostics/diagnostic'
import { ProjectError } from '../../diagnostics/failure'
import type { ShowPath } from '../../diagnostics/render'
import { counted, quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile } from '../../emit/expansion'
import { type Rewrite, rewriteText } from '../../emit/rewrite'
import { planEjection, surveyAfterEjection } from '../../features/eject/eject'
import { type Leftover, listLeftovers } from '../../features/eject/leftovers'
import { keepFormatted } from '../../features/types/formatting'
import { PACKAGE_NAME, readSource } from '../../outline'
import { isScript, openFileSystem } from '../../project'
import { choosesBuild } from '../build-flags'
import type { Subcommand } from '../command'
import { isUtf8File, writeRewrites } from '../files'
import { selectPaths } from '../select-paths'
import { addSelectionFlags, printRoot, type SelectionFlags, selectProjects } from '../selection'
import { EXIT, type ExitStatus, printDiagnostics, printFailure, printLine, type Terminal } from '../terminal'

interface ExpandFlags extends SelectionFlags {
  readonly write?: boolean
  readonly currentCfg?: boolean
}

export const expandCommand: Subcommand<string[], ExpandFlags> = {
  name: 'expand',
  description: 'print a file with its templates expanded, or with --write leave the macro for good',
  examples: ['moddef expand src/index.js --features charts', 'moddef expand --write src'],
  argument: ['[paths...]', 'a file and its project; with --write, the files and folders to rewrite'],
  addFlags(command) {
    command
      .usage('[options] <file> [folder]\n       moddef expand --write [options] [paths...]')
      .option('--write', 'replace the templates with plain imports and exports')
      .option('--current-cfg', 'with --write, settle conditions as the options and the environment do now')
    addSelectionFlags(command)
  },
  run(terminal, paths, flags, command) {
    const [file, folder, extra] = paths
    if (flags.write) return eject(terminal, paths, flags)
    if (file === undefined || extra !== undefined)
      return command.error('error: name one file, or add --write')
    return printExpansion(terminal, file, folder, flags)
  },
}

function printExpansion(
  terminal: Terminal,
  name: string,
  folder: string | undefined,
  flags: ExpandFlags,
): ExitStatus {
  const { path, kindOf, realPath } = openFileSystem()
  const found = ['.', folder ?? path.dirname(flags.manifestPath ?? '.')]
    .map((start) => path.resolve(terminal.cwd, start, name))
    .find((each) => isScript(each) && kindOf(each) === 'file')
  if (!found) throw new ProjectError(`${quote(name)} is not a JavaScript or TypeScript file that can be read`)
  const file = realPath(found)
  if (!isUtf8File(file)) throw new ProjectError(`${quote(name)} is not UTF-8 text: save it as UTF-8`)
  const { projects, context, showPath } = selectProjects(terminal, folder ?? path.dirname(file), flags)
  for (const project of flags.verbose ? projects : []) printRoot(terminal, project, showPath)
  const diagnostics = diagnoseFile(context, file)
  printDiagnostics(terminal, diagnostics, showPath)
  if (diagnostics.some(isError)) return EXIT.findings
  const expansion = expandFile(context, file)
  terminal.stdout.write(
    expansion ? rewriteText(expansion).toString() : readSource(context.disk, file).source.text,
  )
  return EXIT.fine
}

/** The way out: plain imports and exports in place of every template. */
async function eject(terminal: Terminal, paths: readonly string[], flags: ExpandFlags): Promise<ExitStatus> {
  const { selection, packages } = selectPaths(terminal, paths, flags)
  const { showPath } = selection
  const plans = packages.map(({ crate, files }) =>
    planEjection(crate, files, flags.currentCfg ?? choosesBuild(flags)),
  )
  const diagnostics = plans.flatMap((plan) => plan.diagnostics)
  selection.print(diagnostics)
  const projects = packages.map(({ crate }) => crate.project)
  const rewrites: Rewrite[] = []
  for (const [index, { folder }] of projects.entries()) {
    for (const rewrite of plans[index]?.rewrites ?? []) {
      if (isUtf8File(rewrite.file)) rewrites.push(await keepFormatted(folder, rewrite))
      else printFailure(terminal, `${showPath(rewrite.file)} is not valid UTF-8, so it was left untouched`)
    }
  }
  const texts = new Map(
    writeRewrites(terminal, showPath, projects, rewrites).map(({ file, after }) => [file, after]),
  )
  const written = new Set(texts.keys())
  const states = packages.map(({ crate }) => surveyAfterEjection(crate, written))

  for (const file of written) printLine(terminal, `Wrote ${showPath(file)}`)
  for (const file of states.flatMap(({ needless }) => needless)) {
    rmSync(file, { force: true })
    printLine(terminal, `Removed ${showPath(file)}`)
  }
  const remaining = states.reduce((sum, state) => sum + state.remaining, 0)
  const advice = written.size > 0 && states.some(({ hasTypes }) => hasTypes) ? ' Run `moddef types`.' : ''
  if (remaining > 0) printLine(terminal, `The macro is still in ${counted(remaining, 'file')}.${advice}`)
  else if (projects[0]) printFarewell(terminal, showPath, listLeftovers(projects[0], texts))
  const isWhole = written.size === plans.flatMap((plan) => plan.rewrites).length
  return diagnostics.some(isError) || !isWhole ? EXIT.findings : EXIT.fine
}

function printFarewell(terminal: Terminal, showPath: ShowPath, leftovers: readonly Leftover[]): void {
  if (leftovers.length === 0)
    return printLine(
      terminal,
      `No source file uses ${PACKAGE_NAME}, and no config names it: you can uninstall it.`,
    )
  printLine(terminal, `${PACKAGE_NAME} is still needed until you take it out of:`)
  for (const { file, line } of leftovers) printLine(terminal, `  ${showPath(file)}:${line}`)
}
