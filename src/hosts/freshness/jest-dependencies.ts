import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

import { changesIn, digestOf, type Inputs, openFileSystem } from '../../project'
import { attempt } from '../../support/text'
import { loadRun } from './load-run'

// Jest keeps each file's imports until that file or the extractor's key changes, and does not tell the extractor which
// project it is in. So each barrel leaves a note of what its imports came from, and the key changes once one is wrong.

interface Note {
  readonly file: string
  readonly text: string
  readonly inputs: Inputs
  readonly specifiers: readonly string[]
}

const KEY_FILE = 'key'

const folderOfNotes = (): string =>
  join(tmpdir(), `moddef-jest-${process.getuid?.() ?? 'user'}`, digestOf(`${__filename}\0${process.cwd()}`))

/** The imports that the macro makes in a file, under any `cfg`. */
function takeNote(file: string, text: string): Note {
  const build = { caller: { name: 'babel-jest' }, coversEveryBuild: true }
  const { runExpansion, listSpecifiers } = loadRun()
  const run = runExpansion(build, file, text)
  return { file, text: digestOf(text), inputs: run.inputs, specifiers: listSpecifiers(run) }
}

function keep(note: Note): Note {
  attempt(() => writeFileSync(join(folderOfNotes(), `${digestOf(note.file)}.json`), JSON.stringify(note)))
  return note
}

export const extractSpecifiers = (file: string, text: string): readonly string[] =>
  keep(takeNote(file, text)).specifiers

function stillHolds(path: string): boolean {
  const note = JSON.parse(readFileSync(path, 'utf8')) as Note
  if (changesIn(note.inputs).length === 0) return true
  const text = openFileSystem().read(note.file)
  // Jest reads an edited file again by itself.
  if (text === undefined || digestOf(text) !== note.text) return true
  return keep(takeNote(note.file, text)).specifiers.join('\0') === note.specifiers.join('\0')
}

/** Where the notes are lost or cannot be written, the key is a new one, and Jest reads every file again. */
export function findExtractorKey(): string {
  const folder = folderOfNotes()
  const kept = attempt(() => {
    const isCurrent = readdirSync(folder).every((name) => name === KEY_FILE || stillHolds(join(folder, name)))
    return isCurrent && readFileSync(join(folder, KEY_FILE), 'utf8')
  })
  if (kept) return kept
  const key = randomUUID()
  attempt(() => {
    rmSync(folder, { recursive: true, force: true })
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    writeFileSync(join(folder, KEY_FILE), key)
  })
  return key
}
