import { collectDiagnostics, type Diagnostic, error, type Report, warning } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import { type Declaration, isExported } from '../expand/declaration'
import { inEveryBuild } from '../expand/every-build'
import { lowerItems } from '../expand/lower'
import { memoize } from '../support/memoize'
import { parseTemplate } from '../syntax/parser'
import type { Visibility } from '../syntax/tree'
import { judgeFor } from './configure'
import type { Judge } from '../expand/configuration'
import type { Context } from './context'
import { isTypesOnly } from './file-names'
import { isIdentifierName } from './identifiers'
import { type Located, locateModules } from './locate'
import type { Binding, Glob, Module, Target } from './model'
import type { Outline } from './outline'
import type { Template } from './templates'

/** One declared module that is switched on, with the names that it gives. */
export interface Entry extends Located {
  readonly template: Template
  readonly module: Module
  /** In the file's scope. */
  readonly binding?: Binding
  readonly exported?: Binding
  readonly glob?: Glob
}

/** What the templates of a file declare. Working it out lists folders, and reads no module. */
export interface Scope {
  readonly outline: Outline
  readonly judge: Judge
  /** In the order written. */
  readonly entries: readonly Entry[]
  readonly entryByName: ReadonlyMap<string, Entry>
  readonly switchedOff: readonly Located[]
  readonly debugged: ReadonlySet<Template>
  readonly diagnostics: readonly Diagnostic[]
}

export const scopeOf = memoize((context: Context, outline: Outline): Scope => {
  const { diagnostics, report } = collectDiagnostics()
  const { file } = outline.source
  const judge = judgeFor(context, file, report)
  const written = new Map<Declaration, Template>()
  const debugged = new Set<Template>()
  for (const template of outline.macro.templates) {
    const items = parseTemplate(template.text, report)
    if (items.some((item) => item.kind === 'debug')) debugged.add(template)
    for (const declaration of lowerItems(items, judge, report)) written.set(declaration, template)
  }
  const templateOf = context.coversEveryBuild ? inEveryBuild(written) : written

  const locations = locateModules(context, file, [...templateOf.keys()], report)
  const entries: Entry[] = []
  const switchedOff: Located[] = []
  const isFirst = duplicateGuard(report)
  for (const [declaration, template] of templateOf) {
    for (const located of locations.get(declaration) ?? []) {
      const { module } = located
      const { isEnabled, isOptional } = declaration.attributes
      if (!isEnabled || (isOptional && !module)) {
        switchedOff.push(located)
        continue
      }
      const isFirstOfItsName = isFirst(located)
      if (!isWellNamed(located, report) || !module) continue
      const names = namesOf(located, module, outline, report)
      // Of alternatives the first has the name, and all give their members.
      if (isFirstOfItsName || context.coversEveryBuild)
        entries.push({ ...located, module, template, ...(isFirstOfItsName ? names : { glob: names.glob }) })
    }
  }
  const entryByName = new Map(
    entries.flatMap((entry) => (entry.binding ? [[entry.binding.name, entry]] : [])),
  )
  return { outline, judge, entries, entryByName, switchedOff, debugged, diagnostics }
})

function namesOf(
  located: Located,
  module: Module,
  outline: Outline,
  report: Report,
): Pick<Entry, 'binding' | 'exported' | 'glob'> {
  const { declaration, bindingName: name } = located
  const link = {
    declaration,
    span: declaration.span,
    isTypeOnly: module.kind === 'file' && isTypesOnly(module.path),
  }
  const glob = declaration.flat && { ...link, module, visibility: declaration.flat }
  if (name === undefined) return { glob }
  const bind = (target: Target, visibility: Visibility): Binding => ({ ...link, name, target, visibility })
  const namespace = bind(
    { kind: declaration.attributes.lazy ? 'lazy' : 'namespace', module },
    declaration.visibility,
  )
  const binding = declaration.default
    ? bind({ kind: 'member', module, name: 'default' }, declaration.default)
    : namespace
  const exported = [namespace, binding].find((each) => isExported(each.visibility))
  const own = exported && outline.exports.get(name)
  if (
    !own ||
    outline.macro.templates.some(({ listed }) =>
      listed.some((each) => each.local === name && each.name === name),
    )
  ) {
    return { glob, binding, exported: own ? undefined : exported }
  }
  const advice = {
    notes: [{ message: "the file's own export", span: own.span }],
    help: 'give the module another name with `as`',
  }
  report(
    warning(
      'overridden-export',
      `the module is not exported, since this file exports ${quote(name)} itself`,
      declaration.span,
      advice,
    ),
  )
  return { glob, binding }
}

function duplicateGuard(report: Report): (located: Located) => boolean {
  const byName = new Map<string, Located>()
  const byBinding = new Map<string | undefined, Located>()
  return (located) => {
    const { name, bindingName, declaration } = located
    const twin = byName.get(name.normalize())
    const first = twin ?? byBinding.get(bindingName)
    if (!first) {
      byName.set(name.normalize(), located)
      if (bindingName) byBinding.set(bindingName, located)
      return true
    }
    if (first.declaration.attributes.isOptional || declaration.attributes.isOptional) return false
    const message = twin
      ? `the module ${quote(name)} is declared twice`
      : `${quote(first.name)} and ${quote(name)} are both named ${quote(bindingName ?? '')} in this file`
    const help = twin
      ? 'remove one, or give the two conditions that exclude each other'
      : 'give one of them another name with `as`'
    report(
      error('duplicate-name', message, (twin ? undefined : declaration.alias?.span) ?? declaration.span, {
        help,
        notes: [{ message: 'first declared here', span: first.declaration.span }],
      }),
    )
    return false
  }
}

function isWellNamed({ name, bindingName, declaration }: Located, report: Report): boolean {
  const { alias, span } = declaration
  if (alias && !isIdentifierName(alias.text)) {
    report(
      error('syntax', `expected an identifier, found ${quote(alias.text)}`, alias.span, {
        help: 'leave out `-`, `.` and a leading digit',
      }),
    )
    return false
  }
  const isNameExported = isExported(declaration.visibility) || isExported(declaration.default)
  if (alias || !isNameExported || (bindingName !== undefined && bindingName !== 'default')) return true
  const reason = bindingName ? "would become this file's default export" : 'gives no identifier to export'
  report(
    error('invalid-declaration', `${quote(name)} ${reason}`, span, {
      help: `name it with \`as\`: ${quote(`"${name}" as name`)}`,
    }),
  )
  return false
}
