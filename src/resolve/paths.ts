import { type Diagnostic, error, needsDisk } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import { getOrCreate, memoize } from '../support/memoize'
import type { Name } from '../syntax/tree'
import type { Body, Use } from './body'
import type { Context } from './context'
import { findModule } from './find-module'
import { isOnDisk, listFolder } from './folder'
import {
  globsByName,
  type Lookup,
  type Meaning,
  memberAt,
  moduleAt,
  moduleIn,
  moduleInGlobs,
  nameIn,
  nameInGlobs,
  offersOf,
} from './lookup'
import type { Module, Step } from './model'
import { childFoldersOf, enclosingBodyAt, type Place, placeAbove, rootPlaceOf } from './places'
import { fileOf, isRelative } from './resolve-import'
import { spaceOf, writtenIn } from './space'

/** Where a `use` leads. `module` is the one that it takes its name from, or whose members it takes. */
export interface Resolution extends Meaning {
  readonly module: Module
  readonly steps: readonly Step[]
}

export type Outcome = Resolution | { readonly fault: Diagnostic }

/** Paths may lead through one another this deep. */
const MOST_DEPTH = 200

const stateOf = memoize(() => ({
  outcomes: new Map<Use, Outcome>(),
  /** Reached while a loop was open, so they hold only until the outermost path is done. */
  provisional: new Map<Use, Outcome>(),
  open: new Set<Use>(),
  tables: new Map<string, Map<unknown, unknown>>(),
  loops: 0,
}))

export function resolveUse(context: Context, use: Use): Outcome {
  const state = stateOf(context, undefined)
  const known = state.outcomes.get(use)
  if (known) return known
  const { loops } = state
  const lookup: Lookup = {
    context,
    use,
    resolve(other) {
      const isBlocked = state.open.has(other) || state.open.size > MOST_DEPTH
      if (isBlocked || state.provisional.has(other)) state.loops++
      const outcome = isBlocked ? undefined : (state.provisional.get(other) ?? resolveUse(context, other))
      return outcome && !('fault' in outcome) ? outcome : undefined
    },
    remember<Value>(kind: string, key: unknown, compute: () => Value): Value {
      const table = getOrCreate(state.tables, kind, () => new Map())
      if (table.has(key)) return table.get(key) as Value
      const before = state.loops
      const value = compute()
      if (state.loops === before) table.set(key, value)
      return value
    },
  }
  state.open.add(use)
  const outcome = follow(lookup)
  state.open.delete(use)
  const isFinal = state.open.size === 0 || state.loops === loops || !('fault' in outcome)
  ;(isFinal ? state.outcomes : state.provisional).set(use, outcome)
  if (state.open.size === 0) state.provisional.clear()
  return outcome
}

function follow(lookup: Lookup): Outcome {
  const { body, declaration, subject } = lookup.use
  const { path, isGlob, isType = false, startsAbove } = declaration
  const home = (startsAbove && body.parent) || body
  const steps: Step[] = []
  let place: Place = subject?.module ?? home.self
  const finish = (meaning: Meaning): Resolution => {
    const module = meaning.target.kind === 'local' ? home.self : meaning.target.module
    return {
      target: meaning.target,
      rivals: meaning.rivals,
      isTypeOnly: isType || meaning.isTypeOnly,
      module,
      steps,
    }
  }
  if (subject && !isGlob) {
    const part = path.length > 0 ? subject.binding : (subject.exported ?? subject.binding)
    return finish(part ?? { target: { kind: 'namespace', module: subject.module }, isTypeOnly: false })
  }

  for (const [index, segment] of path.entries()) {
    const name = segment.text.normalize()
    const isStart = index === 0 && !subject
    const from: Place = place
    const start = startAt(lookup, from, segment, isStart, path.slice(0, index))
    if (start && 'severity' in start) return { fault: start }
    if (start) {
      place = start
      if (segment.quoted && start.kind !== 'folder')
        steps.push({ kind: 'child', module: start, span: segment.span })
      continue
    }
    const isLast = index === path.length - 1 && !isGlob
    const meaning = !isLast
      ? undefined
      : isStart
        ? outward(
            home,
            (each) => nameIn(lookup, each, name),
            (each) => nameInGlobs(lookup, each, name),
          )
        : memberAt(lookup, from, name)
    const inScope =
      !isLast && isStart
        ? outward(
            home,
            (each) => moduleIn(lookup, each, name),
            (each) => moduleInGlobs(lookup, each, name),
          )
        : undefined
    const inner: { place: Place; isExport?: boolean } | undefined =
      isLast || isStart ? inScope && { place: inScope } : moduleAt(lookup, from, name)
    const reached = inner?.place ?? (meaning?.target.kind === 'namespace' ? meaning.target.module : undefined)
    const isExport = (inner ?? (meaning as { isExport?: boolean } | undefined))?.isExport
    if (isExport && from.kind !== 'folder')
      steps.push({ kind: 'export', module: from, name, span: segment.span })
    else if (reached && reached.kind !== 'folder' && !isStart)
      steps.push({ kind: 'child', module: reached, span: segment.span })
    if (meaning) return finish(meaning)
    if (!inner) return { fault: explainMissing(lookup, from, segment, isStart, isLast) }
    place = inner.place
  }
  if (place.kind !== 'folder')
    return finish({ target: { kind: 'namespace', module: place }, isTypeOnly: false })
  const message = `the folder ${quote(lookup.context.disk.path.basename(place.folder.path))} has no index file, so it has no members`
  return {
    fault: error('unresolved-module', message, path.at(-1)?.span ?? declaration.span, {
      help: 'go on to a module in it',
    }),
  }
}

/** In an inline module, what its surroundings name outright comes before any glob. */
function outward<Result>(
  body: Body,
  ...searches: ((body: Body) => Result | undefined)[]
): Result | undefined {
  for (const search of searches) {
    for (let each: Body | undefined = body; each; each = each.parent) {
      const result = search(each)
      if (result) return result
    }
  }
}

/** `crate`, `self`, `super` and a quoted specifier. Gives `undefined` for any other segment. */
function startAt(
  { context, use }: Lookup,
  place: Place,
  { text, quoted, span }: Name,
  isStart: boolean,
  before: readonly Name[],
): Place | Diagnostic | undefined {
  const { file } = use.body.outline.source
  if (quoted) return isStart ? moduleOfSpecifier(context, file, { text, quoted, span }) : undefined
  if (text === 'self') return place
  if (text !== 'crate' && text !== 'super') return undefined
  if (text === 'crate' ? !isStart : before.some((each) => each.text !== 'super' && each.text !== 'self')) {
    return error('syntax', `${quote(text)} can only start a path`, span, {
      help: 'name the module from `crate` down',
    })
  }
  if (!isOnDisk(context.disk, file) && !(text === 'super' && place.kind === 'inline'))
    return needsDisk(quote(text), span)
  const found = text === 'crate' ? rootPlaceOf(context, file) : placeAbove(context, place)
  const message =
    text === 'crate'
      ? "the crate's root cannot be found"
      : 'there are too many `super`s: the crate root has no parent'
  return (
    found ??
    error('unresolved-module', message, span, {
      help: 'the option `root` sets the root; a file beyond it takes a quoted specifier, as in `use "../x"::*`',
    })
  )
}

function moduleOfSpecifier(context: Context, importer: string, { text, span }: Name): Place | Diagnostic {
  const module: Module = { kind: 'imported', specifier: text, importer }
  const folder =
    isRelative(text) && isOnDisk(context.disk, importer)
      ? listFolder(context.disk, context.disk.path.dirname(importer))
      : undefined
  if (!folder) return text ? module : error('unresolved-module', 'an empty specifier names no module', span)
  // A specifier with no extension gets the one that the host needs.
  const found = findModule(context, [folder], text)
  if (found && !found.isWholeFileName) return found.module
  const help = (): string | undefined =>
    didYouMean(
      text,
      [...folder.modules.keys()].map((name) => `./${name}`),
    )
  return fileOf(context, module)
    ? module
    : error('unresolved-module', `${quote(text)} leads to no file`, span, { help })
}

function explainMissing(
  lookup: Lookup,
  place: Place,
  { text, span }: Name,
  isStart: boolean,
  isLast: boolean,
): Diagnostic {
  const { context, use } = lookup
  const { path, isLayer } = use.declaration
  const index = path.findIndex((segment) => segment.span === span && segment.text === text)
  const where =
    index > 0
      ? quote(
          path
            .slice(0, index)
            .map((each) => each.text)
            .join('::'),
        )
      : use.subject
        ? quote(use.subject.name)
        : "this file's scope"
  if (isLayer && path.findLastIndex((segment) => segment.text === text) === path.length - 1) {
    const layer = quote(use.subject?.name ?? path.at(-2)?.text ?? '')
    return error('invalid-declaration', `${layer} has no tiers, so it cannot be a layer`, span, {
      help: 'put a name in a tier there, as in `exposed use name`, or declare it with `mod`',
    })
  }
  const space = place.kind === 'folder' ? undefined : spaceOf(context, place)
  const own = enclosingBodyAt(context, use.body, place)
  const body = own ?? (space ? writtenIn(context, space).body : undefined)
  const off = body?.switchedOff.find((each) => each.bindingName === text || each.name === text)
  if (off) {
    const message = `${quote(text)} is switched off, since ${quote(off.declaration.attributes.condition ?? 'its condition')} does not hold`
    return error('switched-off', message, span, {
      notes: [{ message: 'declared here', span: off.declaration.span }],
      help: 'put this `use` under the same condition',
    })
  }
  const children = childFoldersOf(context, place).flatMap((folder) => [
    ...folder.modules.keys(),
    ...folder.folders.keys(),
  ])
  const names = [
    ...(own
      ? [...own.outline.locals.keys(), ...own.usesByName.keys(), ...globsByName(lookup, own).keys()]
      : space
        ? offersOf(lookup, space).byName.keys()
        : []),
    ...(body?.moduleByName.keys() ?? []),
  ].filter((name) => name !== text || !own || own.outline.locals.has(name) || !isLast)
  if (!isLast && names.includes(text))
    return error(
      'unresolved-module',
      `${quote(text)} in ${where} is not a module, so the path cannot go on`,
      span,
    )
  const hint = children.includes(text)
    ? `declare it with ${quote(`mod ${text}`)}, or write ${quote(`self::${text}`)}`
    : `a package goes in quotes: ${quote(`"${text}"`)}`
  const help = (): string | undefined =>
    isStart && children.includes(text)
      ? hint
      : (didYouMean(text, [...names, ...(isStart ? ['crate', 'super', 'self'] : children)]) ??
        (isStart ? hint : undefined))
  return error(
    isLast ? 'unresolved-name' : 'unresolved-module',
    `there is no ${quote(text)} in ${where}`,
    span,
    { help },
  )
}
