import type { Report } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandFile } from '../../emit/expansion'
import {
  denyName,
  denyPath,
  findNode,
  mayWithholdNames,
  type ModuleRef,
  pathOf,
  type Target,
  type Viewer,
} from '../../modules'
import { readOutline } from '../../outline'
import { explainDenial, suggestImport } from './explain'
import { findReads, heldBy } from './reads'

/** Reports each import of a file that visibility or `cfg` does not allow. */
export function checkImports(viewer: Viewer, file: string, report: Report): void {
  const { crate } = viewer
  const { context } = crate.project
  const taken: Target[] = []
  const checkName = (module: ModuleRef, name: string, span: Span): void => {
    const denial = denyName(viewer, module, name)
    if (denial)
      report(explainDenial(viewer, denial, quote(name), span, () => suggestImport(viewer, module, name)))
    else taken.push({ kind: 'member', module, name })
  }

  for (const { module, kind, names, span, isTypeOnly } of readOutline(context, file).imports) {
    const node = findNode(crate, module)
    if (!node) continue
    const denial = denyPath(viewer, module)
    // A call may well stand behind a `cfg` of its own.
    if (denial && (denial.reason !== 'switched-off' || kind === 'static')) {
      const legalImport = (): string =>
        names.flatMap(({ name }) => suggestImport(viewer, module, name) ?? []).join('; ')
      report(explainDenial(viewer, denial, `the module ${quote(pathOf(node))}`, span, legalImport))
      continue
    }
    if (kind !== 'static' || names.some(({ name }) => name === '*') || (isTypeOnly && names.length === 0))
      taken.push({ kind: 'namespace', module })
    for (const { name, span: at } of names) if (name !== '*') checkName(module, name, at)
  }
  const expansion = expandFile(context, file)
  for (const { target, local, item } of expansion?.names.bound ?? []) {
    taken.push(target)
    // What a `use` names is checked at its path.
    const isNamed = item.declaration.kind === 'use' && !item.glob
    const span =
      expansion?.scope.outline.macro.listed.get(local)?.span ?? expansion?.uses.names.get(local)?.first
    if (target.kind === 'member' && !isNamed && span) checkName(target.module, target.name, span)
  }
  // Following namespaces takes the file's whole tree, which most files can do without.
  const mayHideMembers = (target: Target): boolean => {
    const held = heldBy(context, target)?.module
    return held !== undefined && findNode(crate, held) !== undefined && mayWithholdNames(context, held)
  }
  if (taken.some(mayHideMembers))
    for (const { module, name, span } of findReads(context, file)) checkName(module, name, span)
}
