import { error, type Report } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import { moduleAt } from '../types/text'
import type { Entry, Step } from '../../modules/model'
import { type Place, placeAbove } from '../../modules/hierarchy'
import type { Scope } from '../../modules/scope'
import { spaceOf } from '../../modules/space'
import { foldersOfInline } from '../../modules/declared-modules'
import { type CrateModule, ownerOf, pathOf, scopeOfVisibility } from '../../modules/tree'
import { type Crate, moduleOfSpace } from '../../modules/crate'
import { denyName, denyPath, type Viewer } from '../../modules/access'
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
  if (declaration.kind !== 'use' || !file.file) return
  const supers = declaration.path.filter(({ text, quoted }) => text === 'super' && !quoted)
  const { context } = crate.project
  // These many only leave the inline modules around the path.
  const inside = Math.max(0, module.depth - file.depth - (declaration.startsAbove ? 1 : 0))
  let place: Place | undefined = moduleAt(file.file)
  let current = ownerOf(file)
  for (const { span } of supers.slice(inside)) {
    const { parent, declared } = current
    place = placeAbove(context, place)
    if (!place || !parent) return
    if (declared && !standsFor(crate, place, parent)) {
      const subject = current === ownerOf(file) ? 'this file' : quote(pathOf(current))
      const message = `\`super\` follows the folders, but ${subject} is declared by ${quote(pathOf(parent))}`
      const notes = [{ message: 'declared here', span: declared.declaration.span }]
      const help = 'start the path at `crate`, or at a quoted specifier'
      return report(error('misleading-super', message, span, { notes, help }))
    }
    current = parent
  }
}

function standsFor(crate: Crate, place: Place, module: CrateModule): boolean {
  if (place.kind === 'folder')
    return [module.location, ...(module.declared ? foldersOfInline(module.declared) : [])].includes(
      place.folder.path,
    )
  const space = spaceOf(crate.project.context, place)
  return space !== undefined && moduleOfSpace(crate, space) === module
}
