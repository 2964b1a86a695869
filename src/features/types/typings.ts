import type { Diagnostic } from '../../diagnostics/diagnostic'
import { isSidecar, listSourceFiles, type Project, withBuild } from '../../project'
import { adviseOnTypes } from './advice'
import { findBarrels } from './barrel'
import { printEnvironment, printSidecar } from './environment'
import { environmentFileOf, listSidecars } from './generated-files'
import { breakStarCycles } from './stars'

export interface Typings {
  /** What each file should hold. `undefined` is a sidecar that no barrel asks for any more. */
  readonly files: ReadonlyMap<string, string | undefined>
  readonly diagnostics: readonly Diagnostic[]
}

/** The declaration files that tell TypeScript about the project's barrels, under every `cfg` at once. */
export function typingsOf(project: Project): Typings {
  const context = withBuild(project.context, { coversEveryBuild: true, prefersTypes: true })
  const sources = listSourceFiles(project)
  const checked = breakStarCycles(findBarrels(project, context, sources))
  const { text, scopeTypes } = printEnvironment(checked)

  const files = new Map<string, string | undefined>([[environmentFileOf(project), text]])
  for (const file of sources.filter(isSidecar)) files.set(file, undefined)
  for (const barrel of checked.barrels.values())
    for (const path of listSidecars(context, barrel.file)) files.set(path, printSidecar(checked, barrel))
  return { files, diagnostics: [...checked.diagnostics, ...adviseOnTypes(checked, scopeTypes)] }
}
