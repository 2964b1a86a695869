import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command, CommanderError, Option } from 'commander'
import { messageOf } from '../support/text'
import { addBuildFlags } from './build-flags'
import type { AdoptFlags } from './commands/adopt'
import type { ExpandFlags } from './commands/expand-write'
import type { CheckFlags } from './commands/check'
import type { DependenciesFlags } from './commands/dependencies'
import type { OrphansFlags } from './commands/orphans'
import type { StructureFlags } from './commands/structure'
import type { TypesFlags } from './commands/types'
import * as lazy from './lazy'
import { addSelectionFlags, addViewFlags, choice } from './flags'

import { colorsFor, EXIT, type ExitStatus, printFailure, type Terminal } from './terminal'

/** Runs the `moddef` command. Each subcommand is loaded only when it runs. */
export async function runCommand(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.fine
  const program = createProgram(terminal)

  addBuildFlags(
    addSubcommand(program, 'types', 'write the declaration file that shows TypeScript your barrels', [
      'moddef types',
      'tsc --declaration && moddef types --declarations dist',
    ])
      .option('--check', 'write nothing; show what is out of date, and exit with 1 if anything is')
      .addOption(
        new Option('--watch', 'keep the file current as the project changes').conflicts([
          'check',
          'declarations',
        ]),
      )
      .option('--declarations <folder>', 'mend the files that `tsc --declaration` wrote there'),
    'Configuration, for --declarations:',
  ).action(async (folder: string, flags: TypesFlags) => {
    status = await lazy.loadTypesCommand().runTypes(terminal, folder, flags)
  })

  addSelectionFlags(
    addSubcommand(program, 'check', 'enforce visibility, and report what the macro would', [
      'moddef check',
      'moddef check --workspace --format github',
    ]).addOption(choice('--format <format>', 'how to print the diagnostics', ['text', 'json', 'github'])),
  ).action(async (folder: string, flags: CheckFlags) => {
    status = lazy.loadCheckCommand().runCheck(terminal, folder, flags)
  })

  addSelectionFlags(
    addViewFlags(
      addSubcommand(program, 'structure', "print the module tree, with each module's items", [
        'moddef structure --no-fns --max-depth 2',
      ])
        .addOption(choice('--format <format>', 'how to print the tree', ['text', 'json']))
        .addOption(choice('--sort-by <key>', 'the order of siblings', ['kind', 'name', 'visibility']))
        .option('--sort-reversed', 'reverse that order')
        .option('--orphans', 'list the files that nothing declares or imports too'),
    ).optionsGroup('Options:'),
  ).action(async (folder: string, flags: StructureFlags) => {
    status = lazy.loadStructureCommand().runStructure(terminal, folder, flags)
  })

  addSelectionFlags(
    addViewFlags(
      addSubcommand(program, 'dependencies', 'print the graph of modules, items and imports', [
        'moddef dependencies --no-items --format svg > modules.svg',
        'moddef dependencies --acyclic > /dev/null',
      ])
        .addOption(choice('--format <format>', 'how to print the graph', ['dot', 'mermaid', 'json', 'svg']))
        .addOption(
          choice('--layout <engine>', "Graphviz's layout", [
            'dot',
            'none',
            'neato',
            'twopi',
            'circo',
            'fdp',
            'sfdp',
          ]),
        )
        .option('--acyclic', 'draw each run-time import cycle, and exit with 1 if there is one'),
    )
      .option('--no-modules', 'hide modules')
      .option('--no-externs', 'hide other packages')
      .option('--no-sysroot', "hide Node's built-in modules")
      .option('--no-uses', 'hide the edges from a module to the items that it uses')
      .option('--no-owns', 'hide the edges of the module tree')
      .optionsGroup('Options:'),
  ).action(async (folder: string, flags: DependenciesFlags) => {
    status = await lazy.loadDependenciesCommand().runDependencies(terminal, folder, flags)
  })

  addSelectionFlags(
    addSubcommand(program, 'orphans', 'list the source files that nothing declares or imports', [
      'moddef orphans --deny',
    ])
      .option('--deny', 'exit with 1 if there is one')
      .option('--fix', 'declare each in its parent module'),
  ).action(async (folder: string, flags: OrphansFlags) => {
    status = lazy.loadOrphansCommand().runOrphans(terminal, folder, flags)
  })

  addSelectionFlags(
    program
      .command('expand')
      .description('print a file with its templates expanded, or with --write leave the macro for good')
      .usage('[options] <file> [folder]\n       moddef expand --write [options] [paths...]')
      .argument('[paths...]', 'a file and its project; with --write, the files and folders to rewrite')
      .option('--write', 'replace the templates with plain imports and exports')
      .option('--current-cfg', 'with --write, settle conditions as the options and the environment do now')
      .addHelpText(
        'after',
        '\nExamples:\n  moddef expand src/index.js --features charts\n  moddef expand --write src',
      ),
  ).action((paths: string[], flags: ExpandFlags, command: Command) => {
    const [file, folder, extra] = paths
    if (flags.write) status = lazy.loadExpandWriteCommand().runExpandWrite(terminal, paths, flags)
    else if (file === undefined || extra !== undefined) command.error('error: name one file, or add --write')
    else status = lazy.loadExpandCommand().runExpand(terminal, file, folder, flags)
  })

  addSelectionFlags(
    program
      .command('adopt')
      .description('rewrite hand-written barrels as declarations')
      .argument('[paths...]', 'files and folders; by default the whole project')
      .option('--write', 'change the files, and not only show the diff')
      .option('--no-narrow', 'make no module private')
      .addHelpText('after', '\nExamples:\n  moddef adopt\n  moddef adopt src/components --write'),
  ).action((paths: string[], flags: AdoptFlags) => {
    status = lazy.loadAdoptCommand().runAdopt(terminal, paths, flags)
  })

  try {
    await program.parseAsync(args, { from: 'user' })
    return status
  } catch (cause) {
    if (cause instanceof CommanderError) return cause.exitCode === 0 ? EXIT.fine : EXIT.wrongUse
    printFailure(terminal, messageOf(cause))
    return EXIT.wrongUse
  }
}

function createProgram(terminal: Terminal): Command {
  const { version } = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')) as {
    version: string
  }
  return new Command('moddef')
    .description('Tools for projects that declare their modules with moddef.macro.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help to see the usage)')
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      getOutHasColors: () => colorsFor(terminal, terminal.stdout).isColorSupported,
      getErrHasColors: () => colorsFor(terminal, terminal.stderr).isColorSupported,
    })
    .addHelpText(
      'after',
      '\nExample:\n  moddef types --help\n\nExit status: 0 for fine, 1 for findings, 2 for wrong use or an unreadable project.',
    )
}

function addSubcommand(
  program: Command,
  name: string,
  description: string,
  examples: readonly string[],
): Command {
  return program
    .command(name)
    .description(description)
    .argument('[folder]', 'the project', '.')
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`)
}
