import type { Diagnostic } from '../../diagnostics/diagnostic'
import { printEnvironment, printSidecar } from './environment'
import { untangle } from './star-cycles'
import type { Context } from '../../project/context'

import { readSource } from '../../outline/read-source'

import { findBarrels } from './find-barrels'
import type { Project } from '../../project/project'
import { isSidecar, sourceFilesOf } from '../../project/source-files'
import { findTsconfig } from '../../project/tsconfig'
import {
  adviseOnOwnNames,
  adviseOnScopeType,
  adviseOnTangles,
  adviseOnTsconfig,
  adviseOnUntypedModules,
} from './advice'

const ENVIRONMENT_FILE = 'moddef-env.d.ts'

export interface Typings {
  /** What each file should hold. `undefined` is a sidecar that no barrel asks for any more. */
  readonly files: ReadonlyMap<string, string | undefined>
  readonly diagnostics: readonly Diagnostic[]
}

export const environmentFileOf = ({ context, root }: Project): string =>
  context.disk.path.join(root.folder, ENVIRONMENT_FILE)

/** The declaration files that tell TypeScript about the project's barrels, under every `cfg` at once. */
export function typingsOf(project: Project): Typings {
  const context: Context = { ...project.context, coversEveryBuild: true, prefersTypes: true }
  const environment = environmentFileOf(project)
  const tsconfig = findTsconfig(project, environment)
  const sources = sourceFilesOf(project)
  const { barrels: described, isCovered, diagnostics } = findBarrels(project, context, sources, tsconfig)
  const barrels = untangle(context, described)
  const otherFiles = sources.filter(
    (file) =>
      !barrels.has(file) &&
      file !== environment &&
      !isSidecar(file) &&
      !tsconfig?.excludes(file) &&
      /\bexport\s*(type\s*)?\*/.test(readSource(context.disk, file).source.text),
  )
  const { text, scopeTypes } = printEnvironment(context, {
    rootFolder: project.root.folder,
    barrels,
    otherFiles,
    isCovered,
  })

  const files = new Map<string, string | undefined>([[environment, text]])
  for (const file of sources.filter(isSidecar)) files.set(file, undefined)
  for (const barrel of barrels.values()) {
    for (const { source } of barrel.expansion.scope.outline.macro.sidecars) {
      const path = context.disk.path.resolve(barrel.file, '..', source.value.replace(/(\.js)?$/, '.d.ts'))
      files.set(path, printSidecar(context, barrel, isCovered))
    }
  }
  const advice = [...barrels.values()].flatMap((barrel) => [
    ...adviseOnScopeType(context, barrel, environment, scopeTypes.get(barrel.file)),
    ...adviseOnUntypedModules(context, barrel, tsconfig),
    ...adviseOnOwnNames(context, barrel),
    ...adviseOnTangles(context, barrel, barrels),
  ])
  return {
    files,
    diagnostics: [...diagnostics, ...advice, ...adviseOnTsconfig(project, tsconfig, environment)],
  }
}
