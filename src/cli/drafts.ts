import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isMainThread } from 'node:worker_threads'
import { listImporters, type Project } from '../project'
import { attempt } from '../support/text'

/** Where a file's new text waits. The dot and the ending keep every wildcard, scan and tool away from it. */
export const draftOf = (file: string): string =>
  join(dirname(file), `.${basename(file)}.moddef-${process.pid}.tmp`)

/** Removes what killed runs left in these packages, and beside these files. */
export function removeDeadDrafts(projects: readonly Project[], files: readonly string[]): void {
  const folders = new Set([
    ...projects.map(({ folder }) => folder),
    ...[...projects.flatMap(listImporters), ...files].map((file) => dirname(file)),
  ])
  for (const folder of folders) {
    for (const name of attempt(() => fs.readdirSync(folder)) ?? []) {
      const writer = /^\..+\.moddef-(\d+)\.tmp$/.exec(name)?.[1]
      if (writer && !mayBeWriting(Number(writer))) attempt(() => fs.rmSync(join(folder, name)))
    }
  }
}

function mayBeWriting(pid: number): boolean {
  // In a container, each run may get the same id.
  if (pid === process.pid) return !isMainThread
  try {
    return process.kill(pid, 0)
  } catch (cause) {
    return (cause as NodeJS.ErrnoException).code === 'EPERM'
  }
}
