import { collectDiagnostics, type Diagnostic, error, warning } from '../diagnostics/diagnostic'
import { startOf } from '../diagnostics/source'
import { memoize } from '../support/memoize'
import { messageOf, withoutByteOrderMark } from '../support/text'
import { listAliasConfigs, mapByOption } from './aliases'
import type { Context, Disk } from './context'
import { ancestorsOf, isWithin } from './file-system'
import { findRepository } from './ignore-rules'
import { readText } from './manifest'
import { optionsFor } from './options'
import type { Project } from './project'
import { listImporters } from './source-files'
import { findOwningTsconfig, listTsconfigsAsked } from './tsconfig'
import { findWorkspace } from './workspace'

const NOT_UTF8 = 'it is not UTF-8 text'

/** What could not be read of the configs that decide which files a package has, and where its imports lead. */
export function listConfigFaults(project: Project): Diagnostic[] {
  const { context, folder } = project
  const { disk } = context
  const { diagnostics, report } = collectDiagnostics()
  const workspace = findWorkspace(disk, folder)
  if (workspace?.fault) report(workspace.fault)
  for (const member of workspace?.packages.values() ?? []) checkManifest(disk, member).forEach(report)

  const files = listImporters(project).filter((file) => isWithin(disk, folder, file))
  for (const { faults } of new Set(files.flatMap((file) => listTsconfigsAsked(disk, file))))
    faults.forEach(report)

  const fileByFolder = new Map(files.map((file) => [disk.path.dirname(file), file]))
  const gapsIn = (each: string) => listAliasConfigs(context, each).flatMap(({ gaps }) => gaps)
  const covered = new Set(
    [...fileByFolder].flatMap(([each, file]) =>
      gapsIn(each).filter(({ key }) => isCovered(context, file, key)),
    ),
  )
  for (const gap of new Set([...fileByFolder.keys()].flatMap(gapsIn)))
    if (!covered.has(gap)) report(gap.fault)

  const top = findRepository(disk, folder) ?? folder
  for (const each of new Set([...fileByFolder.keys()].flatMap((start) => [...ancestorsOf(disk, start)])))
    if (isWithin(disk, top, each)) checkIgnoreFile(disk, each).forEach(report)
  return diagnostics
}

/** Whether the user has said elsewhere what an alias means. Where its key is a pattern or unknown, any `alias` does. */
function isCovered(context: Context, file: string, key: string | undefined): boolean {
  const folder = context.disk.path.dirname(file)
  if (key === undefined || /^\/.*\/\w*$|[\\^(]/.test(key))
    return optionsFor(context, folder).options.alias !== undefined
  const name = key.replace(/\/?\*?\$?$/, '')
  const paths = findOwningTsconfig(context.disk, file)?.options.paths ?? {}
  return [name, `${name}/*`].some((each) => Object.hasOwn(paths, each) || mapByOption(context, folder, each))
}

/** Without its name, imports of a member would be taken for those of an installed package. */
const checkManifest = memoize((disk: Disk, folder: string): Diagnostic[] => {
  const file = disk.path.join(folder, 'package.json')
  const text = withoutByteOrderMark(readText(disk, file) ?? '{}')
  try {
    JSON.parse(text)
    return []
  } catch (cause) {
    const isText = !text.includes('\0')
    const reason = isText ? messageOf(cause) : NOT_UTF8
    const start = Number(/at position (\d+)/.exec(reason)?.[1] ?? 0)
    const span = { source: { file, text: isText ? text : '' }, start, end: start }
    const help = isText
      ? 'mend the JSON: package managers allow no comment or trailing comma'
      : 'save it as UTF-8'
    return [error('unreadable-config', `cannot read package.json: ${reason}`, span, { help })]
  }
})

/** PowerShell's `>` writes UTF-16. */
function checkIgnoreFile(disk: Disk, folder: string): Diagnostic[] {
  const file = disk.path.join(folder, '.gitignore')
  if (!readText(disk, file)?.includes('\0')) return []
  const message = `cannot read .gitignore, and nor can git: ${NOT_UTF8}`
  return [warning('unreadable-config', message, startOf({ file, text: '' }), { help: 'save it as UTF-8' })]
}
