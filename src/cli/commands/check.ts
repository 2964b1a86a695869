import { checkFile } from '../../features/check/check'
import { collectDiagnostics, type Diagnostic, isError } from '../../diagnostics/diagnostic'
import { counted } from '../../diagnostics/wording'
import { withForwardSlashes } from '../../support/text'
import { formatDiagnosticsForGithub } from '../formats/diagnostics-github'
import { formatDiagnosticsAsJson } from '../formats/diagnostics-json'
import { select, type SelectionFlags } from '../selection'
import { EXIT, type ExitStatus, type Terminal } from '../terminal'

export interface CheckFlags extends SelectionFlags {
  readonly format: 'text' | 'json' | 'github'
}

export function runCheck(terminal: Terminal, folder: string, flags: CheckFlags): ExitStatus {
  const { packages, progress, showPath, print } = select(terminal, folder, { ...flags, prefersSpeed: true })
  const { diagnostics, report } = collectDiagnostics()
  const byPlace = (left: Diagnostic, right: Diagnostic): number => left.span.start - right.span.start
  let fileCount = 0
  for (const { crate, files } of packages) {
    for (const file of files) {
      checkFile(crate.project, file).sort(byPlace).forEach(report)
      progress.step()
      fileCount++
    }
  }
  progress.clear()

  const errors = diagnostics.filter(isError).length
  if (flags.format === 'json') terminal.stdout.write(formatDiagnosticsAsJson(diagnostics, showPath))
  else if (flags.format === 'github') {
    // GitHub wants paths from the top of the repository.
    const top = terminal.env.GITHUB_WORKSPACE
    const path = packages[0]?.crate.project.context.disk.path
    terminal.stdout.write(
      formatDiagnosticsForGithub(diagnostics, (file) =>
        top && path?.isAbsolute(file) ? withForwardSlashes(path.relative(top, file)) : showPath(file),
      ),
    )
  } else {
    print(diagnostics)
    terminal.stdout.write(
      `Checked ${counted(fileCount, 'file')}: ${counted(errors, 'error')}, ${counted(diagnostics.length - errors, 'warning')}.\n`,
    )
  }
  return errors > 0 ? EXIT.findings : EXIT.fine
}
