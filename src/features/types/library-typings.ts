import { collectDiagnostics } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { mendDeclarations, withoutAppendix } from './mend'
import type { Context } from '../../project/context'
import { ancestorsOf } from '../../project/disk'
import { isTypesOnly, withOutputExtension } from '../../project/file-names'
import { listFolder } from '../../project/folder'
import { parseModule } from '../../outline/parse-module'
import { findBarrels } from './find-barrels'
import { redirectInferredTypes } from './inferred-types'
import { isWithin, pathInProject, type Project, ProjectError } from '../../project/project'
import { sourceFilesOf } from '../../project/source-files'
import { findTsconfig } from '../../project/tsconfig'
import { environmentFileOf, type Typings } from './typings'

/** The files in `tsc --declaration`'s output that need mending, for the one configuration that is shipped. */
export function libraryTypingsOf(project: Project, outFolder: string): Typings {
  const context: Context = { ...project.context, prefersTypes: true }
  const { disk } = context
  const advice = 'run `tsc --declaration` first, and name the folder that it writes to'
  if (!listFolder(disk, outFolder))
    throw new ProjectError(`${quote(pathInProject(project, outFolder))} is not a folder: ${advice}`)
  const tsconfig = findTsconfig(project, environmentFileOf(project))
  const sources = sourceFilesOf(project).filter((file) => !isWithin(context, outFolder, file))
  const { barrels, diagnostics: found } = findBarrels(project, context, sources, tsconfig)

  const emittedFor = (base: string, file: string): string =>
    disk.path.join(
      outFolder,
      withOutputExtension(disk.path.relative(base, file)).replace(/\.([cm]?)js$/, '.d.$1ts'),
    )
  const countEmitted = (base: string): number =>
    sources.filter((file) => isWithin(context, base, file) && disk.read(emittedFor(base, file)) !== undefined)
      .length
  // tsc's `rootDir` may come from a flag or from its inputs, so take the folder that explains most of its output.
  const bases = [...(tsconfig?.rootDir ? [tsconfig.rootDir] : []), ...ancestorsOf(disk, project.root.folder)]
  const [best] = bases
    .map((base) => ({ base, count: countEmitted(base) }))
    .sort((left, right) => right.count - left.count)
  if (!best?.count)
    throw new ProjectError(
      `${quote(pathInProject(project, outFolder))} has no declarations for this project: ${advice}`,
    )

  const { diagnostics, report } = collectDiagnostics()
  found.forEach(report)
  const files = new Map<string, string>()
  for (const origin of new Set([...sources, ...barrels.keys()])) {
    const file = emittedFor(best.base, origin)
    const before = isWithin(context, best.base, origin) && !isTypesOnly(origin) ? disk.read(file) : undefined
    if (before === undefined) continue
    const text = redirectInferredTypes(
      { context, barrels, origin },
      { file, text: withoutAppendix(before) },
      report,
    )
    const barrel = barrels.get(origin)
    const program = barrel && parseModule({ file, text }, report)?.program
    files.set(file, program ? mendDeclarations(context, barrel, { file, text }, program) : text)
    // tsc does not copy a module that is only a declaration file.
    for (const { module } of barrel?.expansion.scope.nested.flatMap(({ entries }) => entries) ?? []) {
      if (module.kind !== 'file' || !isTypesOnly(module.path) || !isWithin(context, best.base, module.path))
        continue
      files.set(emittedFor(best.base, module.path), disk.read(module.path) ?? '')
    }
  }
  return { files, diagnostics }
}
