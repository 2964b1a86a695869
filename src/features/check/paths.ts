import { error, type Report } from '../../diagnostics/diagnostic'
import { quote } from '../../diagnostics/wording'
import type { UseDeclaration } from '../../lower/declaration'
import {
  denyName,
  denyPath,
  type FileScope,
  findNode,
  findParent,
  listInlineFolders,
  type ModuleNode,
  type ModuleRef,
  ownerOf,
  pathOf,
  resolveVisibility,
  type Step,
  type Viewer,
} from '../../modules'
import { explainDenial, suggestImport } from './explain'

/** Checks the paths in a file's declarations: those of `use`, and those of `pub(in …)`. */
export function checkPaths(viewer: Viewer, scope: FileScope, report: Report): void {
  for (const { declarations, items } of scope.modules) {
    const node = declarations.parent ? viewer.crate.nodeOf(declarations.id) : viewer.node
    for (const { declaration, steps = [] } of items) {
      const parts = declaration.kind === 'module' ? [declaration.flat, declaration.default] : []
      for (const visibility of [declaration.visibility, ...parts])
        if (visibility) resolveVisibility(ownerOf(node), visibility, report)
      checkSteps({ ...viewer, node }, steps, report)
      if (declaration.kind === 'use') checkSuper(viewer, declaration, node, report)
    }
  }
}

function checkSteps(viewer: Viewer, steps: readonly Step[], report: Report): void {
  let isPastExport = false
  for (const step of steps) {
    const node = findNode(viewer.crate, step.module)
    if (!node) continue
    const denial =
      step.kind === 'export' ? denyName(viewer, step.module, step.name) : denyPath(viewer, step.module)
    // A re-export opens the way to a module, whatever lies above that.
    const counts =
      step.kind === 'export' || !isPastExport || denial?.declaration === node.declared?.declaration
    isPastExport ||= step.kind === 'export'
    if (!denial || !counts) continue
    const what = step.kind === 'export' ? quote(step.name) : `the module ${quote(pathOf(node))}`
    const last = steps.at(-1) ?? step
    const legalImport = (): string | undefined =>
      suggestImport(viewer, last.module, last.kind === 'export' ? last.name : '*')
    return report(explainDenial(viewer, denial, what, step.span, legalImport))
  }
}

/** `super` follows the folders, so it misleads in a file whose parent is another module. */
function checkSuper(
  { crate, node: file }: Viewer,
  { path, startsAbove }: UseDeclaration,
  node: ModuleNode,
  report: Report,
): void {
  const supers = path.filter(({ text, quoted }) => text === 'super' && !quoted)
  // These many only leave the inline modules around the path.
  const inside = Math.max(0, node.depth - file.depth - (startsAbove ? 1 : 0))
  let module: ModuleRef | undefined = file.id
  let current = ownerOf(file)
  for (const { span } of supers.slice(inside)) {
    const { parent, declared } = current
    module = findParent(crate.project.context, module)
    if (!module || !parent) return
    const isParent =
      module.kind === 'folder'
        ? [parent.location, ...listInlineFolders(parent.id)].includes(module.path)
        : findNode(crate, module) === parent
    if (declared && !isParent) {
      const subject = current === ownerOf(file) ? 'this file' : quote(pathOf(current))
      const message = `\`super\` follows the folders, but ${subject} is declared by ${quote(pathOf(parent))}`
      const notes = [{ message: 'declared here', span: declared.declaration.span }]
      const help = 'start the path at `crate`, or at a quoted specifier'
      return report(error('misleading-super', message, span, { notes, help }))
    }
    current = parent
  }
}
