import { openProject, type Project } from '../../project/project'
import { sourceFilesOf } from '../../project/source-files'
import { findWorkspace } from '../../project/workspace'
import type { Context } from '../../project/context'
import type { Disk } from '../../project/disk'
import { isScript } from '../../project/file-names'
import { listFolder } from '../../project/folder'
import { changesIn, recordInputs } from '../../project/inputs'
import { nearestManifest } from '../../project/manifest'
import { readOutline } from '../../outline/outline'
import { mentionsMacro, readSource } from '../../outline/read-source'
import { realPathOf } from '../../project/resolve-specifier'
import { PACKAGE_NAME } from '../../outline/templates'
import { getOrCreate, memoize } from '../../support/memoize'
import { withoutByteOrderMark } from '../../support/text'
import { defaultEnvName } from '../settings'

/** In a run over many files, looking for changes may take one part in this many of the time. */
const TIME_SHARE = 200
const LONGEST_TRUST_MS = 2000
/** A project with no more inputs than this is looked at for each file. */
const FEW_INPUTS = 100

let { disk, inputs } = recordInputs()
let trustedUntil = 0
const visited = new Set<string>()

/** Forgets everything if the disk has changed. A file that comes again, as in an editor, always has it looked at. */
export function refreshFor(file: string): void {
  const start = performance.now()
  if (visited.has(file) || start >= trustedUntil || Object.keys(inputs.files).length <= FEW_INPUTS) {
    const hasChanged = changesIn(inputs).length > 0
    if (hasChanged) ({ disk, inputs } = recordInputs())
    const end = performance.now()
    trustedUntil = hasChanged ? 0 : end + Math.min((end - start) * TIME_SHARE, LONGEST_TRUST_MS)
  }
  visited.add(file)
}

const projectAt = memoize((own: Disk, folder: string): Project => {
  const { env } = process
  const context: Context = {
    disk: own,
    cwd: folder,
    envName: defaultEnvName(),
    caller: {},
    prefersSpeed: true,
    variable: (name) => env[name],
    workspace: findWorkspace(own, folder)?.packages,
  }
  // The resolver reads these by itself, and a change to them must be noticed too.
  for (const name of ['tsconfig.json', 'jsconfig.json']) own.read(own.path.join(folder, name))
  return openProject(context, folder)
})

const hasDeclarations = memoize((own: Disk, folder: string): boolean =>
  [folder, ...(projectAt(own, folder).context.workspace?.values() ?? [])].some((each) =>
    sourceFilesOf(projectAt(own, each)).some(
      (file) => mentionsMacro(own, file) && readOutline(projectAt(own, each).context, file).macro.program,
    ),
  ),
)

/** The rules and the processor each ask about the same unsaved text, so the last one is kept. */
const lastBuffers = new WeakMap<Disk, Map<string, Disk>>()

function withBuffer(file: string, text: string): Disk {
  const saved = disk
  const key = `${file}\0${text}`
  if (!lastBuffers.get(saved)?.has(key)) lastBuffers.set(saved, new Map())
  const [folder, name] = [saved.path.dirname(file), saved.path.basename(file)]
  return getOrCreate(lastBuffers.get(saved) ?? new Map<string, Disk>(), key, () => ({
    ...saved,
    read: (each: string) => (each === file ? text : saved.read(each)),
    list(each: string) {
      const entries = saved.list(each)
      const isNew = each === folder && entries && !entries.some((entry) => entry.name === name)
      return isNew ? [...entries, { name, isFolder: false }] : entries
    },
  }))
}

/** The project as it is with this text in the file. There is none for a virtual file, or where nothing is declared. */
export function openBuffer(
  name: string,
  text: string,
  cwd: string,
): { project: Project; file: string } | undefined {
  const { path } = disk
  if (!path.isAbsolute(name) || !isScript(name)) return undefined
  const file = realPathOf(disk, path.join(realPathOf(disk, path.dirname(name)), path.basename(name)))
  const parent = path.dirname(file)
  if (!listFolder(disk, parent)) return undefined
  const top = realPathOf(disk, cwd)
  const folder = nearestManifest(disk, parent)?.folder ?? (file.startsWith(top + path.sep) ? top : parent)
  if (!text.includes(PACKAGE_NAME) && !hasDeclarations(disk, folder)) return undefined
  const isSaved = withoutByteOrderMark(readSource(disk, file).source.text) === withoutByteOrderMark(text)
  return { project: projectAt(isSaved ? disk : withBuffer(file, text), folder), file }
}
