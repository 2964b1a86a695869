import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff'
import writeFileAtomic from 'write-file-atomic'
import { ProjectError } from '../crate/project'
import { messageOf } from '../support/text'
import type { Colors } from './terminal'

/** After a crash the file is whole, old or new, and it keeps its mode. */
export function writeWhole(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true })
    writeFileAtomic.sync(file, text)
  } catch (cause) {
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
