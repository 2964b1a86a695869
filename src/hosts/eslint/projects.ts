import { mentionsMacro, PACKAGE_NAME, readOutline } from '../../outline'
import {
  changesIn,
  type Context,
  createRecordingContext,
  findWorkspace,
  isComponent,
  isScript,
  isWithin,
  listFolder,
  listSourceFiles,
  listWorkspaceFolders,
  nearestManifest,
  openProject,
  type Project,
  readText,
  realPathOf,
  withBuild,
  withUnsaved,
} from '../../project'
import { memoize } from '../../support/memoize'
import { withoutByteOrderMark } from '../../support/text'

/** Up to this many files in a row, each has every input looked at. */
const MOST_EXACT = 16

/** The project as ESLint's files last saw it. It is dropped as soon as one of its inputs is seen to change. */
let snapshot = createRecordingContext({})
/** The files of the present run: each was linted once, as it is on disk. */
const run = new Set<string>()
/** The file that the processor has just announced, so that the rules do not count it as coming again. */
let announced: string | undefined
/** The rules and the processor each ask about the same unsaved text. */
let lastBuffer: { saved: Context; file: string; text: string; context: Context } | undefined

/**
 * Looking at every input for every file would be quadratic, and ESLint does not say where a run starts. A file that
 * comes again or is not saved, as in an editor, starts one. Within a long run the gap between looks doubles.
 */
export function refreshFor(name: string, text: string, isProcessor = false): void {
  const isSameVisit = !isProcessor && announced === name
  announced = isProcessor ? name : undefined
  if (isSameVisit) return
  if (run.has(name) || !isSaved(name, text)) run.clear()
  const { size } = run.add(name)
  const isDue = size <= MOST_EXACT || Number.isInteger(Math.log2(size))
  if (isDue && changesIn(snapshot.inputs).length > 0) snapshot = createRecordingContext({})
}

function isSaved(name: string, text: string): boolean {
  const { disk } = snapshot.context
  return withoutByteOrderMark(readText(disk, realPathOf(disk, name)) ?? '') === withoutByteOrderMark(text)
}

const openPackage = memoize((context: Context, folder: string): Project => {
  const workspaceFolder = findWorkspace(context.disk, folder)?.folder
  return openProject(withBuild(context, { cwd: folder, workspaceFolder }), folder)
})

const hasBarrels = memoize((context: Context, folder: string): boolean =>
  listWorkspaceFolders(context.disk, folder).some((each) =>
    listSourceFiles(openPackage(context, each)).some(
      (file) => mentionsMacro(context.disk, file) && readOutline(context, file).macro.program,
    ),
  ),
)

/** The project as it is with this text in the file. There is none for a virtual file, or where nothing is declared. */
export function openBuffer(
  name: string,
  text: string,
  cwd: string,
): { project: Project; file: string } | undefined {
  const saved = snapshot.context
  const { disk } = saved
  const { path } = disk
  if (!path.isAbsolute(name) || !(isScript(name) || isComponent(name))) return undefined
  const file = realPathOf(disk, path.join(realPathOf(disk, path.dirname(name)), path.basename(name)))
  const parent = path.dirname(file)
  if (!listFolder(disk, parent)) return undefined
  const top = realPathOf(disk, cwd)
  const folder = nearestManifest(disk, parent)?.folder ?? (isWithin(disk, top, file) ? top : parent)
  if (!text.includes(PACKAGE_NAME) && !hasBarrels(saved, folder)) return undefined
  if (isSaved(file, text)) return { project: openPackage(saved, folder), file }
  if (lastBuffer?.saved !== saved || lastBuffer.file !== file || lastBuffer.text !== text)
    lastBuffer = { saved, file, text, context: withUnsaved(saved, [{ file, text }]) }
  return { project: openPackage(lastBuffer.context, folder), file }
}
