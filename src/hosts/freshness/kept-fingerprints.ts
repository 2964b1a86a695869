import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ownFile } from '../../own-folder'
import { type Build, changesIn, digestOf, type Inputs, statOf } from '../../project'
import { attempt } from '../../support/text'
import { loadRun } from './load-run'

// Jest asks for a barrel's cache key in each process. Looking at the files that the barrel was expanded from is much
// cheaper than expanding it, so the fingerprints are kept beside Jest's own cache, with their inputs.

interface Kept {
  readonly fingerprint: string
  readonly inputs: Inputs
}

/** What a barrel expands to now, under a build. `folder` may be lost or read-only. */
export function findFingerprint(folder: string | undefined, build: Build, file: string): string {
  // Another copy of this package may expand it differently.
  const compiler = ownFile('hosts/babel/macro.js')
  const name = digestOf(JSON.stringify([build, file, compiler, statOf(compiler)?.ctimeMs]))
  const path = folder && join(folder, 'moddef', `${name}.json`)
  const known = attempt(() => {
    const { fingerprint, inputs } = JSON.parse(readFileSync(path ?? '', 'utf8')) as Kept
    return changesIn(inputs).length === 0 ? fingerprint : undefined
  })
  if (known !== undefined) return known
  const { fingerprint, inputs, isRepeatable } = loadRun().currentOf(build, file)
  if (path && isRepeatable)
    attempt(() => {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, JSON.stringify({ fingerprint, inputs } satisfies Kept))
    })
  return fingerprint
}
