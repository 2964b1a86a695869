import type { Diagnostic } from '../../diagnostics/diagnostic'
import { readSource } from '../../outline'
import { isSidecar, listSourceFiles, type Project, withBuild } from '../../project'
import {
  adviseOnOwnNames,
  adviseOnScopeType,
  adviseOnStarCycles,
  adviseOnTsconfig,
  adviseOnUntypedModules,
} from './advice'
import { printEnvironment, printSidecar } from './environment'
import { findBarrels } from './find-barrels'
import { environmentFileOf, findProjectTsconfig, listSidecars } from './generated-files'
import { breakStarCycles } from './star-cycles'

export interface Typings {
  /** What each file should hold. `undefined` is a sidecar that no barrel asks for any more. */
  readonly files: ReadonlyMap<string, string | undefined>
  readonly diagnostics: readonly Diagnostic[]
}

/** The declaration files that tell TypeScript about the project's barrels, under every `cfg` at once. */
export function typingsOf(project: Project): Typings {
  const context = withBuild(project.context, { coversEveryBuild: true, prefersTypes: true })
  const environment = environmentFileOf(project)
  const tsconfig = findProjectTsconfig(project)
  const sources = listSourceFiles(project)
  const { barrels: described, isCovered, diagnostics } = findBarrels(project, context, sources, tsconfig)
  const barrels = breakStarCycles(context, described)
  const otherFiles = sources.filter(
    (file) =>
      !barrels.has(file) &&
      file !== environment &&
      !isSidecar(file) &&
      !tsconfig?.excludes(file) &&
      /\bexport\s*(type\s*)?\*/.test(readSource(context.disk, file).source.text),
  )
  const rootFolder = project.root.folder
  const { text, scopeTypes } = printEnvironment(context, { rootFolder, barrels, otherFiles, isCovered })

  const files = new Map<string, string | undefined>([[environment, text]])
  for (const file of sources.filter(isSidecar)) files.set(file, undefined)
  for (const barrel of barrels.values())
    for (const path of listSidecars(context, barrel.file))
      files.set(path, printSidecar(context, barrel, isCovered))
  const advice = [...barrels.values()].flatMap((barrel) => [
    ...adviseOnScopeType(context, barrel, environment, scopeTypes.get(barrel.file)),
    ...adviseOnUntypedModules(context, barrel, tsconfig),
    ...adviseOnOwnNames(context, barrel),
    ...adviseOnStarCycles(context, barrel, barrels),
  ])
  return {
    files,
    diagnostics: [...diagnostics, ...advice, ...adviseOnTsconfig(project, tsconfig, environment)],
  }
}
