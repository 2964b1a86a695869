import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command, CommanderError, Option } from 'commander'
import { messageOf } from '../support/text'
import { addBuildFlags } from './build-flags'
import type { TypesFlags } from './commands/types'
import { loadTypesCommand } from './lazy'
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
    status = await loadTypesCommand().runTypes(terminal, folder, flags)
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
