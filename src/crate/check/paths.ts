import { error, type Report } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import type { Entry, Step } from '../../resolve/model'
import { placeAbove } from '../../resolve/places'
import type { Scope } from '../../resolve/scope'
import { spaceOf } from '../../resolve/space'
import { type CrateModule, ownerOf, pathOf, scopeOfVisibility } from '../reach'
import { moduleOfSpace } from '../tree'
import { denyName, denyPath, type Viewer } from './access'
import { explainDenial, suggestImport } from './explain'

/** Checks the paths in a file's declarations: those of `use`, and those of `pub(in …)`. */
export function checkPaths(viewer: Viewer, scope: Scope, report: Report): void {
  for (const { body, entries } of scope.nested) {
    const module = body.parent ? (moduleOfSpace(viewer.crate, body) ?? viewer.module) : viewer.module
    for (const entry of entries) {
      const { declaration } = entry
      for (const visibility of [
        declaration.visibility,
        ...(declaration.kind === 'module' ? [declaration.flat, declaration.default] : []),
      ]) {
        if (visibility) scopeOfVisibility(ownerOf(module), visibility, report)
      }
      checkSteps({ ...viewer, module }, entry.steps ?? [], report)
      checkSuper(viewer, entry, module, report)
    }
  }
}

function checkSteps(viewer: Viewer, steps: readonly Step[], report: Report): void {
  const { context } = viewer.crate.project
  let isPastExport = false
  for (const step of steps) {
    const space = spaceOf(context, step.module)
    const module = space && moduleOfSpace(viewer.crate, space)
    if (!space || !module) continue
    const denial = step.kind === 'export' ? denyName(viewer, space, step.name) : denyPath(viewer, space)
    // A re-export opens the way to a module, whatever lies above that.
    const counts =
      step.kind === 'export' || !isPastExport || denial?.declaration === module.declared?.declaration
    isPastExport ||= step.kind === 'export'
    if (!denial || !counts) continue
    const what = step.kind === 'export' ? quote(step.name) : `the module ${quote(pathOf(module))}`
    const last = steps.at(-1)
    const legalImport = (): string | undefined => {
      const from = last && spaceOf(context, last.module)
      return from && suggestImport(viewer, from, last.kind === 'export' ? last.name : '*')
    }
    return report(explainDenial(viewer, denial, what, step.span, legalImport))
  }
}

/** `super` follows the folders, so it misleads in a file whose parent is another module. */
function checkSuper(
  { crate, module: file }: Viewer,
  { declaration }: Entry,
  module: CrateModule,
  report: Report,
): void {
  if (declaration.kind !== 'use' || !file.file || !file.declared) return
  const supers = declaration.path.filter(({ text, quoted }) => text === 'super' && !quoted)
  const leaving = supers[module.depth - file.depth - (declaration.startsAbove ? 1 : 0)]
  if (!leaving) return
  const { context } = crate.project
  const above = placeAbove(context, { kind: 'file', path: file.file, hasVariants: false })
  const byFolders = above?.kind === 'folder' ? above.folder.path : above && spaceOf(context, above)
  if (!file.parent || file.parent.location === byFolders) return
  const message = `\`super\` follows the folders, but this file is declared by ${quote(pathOf(file.parent))}`
  const notes = [{ message: 'declared here', span: file.declared.declaration.span }]
  report(
    error('misleading-super', message, leaving.span, {
      notes,
      help: 'start the path at `crate`, or at a quoted specifier',
    }),
  )
}
