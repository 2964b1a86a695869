import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isUtf8 } from 'node:buffer'
import { ProjectError } from '../diagnostics/failure'
import type { Rewrite } from '../emit/rewrite'
import { loadDiff } from '../support/libraries'
import { messageOf } from '../support/text'
import { colorsFor, type Terminal } from './terminal'

/**
 * After a crash the file is whole, old or new, and it keeps its mode. write-file-atomic does not notice a short
 * write, and on a full disk would put half a file in place.
 */
export function writeWhole(file: string, text: string): void {
  const before = fs.statSync(file, { throwIfNoEntry: false })
  const target = before ? fs.realpathSync(file) : file
  const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`)
  try {
    fs.mkdirSync(dirname(target), { recursive: true })
    fs.writeFileSync(draft, text, { flush: true })
    if (before && process.getuid?.() === 0) fs.chownSync(draft, before.uid, before.gid)
    if (before) fs.chmodSync(draft, before.mode)
    fs.renameSync(draft, target)
  } catch (cause) {
    fs.rmSync(draft, { force: true })
    throw new ProjectError(`cannot write ${file}: ${messageOf(cause)}`)
  }
}

/** Text in another encoding would not survive being written back. */
export const isUtf8File = (file: string): boolean => isUtf8(fs.readFileSync(file))

/** Each file is whole at any moment, and old and new ones work together, so a run that is cut short loses nothing. */
export function writeRewrites(rewrites: readonly Rewrite[]): void {
  const edited = rewrites.find(({ file, before }) => fs.readFileSync(file, 'utf8') !== before)
  if (edited) throw new ProjectError(`${edited.file} changed during the run, so nothing was written`)
  for (const { file, after } of rewrites) writeWhole(file, after)
}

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
