import { type Diagnostic, error, type Report, warning } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { quote } from '../diagnostics/wording'
import { isExported } from '../lower/declaration'
import { bodyOf } from '../modules/declarations'
import { unnest } from '../modules/importable'
import type { Context } from '../project/context'
import { isOnDisk } from '../project/folder'
import type { Module } from '../modules/model'
import type { Outline } from '../outline/outline'
import { declarersOf } from '../modules/hierarchy'
import { fileOf, realPathOf } from '../project/resolve-specifier'
import type { Scope } from '../modules/scope'
import { spaceOf } from '../modules/space'
import { listMembers } from '../modules/surface'

/** Only `export *` passes on members that cannot be read. Any other glob would leave them out in silence. */
export function checkGlobsAreReadable(context: Context, { nested, outline }: Scope, report: Report): void {
  const faults = new Map<Span, Diagnostic>()
  const help = 'name the members in braces'
  for (const { body, entries } of nested) {
    for (const { glob, isOpen, declaration } of entries) {
      // An inline module or a layer answers for its own globs.
      if (!glob || glob.module.kind === 'inline' || (declaration.kind === 'use' && declaration.isLayer))
        continue
      const { module, span, visibility } = glob
      const isListed = isExported(visibility) && (body.parent !== undefined || module.kind === 'nested')
      // A file of this package is read only where a name needs it.
      const mayBeUnknown =
        !isExported(visibility) && module.kind !== 'file' && isOnDisk(context.disk, outline.source.file)
      if (!(isListed || mayBeUnknown) || (spaceOf(context, module) && !isOpen?.())) continue
      if (isListed && listMembers(context, module).every(({ name }) => name === 'default'))
        faults.set(
          span,
          error(
            'unreadable-module',
            'the members of this module must be listed one by one, but they cannot be read',
            span,
            { help },
          ),
        )
      else
        faults.set(
          span,
          warning(
            'unreadable-module',
            'not all members of this module can be read, so `*` may leave some out',
            span,
            { help },
          ),
        )
    }
  }
  for (const fault of faults.values()) report(fault)
}

/** A `const` cannot read a property of a file that is still waiting for this one to load. */
export function isReadTooEarly(context: Context, outline: Outline, module: Module): boolean {
  if (module.kind !== 'nested') return false
  const holder = fileOf(context, unnest(module).root)
  for (const { declaration } of declarersOf(context, bodyOf(context, outline).body)) {
    if (declaration.attributes.lazy || !declaration.attributes.isEnabled) return false
    if (realPathOf(context.disk, declaration.span.source.file) === holder) return true
  }
  return false
}

export const explainUnreachable = (name: string, span: Span): Diagnostic =>
  error(
    'unresolved-name',
    `${quote(name)} is a declaration that its file does not export, so no import can reach it`,
    span,
    {
      help: 'put `export` before it',
    },
  )
