import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { ProjectError } from '../../project/project'
import { isError } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import { rewriteText } from '../../emit/rewrite'
import { openDisk } from '../../project/disk'
import { isScript } from '../../project/file-names'
import { readOutline } from '../../outline/outline'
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
  const candidates = [
    path.resolve(terminal.cwd, name),
    path.resolve(terminal.cwd, folder ?? path.dirname(flags.manifestPath ?? '.'), name),
  ]
  const found = candidates.find((each) => isScript(each) && disk.read(each) !== undefined)
  if (!found) throw new ProjectError(`${quote(name)} is not a JavaScript or TypeScript file that can be read`)
  const file = disk.realPath(found)
  // Text in another encoding would not come out as it went in.
  if (!isUtf8(readFileSync(file)))
    throw new ProjectError(`${quote(name)} is not UTF-8 text: save it as UTF-8`)
  const { projects, context, base } = selectProjects(terminal, folder ?? path.dirname(file), flags)
  const showPath = (each: string): string =>
    path.isAbsolute(each) ? withForwardSlashes(path.relative(base, each)) : each
  for (const { name: packageName, root } of flags.verbose ? projects : [])
    terminal.stderr.write(
      `${packageName}: root ${showPath(root.file ?? root.folder) || '.'}, environment ${context.envName}\n`,
    )
  const outline = readOutline(context, file)
  const expansion = expandModule(context, file)
  const { diagnostics } = expansion ?? outline
  printDiagnostics(terminal, diagnostics, showPath)
  if (diagnostics.some(isError)) return EXIT.findings
  terminal.stdout.write(expansion ? rewriteText(expansion).toString() : outline.source.text)
  return EXIT.fine
}
