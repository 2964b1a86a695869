import { type Diagnostic, error, isError, needsDisk, withNote } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { didYouMean, quote } from '../diagnostics/wording'
import { isTypeScript } from '../project'
import type { Name } from '../syntax/tree'
import { findDeclarations, readDeclarations } from './declarations'
import { listExportNames, listStarClosure } from './exports'
import { findChildOnDisk, listChildFolders } from './hierarchy'
import { identify, isFound } from './identity'
import type { Declared, ModuleDeclarations, ModuleRef } from './model'
import { listNamesInScope } from './names'
import { readOwnExports } from './own-exports'
import {
  findEnclosing,
  findSwitchedOff,
  isInOtherPackage,
  isUnseenFile,
  type PathWalk,
  reachInScope,
  reachMember,
} from './segments'

/** A segment that leads nowhere. */
export interface Miss {
  readonly from: ModuleRef
  readonly segment: Name
  /** The path before it, as text. It is empty for a first segment. */
  readonly before: string
  readonly isLast: boolean
  /** For a first segment: the modules in whose scope it was looked for. */
  readonly scopes?: readonly ModuleDeclarations[]
}

export function explainMiss(walk: PathWalk, miss: Miss): Diagnostic {
  const { map, use } = walk
  const { from, segment, before, isLast } = miss
  const { text, span } = segment
  const name = text.normalize()
  const own = findEnclosing(walk, from)
  const scopes = miss.scopes ?? (own ? [own] : [])
  // After a fault in a declaration, a name that is not in scope is most likely its echo.
  const { refused, diagnostics } = readDeclarations(map, use.owner.outline)
  const earlier = scopes.length > 0 && refused.has(name) && diagnostics.find(isError)
  if (earlier) return earlier
  if (isUnseenFile(map, from)) return needsDisk(`following a path through ${quote(before)}`, span)

  const where = before ? quote(before) : "this file's scope"
  const off = [...scopes, findDeclarations(map, from)]
    .map((each) => findSwitchedOff(each, name))
    .find(Boolean)
  if (off) {
    const message = `${quote(text)} is switched off, since ${quote(off.declaration.attributes.condition ?? 'its condition')} does not hold`
    const notes = [{ message: 'declared here', span: off.declaration.span }]
    return error('switched-off', message, span, { notes, help: 'put this `use` under the same condition' })
  }
  if (!isLast && (miss.scopes ? reachInScope(walk, scopes, name, false) : reachMember(walk, from, name))) {
    const message = `${quote(text)} in ${where} is not a module, so the path cannot go on`
    return error('unresolved-module', message, span)
  }
  const child = miss.scopes || isInOtherPackage(walk, from) ? undefined : findChildOnDisk(map, from, name)
  if (child?.module.kind === 'folder') return explainFolder(text, span)
  if (child?.rival) {
    const message = `the module ${quote(text)} is both a file and a folder with an index`
    return error('ambiguous-module', message, span, { help: 'delete or rename one of them' })
  }

  const code = isLast ? 'unresolved-name' : 'unresolved-module'
  const givers: readonly Declared[] =
    scopes.length > 0
      ? scopes.flatMap(({ usesByName }) => usesByName.get(name) ?? [])
      : listStarClosure(map, from).flatMap((id) => readOwnExports(map, id).declared.get(name) ?? [])
  const broken = givers.find((each) => each !== use)?.declaration
  if (broken) {
    const message = `${quote(text)} in ${where} comes from a \`use\` that fails, or that leads back here`
    return error(code, message, span, { notes: [{ message: 'this one', span: broken.span }] })
  }
  return error(code, `there is no ${quote(text)} in ${where}`, span, {
    help: () => adviseOn(walk, miss, scopes),
  })
}

function adviseOn(walk: PathWalk, miss: Miss, scopes: readonly ModuleDeclarations[]): string | undefined {
  const { map, use } = walk
  const { from, segment, before, isLast } = miss
  const { text } = segment
  const isForeign = isInOtherPackage(walk, from)
  const localsOf = ({ parent, outline }: ModuleDeclarations): string[] =>
    parent ? [] : [...outline.locals.keys()]
  const children = (isForeign ? [] : listChildFolders(map, from)).flatMap(({ modules, folders }) => [
    ...modules.keys(),
    ...folders.keys(),
  ])
  const names = [
    ...scopes.flatMap((each) => [...localsOf(each), ...listNamesInScope(map, each)]),
    ...listExportNames(map, from),
  ]
  if (miss.scopes) {
    if (children.includes(text))
      return `declare it with ${quote(`mod ${text}`)}, or write ${quote(`self::${text}`)}`
    return (
      didYouMean(text, [...names, 'crate', 'super', 'self']) ??
      `a package goes in quotes: ${quote(`"${text}"`)}`
    )
  }
  const theirs = isForeign ? undefined : findDeclarations(map, from)
  if (scopes.length === 0 && theirs && (theirs.usesByName.has(text) || localsOf(theirs).includes(text)))
    return `${quote(before)} has it, but does not export it`
  const mayBeType = isLast && isForeign && isTypeScript(use.owner.outline.source.file)
  return (
    didYouMean(text, [...names, ...(theirs?.moduleByName.keys() ?? []), ...children]) ??
    (mayBeType ? `if it is a type, write ${quote(`${before}::{ type ${text} }`)}` : undefined)
  )
}

export function explainNoTiers({ map }: PathWalk, { from, segment: { span }, before }: Miss): Diagnostic {
  if (isUnseenFile(map, from)) return needsDisk(`reading the layer ${quote(before)}`, span)
  const [fault] = readOwnExports(map, identify(map, from)).errors
  if (fault) return withNote(fault, 'it was read as a layer', span)
  if (from.kind !== 'folder' && !isFound(map, from))
    return error('unreadable-module', `${quote(before)} cannot be found, so its tiers are unknown`, span)
  return error('invalid-declaration', `${quote(before)} has no tiers, so it cannot be a layer`, span, {
    help: 'put a name in a tier there, as in `exposed use name`, or declare it with `mod`',
  })
}

export const explainFolder = (name: string, span: Span): Diagnostic =>
  error('unresolved-module', `the folder ${quote(name)} has no index file, so it has no members`, span, {
    help: 'go on to a module in it',
  })
