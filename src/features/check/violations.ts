import type { Report } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import type { Space, Target } from '../../modules/model'
import { moduleOver, spaceOf } from '../../modules/space'
import { dependenciesOf } from '../graph/dependencies'
import { pathOf } from '../../modules/tree'
import { homeOf, moduleOfSpace } from '../../modules/crate'
import { denyName, denyPath, leadsToMacro, type Viewer } from '../../modules/access'
import { explainDenial, suggestImport } from './explain'
import { findReads, heldBy } from './reads'

/** Reports each import of a file that visibility or `cfg` does not allow. */
export function checkImports(viewer: Viewer, file: string, report: Report): void {
  const { context } = viewer.crate.project
  const bound = expandModule(context, file)
  const taken: Target[] = []
  const checkName = (from: Space, name: string, span: Span): void => {
    const denial = denyName(viewer, from, name)
    if (denial)
      report(explainDenial(viewer, denial, quote(name), span, () => suggestImport(viewer, from, name)))
    else taken.push({ kind: 'member', module: moduleOver(from), name })
  }

  for (const { file: target, module, kind, names, span, isDeclaration, isTypeOnly } of dependenciesOf(
    context,
    file,
  )) {
    // What a declaration gives is among the bound names, below.
    if (isDeclaration || !target || !homeOf(viewer.crate, target)) continue
    const denial = denyPath(viewer, target)
    // A call may well stand behind a `cfg` of its own.
    if (denial && (denial.reason !== 'switched-off' || kind === 'static')) {
      const what = `the module ${quote(pathOf(homeOf(viewer.crate, target)?.moduleOf(target) ?? viewer.module))}`
      report(
        explainDenial(viewer, denial, what, span, () =>
          names.flatMap(({ name }) => suggestImport(viewer, target, name) ?? []).join('; '),
        ),
      )
      continue
    }
    if (kind !== 'static' || names.some(({ name }) => name === '*') || (isTypeOnly && names.length === 0))
      taken.push({ kind: 'namespace', module })
    for (const { name, span: at } of names) if (name !== '*') checkName(target, name, at)
  }
  for (const { target, local, entry } of bound?.names.bound ?? []) {
    taken.push(target)
    // What a `use` names is checked at its path.
    const isNamed = entry.declaration.kind === 'use' && !entry.glob
    const from = target.kind === 'member' && !isNamed && spaceOf(context, target.module)
    const listed = bound?.scope.outline.macro.templates.flatMap((template) =>
      template.listed.filter((each) => each.local === local),
    )
    const span = listed?.[0]?.span ?? bound?.uses.names.get(local)?.first
    if (from && span) checkName(from, target.name, span)
  }
  // Following namespaces takes Babel's scope analysis, which most files can do without.
  const mayHideMembers = (target: Target): boolean => {
    const held = heldBy(context, target)?.space
    return (
      held !== undefined && moduleOfSpace(viewer.crate, held) !== undefined && leadsToMacro(context, held)
    )
  }
  if (taken.some(mayHideMembers))
    for (const { space: from, name, span } of findReads(context, file)) checkName(from, name, span)
}
