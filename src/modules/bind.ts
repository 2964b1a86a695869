import { type Diagnostic, error, isError, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, quote } from '../diagnostics/wording'
import { hasGlob } from '../lower/declaration'
import { memoize } from '../support/memoize'
import { nameOfGlob, rivalsAmong } from './ambiguity'
import type { Context } from '../project/context'
import { isOnDisk } from '../project/folder'

import { findFlatMembers, type FlatMember, type FlatMembers, flatMembersOf } from './members'
import type { Declared, Entry, Space, Target } from './model'

import type { Scope } from './scope'
import { spaceOf } from './space'
import type { ListedName, Template } from '../outline/templates'
import type { NameUse } from '../outline/free-names'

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
    else if (spans.value && !(name in globalThis)) checkNotType(scope, name, spans.value, report)
  }
  return { bound, absent }
}

function meaningOf(binder: Binder, name: string, span: Span, needsValue: boolean): Meaning | undefined {
  const { context, scope, report } = binder
  const entry = scope.entryByName.get(name.normalize())
  const binding = entry?.binding && !(needsValue && entry.binding.isTypeOnly) ? entry.binding : undefined
  const declared = entry && binding && { entry, target: binding.target, isTypeOnly: binding.isTypeOnly }
  // Only a module's own member takes its name from it.
  const space = entry && binding?.target.kind === 'namespace' ? spaceOf(context, entry.module) : undefined
  const mayYield = space !== undefined && globbedIn(context, scope).has(space)
  if (declared && !mayYield) return declared

  const members = binder.members()

  const notes = [{ message: `it was read to learn whether it exports ${quote(name)}`, span }]
  for (const fault of members.errors.slice(0, 20))
    report(fault.code === 'no-disk' ? fault : { ...fault, notes: [...(fault.notes ?? []), ...notes] })
  const all = members.byName.get(name) ?? []
  const values = all.filter(({ member }) => !member.isTypeOnly)
  const candidates = needsValue ? values : all
  const [first] = candidates
  if (!first || (declared && !candidates.some((each) => sourceOfGlob(context, each.entry) === space)))
    return declared
  const { first: chosen = first, rival } = rivalsAmong(context, all, ({ member }) => member)
  // Across builds, rivals may be alternatives that never meet.
  if (rival && !context.coversEveryBuild) report(explainAmbiguity(context, name, span, chosen, rival))
  return {
    entry: chosen.entry,
    target: { kind: 'member', module: chosen.entry.module, name },
    isTypeOnly: chosen.member.isTypeOnly,
  }
}

/** The module whose members a glob takes. For a tier, that is its layer. */
function sourceOfGlob(context: Context, { module, declaration }: Entry): Space | undefined {
  if (declaration.kind !== 'use' || !declaration.isLayer) return spaceOf(context, module)
  return module.kind === 'inline'
    ? module.body.parent
    : module.kind === 'nested'
      ? spaceOf(context, module.holder)
      : undefined
}

const globbedIn = memoize(
  (context: Context, { entries }: Scope): Set<Space | undefined> =>
    new Set(entries.filter(({ glob }) => glob).map((entry) => sourceOfGlob(context, entry))),
)

function explainAmbiguity(
  context: Context,
  name: string,
  span: Span,
  one: FlatMember,
  other: FlatMember,
): Diagnostic {
  const isInner = one.entry === other.entry
  const nameOf = ({ entry }: FlatMember): string =>
    entry.glob && entry.declaration.kind === 'use' ? nameOfGlob(context, entry.glob) : quote(entry.name)
  const where = isInner
    ? `${nameOf(one)} gets it from two of its own modules`
    : `both ${nameOf(one)} and ${nameOf(other)} give it`
  const notes = [one, other].map(({ member }) => ({
    message: `one ${quote(name)} is exported here`,
    span: member.span,
  }))
  const help = isInner
    ? 'rename one of the two'
    : `say which one, as in ${quote(one.entry.bindingName ? `${one.entry.bindingName}.${name}` : `use ${nameOf(one).slice(1, -1)}::${name}`)}`
  return error('ambiguous-name', `${quote(name)} is ambiguous: ${where}`, span, { notes, help })
}

function explainSwitchedOff(name: string, span: Span, { declaration }: Declared): Diagnostic {
  const message = `the ${declaration.kind === 'use' ? 'name' : 'module'} ${quote(name)} is switched off, since ${quote(declaration.attributes.condition ?? '')} does not hold`
  return error('switched-off', message, span, {
    notes: [{ message: 'declared here', span: declaration.span }],
    help: `to have it be undefined while it is off, list it: const { ${name} } = moddef\`…\``,
  })
}

function checkNotType({ entryByName }: Scope, name: string, span: Span, report: Report): void {
  const declaration = entryByName.get(name.normalize())?.declaration
  if (declaration?.kind !== 'use' || !declaration.isType) return
  report(
    error('unresolved-name', `${quote(name)} is taken as a type, so it has no value`, span, {
      notes: [{ message: 'taken here', span: declaration.span }],
      help: 'leave out `type`',
    }),
  )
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
