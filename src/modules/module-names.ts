import { error, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import { type Declaration, isExported, namingSegmentOf, type UseDeclaration } from '../lower/declaration'
import {
  bindingNameOf,
  type Context,
  findModule,
  foldersToSearch,
  isIdentifierName,
  isOnDisk,
  isTypesOnly,
  parseFileName,
} from '../project'
import type { Name, Visibility } from '../syntax/tree'
import type { Located } from './locate'
import type { Binding, Declared, ModuleRef, ResolvedDeclaration, Target } from './model'

/** The names that a `mod` gives, by its descriptor. */
export function namesOfModule(
  { declaration, bindingName: name }: Located,
  module: ModuleRef,
  defaultKind: 'value' | 'type' | undefined,
): Pick<ResolvedDeclaration, 'binding' | 'exported' | 'glob'> {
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
  const asDefault =
    declaration.default &&
    defaultKind &&
    bind({ kind: 'member', module, name: 'default' }, declaration.default)
  const binding = asDefault
    ? { ...asDefault, isTypeOnly: link.isTypeOnly || defaultKind === 'type' }
    : namespace
  return { glob, binding, exported: [namespace, binding].find((each) => isExported(each.visibility)) }
}

/** What a `use` is called, and the name that it gives. One that ends at its subject is named after that module. */
export function namesOfUse(
  context: Context,
  file: string,
  use: UseDeclaration,
  subject: ResolvedDeclaration | undefined,
): Pick<Declared, 'name' | 'bindingName'> {
  const segment = namingSegmentOf(use) ?? (use.isPick ? use.subject : undefined)
  const namer = use.isPick && (use.path.length > 0 || !subject?.bindingName) ? undefined : subject
  const natural = (): string | undefined =>
    namer ? namer.bindingName : segment && nameOfSegment(context, file, segment)
  const bindingName = use.isGlob ? undefined : (use.alias?.text.normalize() ?? natural())
  return { name: namer?.name ?? segment?.text ?? '', bindingName }
}

/** A specifier is named as `mod` would name it. */
function nameOfSegment(context: Context, file: string, { text, quoted }: Name): string | undefined {
  if (!quoted) return bindingNameOf(text, false)
  const { disk } = context
  const folders = text.startsWith('.') && isOnDisk(disk, file) ? foldersToSearch(disk, file).slice(-1) : []
  const isWholeFileName =
    parseFileName(text) !== undefined || findModule(context, folders, text)?.isWholeFileName
  return bindingNameOf(text.replace(/^node:/, ''), isWholeFileName ?? false)
}

/** Tells whether a module is the first of its name. */
export function duplicateGuard(report: Report): (located: Located) => boolean {
  const byName = new Map<string, Located>()
  const byBinding = new Map<string | undefined, Located>()
  return (located) => {
    const { name, bindingName, declaration } = located
    // A pick claims no name, so any number of them may share a module.
    if (declaration.pickedFor) return true
    // A tier has no file, so it leaves its name to a module that has an `as`.
    const twin = declaration.isTier ? undefined : byName.get(name.normalize())
    const first = twin ?? byBinding.get(bindingName)
    if (!first) {
      byName.set(name.normalize(), located)
      if (bindingName) byBinding.set(bindingName, located)
      return true
    }
    if (first.declaration.attributes.isOptional || declaration.attributes.isOptional) return false
    if (declaration.isTier) {
      const message = `this file has tiers, and ${quote(name)} is the name of one`
      const help = `give the module another name with \`as\`, or put its members in the tier with ${quote(`flat(${name}) mod`)}`
      const notes = [{ message: 'a tier is used here', span: declaration.span }]
      report(error('duplicate-name', message, first.declaration.span, { help, notes }))
      return false
    }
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

export function hasValidAlias({ alias }: Declaration, report: Report): boolean {
  if (!alias || isIdentifierName(alias.text)) return true
  report(
    error('syntax', `expected an identifier, found ${quote(alias.text)}`, alias.span, {
      help: 'leave out `-`, `.` and a leading digit',
    }),
  )
  return false
}

export function isWellNamed({ name, bindingName, declaration }: Located, report: Report): boolean {
  const { alias, span } = declaration
  if (!hasValidAlias(declaration, report)) return false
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
