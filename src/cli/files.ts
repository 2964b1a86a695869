import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff'

import { ProjectError } from '../project/project'
import { messageOf } from '../support/text'
import type { Colors } from './terminal'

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

export function formatDiff(
  name: string,
  before: string,
  after: string,
  { bold, cyan, green, red }: Colors,
): string {
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
    stripTrailingCr: true,
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  })
  const paint = (line: string, index: number): string => {
    if (index < 2) return bold(line)
    return line.startsWith('@@')
      ? cyan(line)
      : line.startsWith('+')
        ? green(line)
        : line.startsWith('-')
          ? red(line)
          : line
  }
  return patch.split('\n').map(paint).join('\n')
}
