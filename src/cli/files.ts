import fs from 'node:fs'
import { dirname } from 'node:path'
import { isUtf8 } from 'node:buffer'
import { ProjectError } from '../diagnostics/failure'
import type { ShowPath } from '../diagnostics/render'
import type { Rewrite } from '../emit/rewrite'
import type { Project } from '../project'
import { loadDiff } from '../support/libraries'
import { attempt, messageOf } from '../support/text'
import { draftOf, removeDeadDrafts } from './drafts'
import { colorsFor, printFailure, type Terminal } from './terminal'

/**
 * After a crash the file is whole, old or new, and it keeps its mode. write-file-atomic does not notice a short
 * write, and on a full disk would put half a file in place. `false`: the file no longer holds `expected`, and was kept.
 */
export function writeWhole(file: string, text: string, expected?: string): boolean {
  const before = fs.statSync(file, { throwIfNoEntry: false })
  const target = before ? fs.realpathSync(file) : file
  const draft = draftOf(target)
  try {
    fs.mkdirSync(dirname(target), { recursive: true })
    fs.writeFileSync(draft, text, { flush: true })
    if (before && process.getuid?.() === 0) fs.chownSync(draft, before.uid, before.gid)
    if (before) fs.chmodSync(draft, before.mode)
    // The flush is the slow step, so the last look comes after it.
    const isUnchanged =
      expected === undefined || (attempt(() => fs.readFileSync(target, 'utf8')) ?? '') === expected
    if (isUnchanged) fs.renameSync(draft, target)
    else fs.rmSync(draft)
    return isUnchanged
  } catch (cause) {
    fs.rmSync(draft, { force: true })
    throw new ProjectError(`cannot write ${file}: ${messageOf(cause)}`)
  }
}

/** Text in another encoding would not survive being written back. */
export const isUtf8File = (file: string): boolean => isUtf8(fs.readFileSync(file))

/**
 * Gives those that it wrote. A file that was saved since it was read is kept and reported, and the command should then
 * exit with 1. Old and new files work together, so a run that is cut short loses nothing. A new file's `before` is empty.
 */
export function writeRewrites<Each extends Rewrite>(
  terminal: Terminal,
  showPath: ShowPath,
  projects: readonly Project[],
  rewrites: readonly Each[],
): Each[] {
  removeDeadDrafts(
    projects,
    rewrites.map(({ file }) => file),
  )
  return rewrites.filter(({ file, before, after }) => {
    const isWritten = writeWhole(file, after, before)
    if (!isWritten) reportKept(terminal, showPath(file))
    return isWritten
  })
}

export const reportKept = (terminal: Terminal, name: string): void =>
  printFailure(terminal, `${name} changed during the run, so it was kept as it is: run the command again`)

export function formatDiff(terminal: Terminal, name: string, before: string, after: string): string {
  const { bold, cyan, green, red } = colorsFor(terminal, terminal.stdout)
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = loadDiff()
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
    stripTrailingCr: true,
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  })
  const colors: Record<string, typeof red> = { '@': cyan, '+': green, '-': red }
  const paint = (line: string, index: number): string =>
    (index < 2 ? bold : (colors[line.charAt(0)] ?? String))(line)
  return patch.split('\n').map(paint).join('\n')
}
