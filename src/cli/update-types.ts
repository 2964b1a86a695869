import { rmSync } from 'node:fs'
import { collectDiagnostics, type DiagnosticCode, isError } from '../diagnostics/diagnostic'
import type { ShowPath } from '../diagnostics/render'
import { formatByPrettier } from '../features/types/formatting'
import {
  environmentFileOf,
  type FileChange,
  FORMS,
  listChanges,
  listRenamings,
} from '../features/types/generated-files'
import { libraryTypingsOf } from '../features/types/library-typings'
import { describeProject, typingsOf } from '../features/types/typings'
import { mentionsMacro, readSource } from '../outline'
import { isGenerated, isSidecar, listSourceFiles, type Project, readText } from '../project'
import { attempt } from '../support/text'
import { removeDeadDrafts } from './drafts'
import { formatDiff, reportKept, writeWhole } from './files'
import { printDiagnostics, printLine, type Terminal } from './terminal'

/** After these, part of a file is unread. Types that are a little old serve better than types with holes. */
const UNREAD_TEXT: readonly DiagnosticCode[] = ['syntax', 'limit', 'unreadable-module', 'invalid-option']

interface Update {
  readonly showPath: ShowPath
  /** Writes nothing, and shows what differs. */
  readonly isCheck?: boolean
  /** The output of `tsc --declaration`, to mend in place of the source's files. */
  readonly outFolder?: string
}

export const hasGeneratedTypes = (project: Project): boolean =>
  FORMS.some((form) => readText(project.context.disk, environmentFileOf(project, form)) !== undefined) ||
  listSourceFiles(project).some(isSidecar)

/** Of many packages, only these need types. */
export const usesMacro = (project: Project): boolean =>
  hasGeneratedTypes(project) ||
  listSourceFiles(project).some(
    (file) =>
      mentionsMacro(project.context.disk, file) &&
      /['"]moddef\.macro['"]/.test(readSource(project.context.disk, file).source.text),
  )

/** Brings a package's generated types up to date. */
export async function updateTypes(
  terminal: Terminal,
  project: Project,
  { showPath, isCheck, outFolder }: Update,
): Promise<{ changeCount: number; hasErrors: boolean }> {
  const checked = outFolder ? undefined : describeProject(project)
  const typings = checked ? typingsOf(checked) : libraryTypingsOf(project, outFolder ?? '')
  const { diagnostics, report } = collectDiagnostics()
  typings.diagnostics.forEach(report)
  const errors = diagnostics.filter(isError)
  printDiagnostics(terminal, diagnostics, showPath)
  if (errors.some(({ code }) => outFolder || UNREAD_TEXT.includes(code))) {
    terminal.stderr.write('No file was written. Mend the errors above first.\n')
    return { changeCount: 0, hasErrors: true }
  }

  const own = listChanges(project, typings.files, !outFolder)
  const isCurrentInOldForm = (): boolean | undefined =>
    checked &&
    attempt(() => listChanges(project, typingsOf(checked, 'declarations').files, true).length === 0)
  if (isCheck && own.length > 0 && isCurrentInOldForm()) {
    printLine(
      terminal,
      'The types are in an older form, which `tsc` does not check. `moddef types` moves them to the new one.',
    )
    return { changeCount: 0, hasErrors: errors.length > 0 }
  }
  // A file is removed last, so that a run that is cut short leaves the types in one form or the other.
  const changes = [...own, ...listRenamings(project, own, typings.tsconfig)].sort(
    (left, right) => Number(left.after === undefined) - Number(right.after === undefined),
  )
  let hasErrors = errors.length > 0
  if (!isCheck) removeDeadDrafts([project], [...typings.files.keys()])
  for (const change of changes) {
    if (isCheck) showChange(terminal, showPath(change.file), change)
    else if (!(await applyChange(terminal, project, showPath(change.file), change))) hasErrors = true
  }
  return { changeCount: changes.length, hasErrors }
}

function showChange(terminal: Terminal, name: string, { before, after }: FileChange): void {
  const state =
    before === undefined ? 'is missing' : after === undefined ? 'is no longer needed' : 'is out of date'
  terminal.stdout.write(formatDiff(terminal, name, before ?? '', after ?? ''))
  terminal.stderr.write(`${name} ${state}: run \`moddef types\` without --check.\n`)
}

async function applyChange(
  terminal: Terminal,
  project: Project,
  name: string,
  { file, before, after }: FileChange,
): Promise<boolean> {
  if (after === undefined) rmSync(file, { force: true })
  // A generated file holds nobody's work, and a development server may be writing it too.
  else if (isGenerated(file)) writeWhole(file, await formatByPrettier(project.folder, file, after))
  else if (!writeWhole(file, after, before)) {
    reportKept(terminal, name)
    return false
  }
  printLine(terminal, `${after === undefined ? 'Removed' : 'Wrote'} ${name}`)
  return true
}
