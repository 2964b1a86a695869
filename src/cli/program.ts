import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command, CommanderError } from 'commander'
import { describeFailure, isBug } from '../diagnostics/failure'
import { messageOf } from '../support/text'
import type { Subcommand } from './command'
import { adoptCommand } from './commands/adopt'
import { checkCommand } from './commands/check'
import { dependenciesCommand } from './commands/dependencies'
import { expandCommand } from './commands/expand'
import { initCommand } from './commands/init'
import { orphansCommand } from './commands/orphans'
import { structureCommand } from './commands/structure'
import { typesCommand } from './commands/types'
import { colorsFor, EXIT, type ExitStatus, printFailure, type Terminal } from './terminal'

const SUBCOMMANDS: readonly Subcommand<never, never>[] = [
  initCommand,
  typesCommand,
  checkCommand,
  structureCommand,
  dependenciesCommand,
  orphansCommand,
  expandCommand,
  adoptCommand,
]

const HELP = `
Example:
  moddef types --help

Exit status: 0 for fine, 1 for findings, 2 for wrong use or an unreadable project, 70 for a bug.`

/** Runs the `moddef` command. */
export async function runCommand(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.fine
  try {
    const program = createProgram(terminal)
    for (const { name, description, examples, argument, addFlags, run } of SUBCOMMANDS) {
      const command = program.command(name).description(description)
      if (argument) command.argument(...argument)
      else command.argument('[folder]', 'the project', '.')
      addFlags(command)
      command.addHelpText('after', ['\nExamples:', ...examples].join('\n  '))
      command.action(async (given, flags) => {
        status = await run(terminal, given as never, flags as never, command)
      })
    }
    await program.parseAsync(args, { from: 'user' })
    return status
  } catch (cause) {
    if (cause instanceof CommanderError) return cause.exitCode === 0 ? EXIT.fine : EXIT.wrongUse
    if (isBug(cause)) terminal.stderr.write(`error: ${describeFailure(cause)}\n`)
    else printFailure(terminal, messageOf(cause))
    return isBug(cause) ? EXIT.bug : EXIT.wrongUse
  }
}

function createProgram(terminal: Terminal): Command {
  const manifest = readFileSync(join(__dirname, '../../package.json'), 'utf8')
  return new Command('moddef')
    .description('Tools for projects that declare their modules with moddef.macro.')
    .version((JSON.parse(manifest) as { version: string }).version)
    .exitOverride()
    .showHelpAfterError('(add --help to see the usage)')
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      getOutHasColors: () => colorsFor(terminal, terminal.stdout).isColorSupported,
      getErrHasColors: () => colorsFor(terminal, terminal.stderr).isColorSupported,
    })
    .addHelpText('after', HELP)
}
