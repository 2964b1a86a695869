import { type Diagnostic, error } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import { isKeywordSegment } from '../lower/declaration'
import { memoize } from '../support/memoize'
import { Solver } from '../support/solver'
import { printName } from '../syntax/print'
import type { Name } from '../syntax/tree'
import { type Body, bodiesAround, type Use } from './declarations'
import type { Context } from '../project/context'
import { isScript } from '../project/file-names'
import { isOpen, type Lookup, type Meaning } from './lookup'
import type { Module, Step } from './model'
import { explainFolder, explainMiss, explainNoTiers } from './path-faults'
import { placeOfStart } from './path-starts'
import type { Place } from './hierarchy'
import { fileOf } from '../project/resolve-specifier'
import { meaningInScope, memberAt, moduleAt, moduleInScope, type Reached, tierAt } from './segments'

/** Where a `use` leads. `module` is the one that it takes its name from, or whose members it takes. */
export interface Resolution extends Meaning {
  readonly module: Module
  readonly steps: readonly Step[]
}

/** Most failures met on the way to another path are never shown, so the fault is worked out on demand. */
export type Outcome = Resolution | { readonly fault: () => Diagnostic }

const isResolved = (outcome: Outcome | undefined): outcome is Resolution =>
  outcome !== undefined && !('fault' in outcome)

const solverOf = memoize(
  (context: Context): Solver<Use, Outcome> =>
    new Solver((use) => follow(lookupFor(context, use)), isResolved),
)

function lookupFor(context: Context, use: Use): Lookup {
  const solver = solverOf(context, undefined)
  return {
    context,
    use,
    resolve: (other) => [solver.solve(other)].find(isResolved),
    remember: (kind, key, compute) => solver.remember(kind, key, compute),
  }
}

/** No path is being followed when this is called, so there is always an outcome. */
export const resolveUse = (context: Context, use: Use): Outcome =>
  solverOf(context, undefined).solve(use) as Outcome

/** Whether the module of a glob may have members that cannot be read. */
export const hasUnreadableMembers = (context: Context, use: Use, module: Module): boolean =>
  isOpen(lookupFor(context, use), module)

function follow(lookup: Lookup): Outcome {
  const { body, declaration, subject } = lookup.use
  const home = (declaration.startsAbove && body.parent) || body
  const steps: Step[] = []
  // A part of a module that goes into a tier: its default export, or its namespace.
  const part = declaration.path.length > 0 ? subject?.binding : (subject?.exported ?? subject?.binding)
  const end = part && !declaration.isGlob ? part : walk(lookup, home, steps)
  if ('fault' in end) return end
  const { target, rivals, isTypeOnly }: Meaning = end
  const module = target.kind === 'local' ? home.self : target.module
  return { target, rivals, isTypeOnly: isTypeOnly || declaration.isType === true, module, steps }
}

function walk(lookup: Lookup, home: Body, steps: Step[]): Meaning | Exclude<Outcome, Resolution> {
  const { context, use } = lookup
  const { path, isGlob, isLayer } = use.declaration
  let place: Place = use.subject?.module ?? home.self
  for (const [index, segment] of path.entries()) {
    const { span } = segment
    if (segment.quoted || isKeywordSegment(segment)) {
      const start = placeOfStart(context, home.outline.source.file, place, segment, path.slice(0, index))
      if ('severity' in start) return { fault: () => start }
      if (segment.quoted && start.kind !== 'folder') steps.push({ kind: 'child', module: start, span })
      place = start
      continue
    }
    const from: Place = place
    const name = segment.text.normalize()
    const scopes = index === 0 && !use.subject ? bodiesAround(home) : undefined
    const isTier = isLayer && index === path.length - 1
    const isLast = !isGlob && index === path.length - 1
    const record = (isExport: boolean | undefined, to: Place | undefined): void => {
      if (isExport && from.kind !== 'folder') steps.push({ kind: 'export', module: from, name, span })
      else if (to && to.kind !== 'folder' && !scopes) steps.push({ kind: 'child', module: to, span })
    }
    const fault = (): Diagnostic =>
      (isTier ? explainNoTiers : explainMiss)(lookup, {
        place: from,
        segment,
        before: textOf(use, path.slice(0, index)),
        isLast,
        scopes,
      })

    if (isLast) {
      const find = (spelling: string): Reached<Meaning> =>
        scopes ? meaningInScope(lookup, scopes, spelling) : memberAt(lookup, from, spelling)
      // JavaScript does not normalize its identifiers.
      const found = find(name) ?? (name === segment.text ? undefined : find(segment.text))
      if (found)
        record(
          found.isExport,
          found.value.target.kind === 'namespace' ? found.value.target.module : undefined,
        )
      return found?.value ?? { fault }
    }
    const found = scopes
      ? moduleInScope(lookup, scopes, name)
      : (isTier ? tierAt : moduleAt)(lookup, from, name)
    if (!found) return { fault }
    record(found.isExport, found.value)
    place = found.value
  }
  return meaningOfPlace(lookup, place)
}

/** A path that ends at a module: a glob, `a::{self}`, or a start alone. */
function meaningOfPlace({ context, use }: Lookup, place: Place): Meaning | Exclude<Outcome, Resolution> {
  const { path, isGlob, span: whole } = use.declaration
  const { basename } = context.disk.path
  const span = path.at(-1)?.span ?? whole
  if (place.kind === 'folder') return { fault: () => explainFolder(basename(place.folder.path), span) }
  const file = isGlob ? fileOf(context, place) : undefined
  if (file === undefined || isScript(file))
    return { target: { kind: 'namespace', module: place }, isTypeOnly: false }
  const message = `${quote(basename(file))} is no script, so \`*\` has no members to take`
  return {
    fault: () =>
      error('invalid-declaration', message, span, {
        help: 'write `::default as name` to import it as one value',
      }),
  }
}

const textOf = ({ subject }: Use, segments: readonly Name[]): string =>
  [...(subject ? [subject.name] : []), ...segments.map(printName)].join('::')
