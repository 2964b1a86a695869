import { type Diagnostic, error, isError, needsDisk } from '../diagnostics/diagnostic'
import { didYouMean, quote } from '../diagnostics/wording'
import type { Name } from '../syntax/tree'
import { type Body, bodyOf } from './declarations'
import { isTypeScript } from '../project/file-names'
import { globsByName, isOpen, type Lookup, offersOf } from './lookup'
import { bodyAt, childFoldersOf, childOnDisk, enclosingBodyAt, type Place, switchedOffIn } from './hierarchy'
import { isInOtherPackage, isUnseenFile, meaningInScope, memberAt } from './segments'
import { spaceOf, writtenIn } from './space'

/** A segment that leads nowhere. */
export interface Miss {
  readonly place: Place
  readonly segment: Name
  /** The path before it, as text. It is empty for a first segment. */
  readonly before: string
  readonly isLast: boolean
  /** For a first segment: the bodies in whose scope it was looked for. */
  readonly scopes?: readonly Body[]
}

export function explainMiss(lookup: Lookup, miss: Miss): Diagnostic {
  const { context, use } = lookup
  const { place, segment, before, isLast } = miss
  const { text, span } = segment
  const name = text.normalize()
  const own = enclosingBodyAt(context, use.body, place)
  const scopes = miss.scopes ?? (own ? [own] : [])
  // After a fault in a declaration, a name that is not in scope is most likely its echo.
  const earlier = scopes.length > 0 && bodyOf(context, use.body.outline).diagnostics.find(isError)
  if (earlier && bodyOf(context, use.body.outline).refused.has(name)) return earlier
  if (isUnseenFile(context, place)) return needsDisk(`following a path through ${quote(before)}`, span)

  const where = before ? quote(before) : "this file's scope"
  const off = [...scopes, bodyAt(context, place)].map((body) => switchedOffIn(body, name)).find(Boolean)
  if (off) {
    const message = `${quote(text)} is switched off, since ${quote(off.declaration.attributes.condition ?? 'its condition')} does not hold`
    const notes = [{ message: 'declared here', span: off.declaration.span }]
    return error('switched-off', message, span, { notes, help: 'put this `use` under the same condition' })
  }
  if (!isLast && (miss.scopes ? meaningInScope(lookup, scopes, name) : memberAt(lookup, place, name)))
    return error(
      'unresolved-module',
      `${quote(text)} in ${where} is not a module, so the path cannot go on`,
      span,
    )
  const child = miss.scopes || isInOtherPackage(lookup, place) ? undefined : childOnDisk(context, place, name)
  if (child?.module.kind === 'folder') return explainFolder(text, span)
  if (child?.rival) {
    const help = 'delete or rename one of them'
    return error(
      'ambiguous-module',
      `the module ${quote(text)} is both a file and a folder with an index`,
      span,
      { help },
    )
  }

  const code = isLast ? 'unresolved-name' : 'unresolved-module'
  const space = place.kind === 'folder' || scopes.length > 0 ? undefined : spaceOf(context, place)
  const links = space
    ? (offersOf(lookup, space).byName.get(name) ?? []).map(({ link }) => link)
    : scopes.flatMap((body) => body.usesByName.get(name) ?? [])
  const broken = links.find((link) => link !== use)?.declaration
  if (broken) {
    const message = `${quote(text)} in ${where} comes from a \`use\` that fails, or that leads back here`
    return error(code, message, span, { notes: [{ message: 'this one', span: broken.span }] })
  }
  return error(code, `there is no ${quote(text)} in ${where}`, span, {
    help: () => helpWith(lookup, miss, scopes),
  })
}

function helpWith(lookup: Lookup, miss: Miss, scopes: readonly Body[]): string | undefined {
  const { context, use } = lookup
  const { place, segment, before, isLast } = miss
  const { text } = segment
  const isForeign = isInOtherPackage(lookup, place)
  const space = place.kind === 'folder' ? undefined : spaceOf(context, place)
  const children = (isForeign ? [] : childFoldersOf(context, place)).flatMap((folder) => [
    ...folder.modules.keys(),
    ...folder.folders.keys(),
  ])
  const names = [
    ...scopes.flatMap((body) => [
      ...(body.parent ? [] : body.outline.locals.keys()),
      ...body.usesByName.keys(),
      ...body.moduleByName.keys(),
      ...globsByName(lookup, body).keys(),
    ]),
    ...(space ? offersOf(lookup, space).byName.keys() : []),
  ]
  if (miss.scopes) {
    if (children.includes(text))
      return `declare it with ${quote(`mod ${text}`)}, or write ${quote(`self::${text}`)}`
    return (
      didYouMean(text, [...names, 'crate', 'super', 'self']) ??
      `a package goes in quotes: ${quote(`"${text}"`)}`
    )
  }
  const body = isForeign ? undefined : bodyAt(context, place)
  if (
    scopes.length === 0 &&
    (body?.usesByName.has(text) || (!body?.parent && body?.outline.locals.has(text)))
  )
    return `${quote(before)} has it, but does not export it`
  const mayBeType = isLast && isForeign && isTypeScript(use.body.outline.source.file)
  return (
    didYouMean(text, [...names, ...(body?.moduleByName.keys() ?? []), ...children]) ??
    (mayBeType ? `if it is a type, write ${quote(`${before}::{ type ${text} }`)}` : undefined)
  )
}

export function explainNoTiers(lookup: Lookup, { place, segment: { span }, before }: Miss): Diagnostic {
  const { context } = lookup
  if (isUnseenFile(context, place)) return needsDisk(`reading the layer ${quote(before)}`, span)
  const space = place.kind === 'folder' ? undefined : spaceOf(context, place)
  const fault = space && writtenIn(context, space).diagnostics.find(isError)
  if (fault) return { ...fault, notes: [...(fault.notes ?? []), { message: 'it was read as a layer', span }] }
  if (place.kind !== 'folder' && !space && isOpen(lookup, place))
    return error('unreadable-module', `${quote(before)} cannot be found, so its tiers are unknown`, span)
  return error('invalid-declaration', `${quote(before)} has no tiers, so it cannot be a layer`, span, {
    help: 'put a name in a tier there, as in `exposed use name`, or declare it with `mod`',
  })
}

export const explainFolder = (name: string, span: Name['span']): Diagnostic =>
  error('unresolved-module', `the folder ${quote(name)} has no index file, so it has no members`, span, {
    help: 'go on to a module in it',
  })
