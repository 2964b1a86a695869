import { collectDiagnostics, type Diagnostic, type Report } from '../../diagnostics/diagnostic'
import { expandModule } from '../../emit/expand-module'
import type { Declaration } from '../../lower/declaration'
import { readOutline } from '../../outline/outline'
import { isTestFile, underBuild } from '../../project/builds'
import { scopeIfBarrel } from '../../modules/declared-modules'
import type { Project } from '../../project/project'
import { type CrateModule, ownerOf, subtreeOf } from '../../modules/tree'
import { isGenerated } from '../../project/source-files'
import { type Crate, crateAt, crateOf } from '../../modules/crate'
import type { Viewer } from '../../modules/access'
import { applyLevels, reportUnmetExpectations } from './lint-levels'
import { type Finding, findLints } from './lints'
import { checkPaths } from './paths'
import { checkImports } from './violations'

/** All that is wrong with one file. A fault may lie in a file that it reads. */
export function checkFile(project: Project, file: string): Diagnostic[] {
  if (isGenerated(file)) return []
  const { diagnostics, report } = collectDiagnostics()
  const viewer = viewerOf(project, file)
  const { context } = viewer.crate.project
  for (const diagnostic of (expandModule(context, file) ?? readOutline(context, file)).diagnostics)
    report(diagnostic)
  // Where every build is taken at once, alternatives would seem to clash.
  if (!context.coversEveryBuild) {
    for (const diagnostic of viewer.crate.diagnostics)
      if (diagnostic.span.source.file === file) report(diagnostic)
    checkLints(viewer, file, report)
  }
  const scope = scopeIfBarrel(context, file)
  if (scope) checkPaths(viewer, scope, report)
  checkImports(viewer, file, report)
  return diagnostics
}

/** A file is checked under a build that has it: the chosen one, else that of the tests, else every build at once. */
function viewerOf(project: Project, file: string): Viewer {
  const under = (crate: Crate): Viewer => ({ crate, module: crate.moduleOf(file) })
  const chosen = isTestFile(project, file) ? undefined : under(crateOf(project))
  if (chosen && !chosen.module.offBy) return chosen
  const tests = under(crateAt(underBuild(project.context, 'tests'), project.folder))
  return tests.module.offBy ? under(crateAt(underBuild(project.context, 'every'), project.folder)) : tests
}

function checkLints({ crate, module }: Viewer, file: string, report: Report): void {
  const { context } = crate.project
  const findings = findLints(context, file)
  applyLevels(findings, module, report)
  const findingsBelow = (top: CrateModule): Finding[] =>
    subtreeOf(top).flatMap((each) => (each.file ? findLints(context, each.file) : []))
  const findingsFor = (declaration: Declaration): Finding[] => [
    ...findings.filter(({ declarations }) => declarations.includes(declaration)),
    ...subtreeOf(ownerOf(module))
      .filter(({ declared }) => declared?.declaration === declaration)
      .flatMap(findingsBelow),
  ]
  reportUnmetExpectations(
    (scopeIfBarrel(context, file)?.nested ?? [])
      .flatMap(({ entries }) => entries)
      .map(({ declaration }) => declaration),
    findingsFor,
    report,
  )
}
