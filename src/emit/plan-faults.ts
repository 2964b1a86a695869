import { type Diagnostic, error, type Report, warning } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { isExported } from '../lower/declaration'
import {
  type FileScope,
  findFile,
  isFound,
  isOpen,
  listDeclarers,
  listErrorsBehind,
  listMembers,
  type ModuleDeclarations,
  type ModuleRef,
  splitProperties,
} from '../modules'
import { type Context, isOnDisk, realPathOf } from '../project'

/** Only `export *` passes on members that cannot be read. Any other glob would leave them out in silence. */
export function checkGlobsAreReadable(context: Context, scope: FileScope, report: Report): void {
  const faults = new Map<Span, Diagnostic>()
  const help = 'name the members in braces'
  for (const { declarations, items } of scope.modules) {
    for (const { glob, declaration } of items) {
      // An inline module or a layer answers for its own globs.
      if (!glob || glob.module.kind === 'inline' || (declaration.kind === 'use' && declaration.isLayer))
        continue
      const { module, span, visibility } = glob
      const isListed =
        isExported(visibility) && (declarations.parent !== undefined || module.kind === 'property')
      // A file of this package is read only where a name needs it.
      const mayBeUnknown =
        !isExported(visibility) && module.kind !== 'file' && isOnDisk(context.disk, scope.outline.source.file)
      const isUnknown = (): boolean =>
        declaration.kind === 'use' ? isOpen(context, module) : !isFound(context, module)
      if (!(isListed || mayBeUnknown) || !isUnknown()) continue
      const notes = listErrorsBehind(context, module).slice(0, 1)
      const isEmpty = isListed && listMembers(context, module).every(({ name }) => name === 'default')
      const message = isEmpty
        ? 'the members of this module must be listed one by one, but they cannot be read'
        : 'not all members of this module can be read, so `*` may leave some out'
      faults.set(span, (isEmpty ? error : warning)('unreadable-module', message, span, { help, notes }))
    }
  }
  for (const fault of faults.values()) report(fault)
}

/** A `const` cannot read a property of a file that is still waiting for this one to load. */
export function isReadTooEarly(context: Context, reader: ModuleDeclarations, module: ModuleRef): boolean {
  if (module.kind !== 'property') return false
  const holder = findFile(context, splitProperties(module).root)
  for (const { declaration } of listDeclarers(context, reader)) {
    if (declaration.attributes.lazy || !declaration.attributes.isEnabled) return false
    if (realPathOf(context.disk, declaration.span.source.file) === holder) return true
  }
  return false
}

export function explainUnreachable(name: string, span: Span): Diagnostic {
  const message = `${quote(name)} is a declaration that its file does not export, so no import can reach it`
  return error('unresolved-name', message, span, { help: 'put `export` before it' })
}
