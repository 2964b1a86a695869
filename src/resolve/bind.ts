import { type Diagnostic, error, isError, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, quote } from '../diagnostics/wording'
import { hasGlob } from '../expand/declaration'
import { rivalsAmong } from './ambiguity'
import type { Context } from './context'
import { isOnDisk } from './folder'

import { findFlatMembers, type FlatMember, type FlatMembers, flatMembersOf } from './members'
import type { Declared, Entry, Target } from './model'

import type { Scope } from './scope'
import type { ListedName, Template } from './templates'
import type { NameUse } from './uses'

/** A variable of the file that the macro supplies. */
export interface BoundName extends Meaning {
  readonly local: string
  /** Without such a use, TypeScript's transform drops the import. */
  readonly isUsedAsValue: boolean
}

export interface BoundNames {
  readonly bound: readonly BoundName[]
  /** Listed names of modules that are switched off, which are `undefined`. */
  readonly absent: readonly (ListedName & { readonly template: Template })[]
}

interface Meaning {
  readonly entry: Entry
  readonly target: Target
  readonly isTypeOnly: boolean
}

interface Binder {
  readonly context: Context
  readonly scope: Scope
  readonly report: Report
  /** Reads modules, so it is called only when a name needs it. */
  members(): FlatMembers
}

/** Decides what each name means that the file lists, or uses and does not declare. */
export function bindNames(
  context: Context,
  scope: Scope,
  uses: ReadonlyMap<string, NameUse>,
  report: Report,
): BoundNames {
  const wanted = [
    ...uses.keys(),
    ...scope.outline.macro.templates.flatMap(({ listed }) => listed.map(({ name }) => name)),
  ]
  let members: FlatMembers | undefined
  const binder = {
    context,
    scope,
    report,
    members: () => (members ??= findFlatMembers(context, scope, wanted)),
  }
  const bound: BoundName[] = []
  const absent: BoundNames['absent'][number][] = []
  const switchedOff = new Map(scope.switchedOff.map((located) => [located.bindingName, located]))
  const mayBeFlatAndOff = scope.switchedOff.some(({ declaration }) => hasGlob(declaration))
  // After a fault in a template, a name that nothing gives is most likely its echo.
  const isSound = ![...scope.diagnostics, ...scope.outline.diagnostics].some(isError)
  const free = new Map(uses)

  function bind(local: string, meaning: Meaning): void {
    const { value, write } = uses.get(local)?.spans ?? {}
    if (write) report(explainAssignment(local, write, meaning))
    bound.push({ ...meaning, local, isUsedAsValue: value !== undefined })
  }

  for (const template of scope.outline.macro.templates) {
    for (const listed of template.listed) {
      const { name, local, span } = listed
      free.delete(local)
      const meaning = meaningOf(binder, name, span, uses.get(local)?.spans.value !== undefined)
      if (meaning) bind(local, meaning)
      else if (mayBeFlatAndOff || switchedOff.has(name.normalize())) absent.push({ ...listed, template })
      else if (isSound && binder.members().errors.length === 0) report(explainUnknown(binder, name, span))
    }
  }
  for (const [name, { first, spans, isTypeName }] of free) {
    // With no disk the members are unknown, and a standard global is taken for itself.
    if (
      name in globalThis &&
      !scope.entryByName.has(name) &&
      !isOnDisk(context.disk, scope.outline.source.file)
    )
      continue
    const needsValue = (spans.value ?? spans.write) !== undefined
    // A member that is only a type, such as `Request`, still names the type where the value is a global.
    const meaning =
      meaningOf(binder, name, first, needsValue) ??
      (context.prefersTypes && needsValue && isTypeName ? meaningOf(binder, name, first, false) : undefined)
    const off = switchedOff.get(name.normalize())
    if (meaning) bind(name, meaning)
    else if (off && !context.coversEveryBuild) report(explainSwitchedOff(name, first, off))
  }
  return { bound, absent }
}

function meaningOf(binder: Binder, name: string, span: Span, needsValue: boolean): Meaning | undefined {
  const { context, scope, report } = binder
  const entry = scope.entryByName.get(name.normalize())
  const binding = entry?.binding && !(needsValue && entry.binding.isTypeOnly) ? entry.binding : undefined
  const declared = entry && binding && { entry, target: binding.target, isTypeOnly: binding.isTypeOnly }
  // Only a flat module's own member takes its name from it.
  const mayYield = entry?.glob && binding?.target.kind === 'namespace' && entry.module.kind !== 'imported'
  if (declared && !mayYield) return declared

  const members = binder.members()

  const notes = [{ message: `it was read to learn whether it exports ${quote(name)}`, span }]
  for (const fault of members.errors.slice(0, 20))
    report(fault.code === 'no-disk' ? fault : { ...fault, notes: [...(fault.notes ?? []), ...notes] })
  const all = members.byName.get(name) ?? []
  const values = all.filter(({ member }) => !member.isTypeOnly)
  const candidates = needsValue ? values : all
  const [first] = candidates
  if (!first || (declared && !candidates.some((candidate) => candidate.entry === entry))) return declared
  const { first: chosen = first, rival } = rivalsAmong(context, all, ({ member }) => member)
  // Across builds, rivals may be alternatives that never meet.
  if (rival && !context.coversEveryBuild) report(explainAmbiguity(name, span, chosen, rival))
  return {
    entry: chosen.entry,
    target: { kind: 'member', module: chosen.entry.module, name },
    isTypeOnly: chosen.member.isTypeOnly,
  }
}

function explainAmbiguity(name: string, span: Span, one: FlatMember, other: FlatMember): Diagnostic {
  const isInner = one.entry === other.entry
  const where = isInner
    ? `${quote(one.entry.name)} gets it from two of its own modules`
    : `both ${quote(one.entry.name)} and ${quote(other.entry.name)} give it`
  const notes = [one, other].map(({ member }) => ({
    message: `one ${quote(name)} is exported here`,
    span: member.span,
  }))
  const help = isInner
    ? 'rename one of the two'
    : `say which one, as in ${quote(`${one.entry.bindingName}.${name}`)}`
  return error('ambiguous-name', `${quote(name)} is ambiguous: ${where}`, span, { notes, help })
}

function explainSwitchedOff(name: string, span: Span, { declaration }: Declared): Diagnostic {
  const message = `the ${declaration.kind === 'use' ? 'name' : 'module'} ${quote(name)} is switched off, since ${quote(declaration.attributes.condition ?? '')} does not hold`
  return error('switched-off', message, span, {
    notes: [{ message: 'declared here', span: declaration.span }],
    help: `to have it be undefined while it is off, list it: const { ${name} } = moddef\`…\``,
  })
}

function explainUnknown({ context, scope }: Binder, name: string, span: Span): Diagnostic {
  const help = (): string =>
    didYouMean(name, [...scope.entryByName.keys(), ...flatMembersOf(context, scope).byName.keys()]) ??
    'a listed name is a declared module, or a named export of a `flat` one'
  return error('unresolved-name', `nothing in this file's templates gives ${quote(name)}`, span, { help })
}

function explainAssignment(name: string, span: Span, { entry }: Meaning): Diagnostic {
  return error(
    'invalid-form',
    `${quote(name)} is imported from ${quote(entry.name)}, so it cannot be assigned`,
    span,
    {
      help: 'declare a variable of your own, or export a setter from the module',
    },
  )
}
