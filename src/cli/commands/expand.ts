import { ProjectError } from '../../crate/project'
import { isError } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import { rewriteText } from '../../emit/rewrite'
import { openDisk } from '../../resolve/disk'
import { isScript } from '../../resolve/file-names'
import { readOutline } from '../../resolve/outline'
import { withForwardSlashes } from '../../support/text'
import { type SelectionFlags, selectProjects } from '../selection'
import { EXIT, type ExitStatus, printDiagnostics, type Terminal } from '../terminal'

export function runExpand(
  terminal: Terminal,
  name: string,
  folder: string | undefined,
  flags: SelectionFlags,
): ExitStatus {
  const disk = openDisk()
  const { path } = disk
  const candidates = [path.resolve(terminal.cwd, name), path.resolve(terminal.cwd, folder ?? '.', name)]
  const found = candidates.find((each) => isScript(each) && disk.read(each) !== undefined)
  if (!found) throw new ProjectError(`${quote(name)} is not a JavaScript or TypeScript file that can be read`)
  const file = disk.realPath(found)
  const { context, base } = selectProjects(terminal, folder ?? path.dirname(file), flags)
  const outline = readOutline(context, file)
  const expansion = expandModule(context, file)
  const { diagnostics } = expansion ?? outline
  printDiagnostics(terminal, diagnostics, (each) =>
    path.isAbsolute(each) ? withForwardSlashes(path.relative(base, each)) : each,
  )
  if (diagnostics.some(isError)) return EXIT.findings
  terminal.stdout.write(expansion ? rewriteText(expansion).toString() : outline.source.text)
  return EXIT.fine
}
