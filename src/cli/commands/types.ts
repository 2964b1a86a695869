import { rmSync } from 'node:fs'
import { libraryTypingsOf } from '../../features/types/library-typings'
import { openProject, pathInProject, type Project, ProjectError } from '../../project/project'
import { type Typings, typingsOf } from '../../features/types/typings'
import { type DiagnosticCode, ignore, isError } from '../../diagnostics/diagnostic'
import { GENERATED_MARK } from '../../features/types/text'
import { parseModule } from '../../outline/parse-module'
import { loadGenerator } from '../../support/libraries'
import { type BuildFlags, choosesBuild, contextFor, rejectUnknownFeatures } from '../build-flags'
import { formatDiff, writeWhole } from '../files'

import { colorsFor, EXIT, type ExitStatus, printDiagnostics, type Terminal } from '../terminal'

import { watchProject } from '../watch'

export interface TypesFlags extends BuildFlags {
  readonly check?: boolean
  readonly watch?: boolean
  readonly declarations?: string
}

interface Change {
  readonly file: string
  readonly before?: string
  readonly after?: string
}

/** After these, part of a file is unread. Types that are a little old serve better than types with holes. */
const UNREAD_TEXT: readonly DiagnosticCode[] = ['syntax', 'limit', 'unreadable-module', 'invalid-option']

export async function runTypes(terminal: Terminal, folder: string, flags: TypesFlags): Promise<ExitStatus> {
  if (flags.declarations === '') throw new ProjectError('--declarations needs a folder')
  if (!flags.declarations && choosesBuild(flags))
    throw new ProjectError(
      'a build can be chosen only with --declarations: moddef-env.d.ts covers every build',
    )
  const open = (): Project => openProject(contextFor(terminal, flags), folder)
  if (!flags.watch) return update(terminal, open(), flags)
  await watchProject(open(), terminal, (round) => void update(round, open(), flags))
  return EXIT.fine
}

function update(terminal: Terminal, project: Project, flags: TypesFlags): ExitStatus {
  rejectUnknownFeatures([project], flags)
  const { disk } = project.context
  const outFolder = flags.declarations && disk.realPath(disk.path.resolve(terminal.cwd, flags.declarations))
  const typings = outFolder ? libraryTypingsOf(project, outFolder) : typingsOf(project)
  const show = (file: string): string => pathInProject(project, file)
  const errors = typings.diagnostics.filter(isError)
  printDiagnostics(terminal, typings.diagnostics, show)
  if (errors.some(({ code }) => outFolder || UNREAD_TEXT.includes(code))) {
    terminal.stderr.write('No file was written. Mend the errors above first.\n')
    return EXIT.findings
  }

  const changes = changesOf(project, typings, !outFolder)
  for (const { file, before, after } of changes) {
    if (flags.check)
      terminal.stdout.write(
        formatDiff(show(file), before ?? '', after ?? '', colorsFor(terminal, terminal.stdout)),
      )
    else if (after === undefined) rmSync(file)
    else writeWhole(file, after)
    const state =
      before === undefined ? 'is missing' : after === undefined ? 'is no longer needed' : 'is out of date'
    if (flags.check) terminal.stderr.write(`${show(file)} ${state}: run \`moddef types\` without --check.\n`)
    else terminal.stdout.write(`${after === undefined ? 'Removed' : 'Wrote'} ${show(file)}\n`)
  }
  if (changes.length === 0 && !flags.watch) terminal.stdout.write('The types are up to date.\n')
  return errors.length > 0 || (flags.check && changes.length > 0) ? EXIT.findings : EXIT.fine
}

function changesOf(project: Project, { files }: Typings, isInSource: boolean): Change[] {
  return [...files].flatMap(([file, after]) => {
    const before = project.context.disk.read(file)
    if (isInSource && before !== undefined && !isGenerated(before)) {
      if (after === undefined) return []
      throw new ProjectError(
        `${pathInProject(project, file)} was not written by \`moddef types\`, so it was left alone: move or delete it`,
      )
    }
    const isSame =
      before === after ||
      (before !== undefined && after !== undefined && essenceOf(file, before) === essenceOf(file, after))
    return isSame ? [] : { file, before, after }
  })
}

/** The mark may come after a licence header, or after the first line of a merge conflict. */
const isGenerated = (text: string): boolean =>
  text.split('\n').some((line) => line.trimStart().startsWith(`// ${GENERATED_MARK}`))

/** The same for a file after Prettier or git's line-end conversion has been over it. */
function essenceOf(file: string, text: string): string {
  const ast = parseModule({ file, text }, ignore)
  if (!ast) return text
  const comments = (ast.comments ?? []).map(({ value }) => value.replace(/\s+/g, ' ').trim())
  return [loadGenerator().default(ast, { minified: true, comments: false }).code, ...comments].join('\n')
}
