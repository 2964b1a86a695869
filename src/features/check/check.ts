import { collectDiagnostics, type Diagnostic, type Report } from '../../diagnostics/diagnostic'
import { diagnoseFile } from '../../emit/expansion'
import type { Declaration } from '../../lower/declaration'
import { findFileScope, type ModuleNode, openCrate, ownerOf, type Viewer } from '../../modules'
import { type Build, isGenerated, isTestFile, type Project, withBuild } from '../../project'
import { reachable } from '../../support/collections'
import { applyLevels, reportUnmetExpectations } from './lint-levels'
import { type Finding, findLints } from './lints'
import { checkPaths } from './paths'
import { checkImports } from './violations'

/** All that is wrong with one file. A fault may lie in a file that it reads. */
export function checkFile(project: Project, file: string): Diagnostic[] {
  if (isGenerated(file)) return []
  const { diagnostics, report } = collectDiagnostics()
  const viewer = chooseViewer(project, file)
  const { context } = viewer.crate.project
  diagnoseFile(context, file).forEach(report)
  // Where every build is taken at once, alternatives would seem to clash.
  if (!context.build.coversEveryBuild) {
    viewer.crate.diagnostics.filter(({ span }) => span.source.file === file).forEach(report)
    checkLints(viewer, file, report)
  }
  const scope = findFileScope(context, file)
  if (scope) checkPaths(viewer, scope, report)
  checkImports(viewer, file, report)
  return diagnostics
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

function checkLints({ crate, node }: Viewer, file: string, report: Report): void {
  const { context } = crate.project
  const findings = findLints(context, file)
  applyLevels(findings, node, report)
  const subtreeOf = (tops: readonly ModuleNode[]): ModuleNode[] => [
    ...reachable(tops, ({ children }) => children),
  ]
  const findingsFor = (declaration: Declaration): Finding[] => [
    ...findings.filter(({ declarations }) => declarations.includes(declaration)),
    ...subtreeOf(
      subtreeOf([ownerOf(node)]).filter(({ declared }) => declared?.declaration === declaration),
    ).flatMap((each) => (each.file ? findLints(context, each.file) : [])),
  ]
  const declarations = findFileScope(context, file)?.allItems.map(({ declaration }) => declaration) ?? []
  reportUnmetExpectations(declarations, findingsFor, report)
}
