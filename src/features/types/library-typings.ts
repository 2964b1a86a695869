import { collectDiagnostics } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { parseModule } from '../../outline'
import {
  ancestorsOf,
  isTypesOnly,
  isWithin,
  listFolder,
  listSourceFiles,
  pathInProject,
  type Project,
  ProjectError,
  withBuild,
  withOutputExtension,
} from '../../project'
import { findBarrels } from './find-barrels'
import { findProjectTsconfig } from './generated-files'
import { redirectInferredTypes } from './inferred-types'
import { mendDeclarations, withoutAppendix } from './mend'
import type { Typings } from './typings'

/** The files in `tsc --declaration`'s output that need mending, for the one configuration that is shipped. */
export function libraryTypingsOf(project: Project, outFolder: string): Typings {
  const context = withBuild(project.context, { prefersTypes: true })
  const { disk } = context
  const advice = 'run `tsc --declaration` first, and name the folder that it writes to'
  if (!listFolder(disk, outFolder))
    throw new ProjectError(`${quote(pathInProject(project, outFolder))} is not a folder: ${advice}`)
  const tsconfig = findProjectTsconfig(project)
  const sources = listSourceFiles(project).filter((file) => !isWithin(context.disk, outFolder, file))
  const { barrels, diagnostics: found } = findBarrels(project, context, sources, tsconfig)

  const emittedFor = (base: string, file: string): string =>
    disk.path.join(
      outFolder,
      withOutputExtension(disk.path.relative(base, file)).replace(/\.([cm]?)js$/, '.d.$1ts'),
    )
  const countEmitted = (base: string): number =>
    sources.filter(
      (file) => isWithin(context.disk, base, file) && disk.read(emittedFor(base, file)) !== undefined,
    ).length
  // tsc's `rootDir` may come from a flag or from its inputs, so take the folder that explains most of its output.
  const rootDir =
    tsconfig?.options.rootDir && disk.path.resolve(tsconfig.file, '..', tsconfig.options.rootDir)
  const bases = [...(rootDir ? [rootDir] : []), ...ancestorsOf(disk, project.root.folder)]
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
    const before =
      isWithin(context.disk, best.base, origin) && !isTypesOnly(origin) ? disk.read(file) : undefined
    if (before === undefined) continue
    const emitted = { file, text: withoutAppendix(before) }
    const text = redirectInferredTypes({ context, barrels, origin }, emitted, report)
    const barrel = barrels.get(origin)
    const program = barrel && parseModule({ file, text }, report)?.program
    files.set(file, program ? mendDeclarations(context, barrel, { file, text }, program) : text)
    // tsc does not copy a module that is only a declaration file.
    for (const { module } of barrel?.expansion.scope.allItems ?? []) {
      if (
        module.kind !== 'file' ||
        !isTypesOnly(module.path) ||
        !isWithin(context.disk, best.base, module.path)
      )
        continue
      files.set(emittedFor(best.base, module.path), disk.read(module.path) ?? '')
    }
  }
  return { files, diagnostics }
}
