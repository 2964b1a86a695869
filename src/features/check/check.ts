import {
  collectDiagnostics,
  type Diagnostic,
  error,
  type Report,
  warning,
} from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile } from '../../emit/expansion'
import { denyPath, findDefaultKind, findFileScope, openCrate, type Viewer } from '../../modules'
import { type Import, readImporter } from '../../outline'
import {
  type Build,
  type Context,
  isGenerated,
  isTestFile,
  moduleAt,
  type Project,
  withBuild,
} from '../../project'
import { listMaybeReached } from '../graph/maybe-reached'
import { explainUnresolvedIn, listUnresolved } from '../graph/unresolved'
import { explainMissingSidecar, lacksSidecar } from '../types/readers'
import { checkLints } from './lints'
import { checkImports, checkPaths } from './violations'

/**
 * All that is wrong with one file. A fault may lie in a file that it reads. A lint run may allow no warnings, so for a
 * linter an unresolved import counts only if it might mean a private module.
 */
export function checkFile(project: Project, file: string, { isForLinter = false } = {}): Diagnostic[] {
  if (isGenerated(file)) return []
  const { diagnostics, report } = collectDiagnostics()
  const viewer = chooseViewer(project, file)
  const { context } = viewer.crate.project
  diagnoseFile(context, file).forEach(report)
  readImporter(context, file).diagnostics.forEach(report)
  // Where every build is taken at once, alternatives would seem to clash.
  if (!context.build.coversEveryBuild) {
    viewer.crate.diagnostics.filter(({ span }) => span.source.file === file).forEach(report)
    checkLints(viewer, file, report)
  }
  const scope = findFileScope(context, file)
  if (scope) checkPaths(viewer, scope, report)
  if (scope && lacksSidecar(project, scope.outline)) report(explainMissingSidecar(project, scope.outline))
  checkDefaults(context, file, report)
  checkImports(viewer, file, report)
  const mayBeDenied = (each: Import): boolean =>
    listMaybeReached(viewer.crate, each).some((target) => denyPath(viewer, moduleAt(target)))
  const unresolved = listUnresolved(context, file)
  explainUnresolvedIn(context, file, isForLinter ? unresolved.filter(mayBeDenied) : unresolved).forEach(
    report,
  )
  return diagnostics
}

/** The macro takes `default` at its word, as it does a hand-written import, and the program then fails to link. */
function checkDefaults(context: Context, file: string, report: Report): void {
  const expansion = expandFile(context, file)
  const used = new Set(expansion?.names.bound.map(({ target }) => target))
  for (const { declaration, module, binding, exported, name } of expansion?.scope.allItems ?? []) {
    if (
      declaration.kind !== 'module' ||
      binding?.target.kind !== 'member' ||
      findDefaultKind(context, module)
    )
      continue
    const message = `${quote(name)} has no default export for \`default\` to take`
    const help = 'give it one, or write `flat` for its members or `pub` for its namespace'
    const isLinked = exported?.target === binding.target || used.has(binding.target)
    report((isLinked ? error : warning)('unresolved-name', message, declaration.span, { help }))
  }
}

/** A file is checked under a build that has it: the chosen one, else that of the tests, else every build at once. */
function chooseViewer(project: Project, file: string): Viewer {
  const under = (changes: Partial<Build>): Viewer => {
    const crate = openCrate(withBuild(project.context, changes), project.folder)
    return { crate, node: crate.nodeAt(file) }
  }
  const chosen = isTestFile(project, file) ? undefined : under({})
  if (chosen && !chosen.node.offBy) return chosen
  const tests = under({ envName: 'test' })
  return tests.node.offBy ? under({ coversEveryBuild: true }) : tests
}
