import { collectDiagnostics, type Diagnostic, error, type Report, warning } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import { isExported } from '../lower/declaration'
import { memoize } from '../support/memoize'
import { type Body, bodyOf, type FileBody, isUse, type Use } from './declarations'
import type { Context } from '../project/context'
import type { Declared, Entry, Target } from './model'
import type { Outline } from '../outline/outline'
import { hasUnreadableMembers, resolveUse } from './paths'
import { keyOfModule } from './space'

/** A body with its paths followed. */
export interface Links {
  readonly body: Body
  /** In the order written. */
  readonly entries: readonly Entry[]
  readonly entryByName: ReadonlyMap<string, Entry>
  readonly switchedOff: readonly Declared[]
  readonly diagnostics: readonly Diagnostic[]
}

/** What the templates of a file declare. */
export interface Scope extends Links, FileBody {
  readonly outline: Outline
  /** The file's own links, then those of each inline module in it. */
  readonly nested: readonly Links[]
}

export const scopeOf = memoize((context: Context, outline: Outline): Scope => {
  const declared = bodyOf(context, outline)
  const own = linksOf(context, declared.body)
  const nested = [own]
  for (const { entries } of nested) {
    for (const { module, declaration } of entries)
      if (declaration.kind === 'module' && module.kind === 'inline')
        nested.push(linksOf(context, module.body))
  }
  return {
    ...declared,
    ...own,
    outline,
    nested,
    diagnostics: [...declared.diagnostics, ...nested.flatMap((each) => each.diagnostics)],
  }
})

export const linksOf = memoize((context: Context, body: Body): Links => {
  const { diagnostics, report } = collectDiagnostics()
  const switchedOff = [...body.switchedOff]
  const entries: Entry[] = []
  const entryByName = new Map<string, Entry>()
  const exporters = new Map<string, Entry>()
  for (const item of body.items) {
    let entry = isUse(item) ? entryOfUse(context, item, report) : item
    if (!entry) {
      switchedOff.push(...(item.declaration.attributes.isOptional ? [item] : []))
      continue
    }
    const { binding, exported } = entry
    const earlier = binding && entryByName.get(binding.name)
    const rival = exported && exporters.get(exported.name)
    const other =
      rival && !isSameTarget(context, rival.exported?.target, exported.target)
        ? rival
        : earlier && clashesInScope(context, earlier, entry)
          ? earlier
          : undefined
    if (other && !other.declaration.attributes.isOptional && !entry.declaration.attributes.isOptional)
      report(explainDuplicate(other, entry))
    if (other || rival || (exported && isOverridden(context, body, entry, report)))
      entry = { ...entry, exported: undefined }
    if (entry.exported) exporters.set(entry.exported.name, entry)
    // As with `flat`, a member takes the name from a module.
    if (binding && !other && (!earlier || binding.target.kind === 'member'))
      entryByName.set(binding.name, entry)
    entries.push(entry)
  }
  return { body, entries, entryByName, switchedOff, diagnostics }
})

function entryOfUse(context: Context, use: Use, report: Report): Entry | undefined {
  const { declaration, name, bindingName, template } = use
  const { visibility, span, isGlob, attributes } = declaration
  const outcome = resolveUse(context, use)
  if ('fault' in outcome) return void (attributes.isOptional || report(outcome.fault()))
  const { module, target, isTypeOnly, steps, rivals } = outcome
  const link = { declaration, visibility, span, isTypeOnly }
  const entry = { declaration, name, bindingName, template, module, steps, rivals }
  if (isGlob)
    return { ...entry, glob: { ...link, module }, isOpen: () => hasUnreadableMembers(context, use, module) }
  if (bindingName === undefined) {
    return void report(
      error('invalid-declaration', `${quote(name)} gives no identifier`, span, { help: 'name it with `as`' }),
    )
  }
  const binding = { ...link, name: bindingName, target }
  return { ...entry, binding, exported: isExported(visibility) ? binding : undefined }
}

export function isSameTarget(context: Context, left: Target | undefined, right: Target): boolean {
  if (left?.kind === 'local' && right.kind === 'local')
    return left.name === right.name && left.file === right.file
  if (!left || left.kind === 'local' || right.kind === 'local' || left.kind !== right.kind) return false
  const keyOf = ({ module }: typeof left): unknown => keyOfModule(context, module)
  return keyOf(left) === keyOf(right) && ('name' in left && left.name) === ('name' in right && right.name)
}

/** Rust keeps modules apart from functions, so `mod zip, use zip::zip` is no clash. */
function clashesInScope(context: Context, earlier: Entry, later: Entry): boolean {
  const [left, right] = [earlier.binding?.target, later.binding?.target]
  if (!left || !right || isSameTarget(context, left, right)) return false
  const isModuleAndItem = (one: Entry, item: Target): boolean =>
    one.declaration.kind === 'module' && one.binding?.target.kind !== 'member' && item.kind !== 'namespace'
  return !isModuleAndItem(earlier, right) && !isModuleAndItem(later, left)
}

function explainDuplicate(first: Entry, { bindingName = '', declaration }: Entry): Diagnostic {
  return error(
    'duplicate-name',
    `the name ${quote(bindingName)} is given twice`,
    declaration.alias?.span ?? declaration.span,
    {
      notes: [{ message: 'first given here', span: first.declaration.span }],
      help: 'give one of them another name with `as`',
    },
  )
}

/** The file's own export wins. Where it is the same thing, the declaration only gives it a visibility. */
function isOverridden(
  context: Context,
  { outline, parent }: Body,
  { exported, declaration }: Entry,
  report: Report,
): boolean {
  const own = parent || !exported ? undefined : outline.exports.get(exported.name)
  if (!own || !exported || isSameTarget(context, own.target, exported.target)) return false
  const isListed = outline.macro.templates.some(({ listed }) =>
    listed.some(({ name, local }) => name === own.name && local === own.name),
  )
  if (isListed) return false
  const what = declaration.kind === 'module' ? 'module' : 'name'
  const advice = {
    notes: [{ message: "the file's own export", span: own.span }],
    help: `give the ${what} another name with \`as\``,
  }
  report(
    warning(
      'overridden-export',
      `the ${what} is not exported, since this file exports ${quote(own.name)} itself`,
      declaration.span,
      advice,
    ),
  )
  return true
}
