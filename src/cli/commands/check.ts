import { collectDiagnostics, type Diagnostic, isError } from '../../diagnostics/diagnostic'
import { counted } from '../../diagnostics/wording'
import { checkFile } from '../../features/check/check'
import { openFileSystem, relativePath } from '../../project'
import { choice, type Subcommand } from '../command'
import { formatDiagnosticForGithub, formatDiagnosticsAsJson } from '../formats/diagnostics'
import { addSelectionFlags, selectQuietly, type SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, printLine, type Terminal } from '../terminal'

interface CheckFlags extends SelectionFlags {
  readonly format: 'text' | 'json' | 'github'
}

export const checkCommand: Subcommand<string, CheckFlags> = {
  name: 'check',
  description: 'enforce visibility, and report what the macro would',
  examples: ['moddef check', 'moddef check --workspace --format github'],
  addFlags(command) {
    command.addOption(choice('--format <format>', 'how to print the diagnostics', ['text', 'json', 'github']))
    addSelectionFlags(command)
  },
  run: runCheck,
}

function runCheck(terminal: Terminal, folder: string, flags: CheckFlags): ExitStatus {
  const { packages, fileCount, progress, configFaults, pathOf, print } = selectQuietly(
    terminal,
    folder,
    flags,
  )
  const { diagnostics, report } = collectDiagnostics()
  configFaults.forEach(report)
  const byPlace = (left: Diagnostic, right: Diagnostic): number => left.span.start - right.span.start
  for (const { crate, files } of packages) {
    for (const file of files) {
      checkFile(crate.project, file).sort(byPlace).forEach(report)
      progress.step()
    }
  }
  progress.clear()

  const errors = diagnostics.filter(isError).length
  if (flags.format === 'json') terminal.stdout.write(formatDiagnosticsAsJson(diagnostics, pathOf))
  else if (flags.format === 'github') {
    // GitHub wants paths from the top of the repository.
    const top = terminal.env.GITHUB_WORKSPACE
    const showFromTop = (file: string): string =>
      top ? relativePath(openFileSystem(), top, file) : pathOf(file)
    for (const diagnostic of diagnostics)
      printLine(terminal, formatDiagnosticForGithub(diagnostic, showFromTop))
  } else {
    print(diagnostics)
    const warnings = counted(diagnostics.length - errors, 'warning')
    printLine(terminal, `Checked ${counted(fileCount, 'file')}: ${counted(errors, 'error')}, ${warnings}.`)
  }
  return errors > 0 ? EXIT.findings : EXIT.fine
}
