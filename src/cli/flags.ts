import { type Command, InvalidArgumentError, Option } from 'commander'
import { addBuildFlags } from './build-flags'

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices).default(choices[0])

/** The flags that choose packages, a target in them and a configuration. */
export function addSelectionFlags(command: Command): Command {
  return addBuildFlags(command.option('--verbose', 'say more about what was read'))
    .optionsGroup('Packages:')
    .option('--manifest-path <file>', 'the package.json of the project')
    .option(
      '-p, --package <name>',
      'a package of the workspace; may be repeated',
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .addOption(
      new Option('--workspace', 'every package of the workspace, in dependency order').conflicts('package'),
    )
    .option('--lib', 'only what the package publishes as a library leads to')
    .addOption(new Option('--bin <name>', 'only what this `bin` of package.json leads to').conflicts('lib'))
    .optionsGroup('Options:')
}

export function addViewFlags(command: Command): Command {
  return command
    .optionsGroup('Filters:')
    .option('--no-fns', 'hide functions')
    .option('--no-types', 'hide classes, enums and type aliases')
    .option('--no-traits', 'hide interfaces')
    .option('--no-items', 'hide all items, leaving the modules')
    .option('--max-depth <levels>', 'stop this far below the crate or the focus', parseDepth)
    .option('--focus-on <paths>', "show only these, as in 'a::b::{self, c, d::*}'")
}

function parseDepth(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number.')
  return Number(text)
}
