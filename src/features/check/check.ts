import { collectDiagnostics, type Diagnostic } from '../../diagnostics/diagnostic'
import { diagnoseFile } from '../../emit/expansion'
import { findFileScope, openCrate, type Viewer } from '../../modules'
import { type Build, isGenerated, isTestFile, type Project, withBuild } from '../../project'
import { checkLints } from './lints'
import { checkImports, checkPaths } from './violations'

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
