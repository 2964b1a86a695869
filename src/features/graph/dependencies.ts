import { isBuiltin } from 'node:module'
import { type Diagnostic, isError, warning } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandFile } from '../../emit/expansion'
import { isExported, isForTypes } from '../../lower/declaration'
import {
  type Binding,
  type Crate,
  findCrate,
  findDefinition,
  findFile,
  findFileScope,
  findHoldingFile,
  hasNoCode,
  listMembers,
  makeImportable,
  type ModuleRef,
  type ResolvedDeclaration,
  splitProperties,
  type Target,
} from '../../modules'
import { type Import, readImporter, readOutline, targetIn } from '../../outline'
import { type Context, isTypeScript, isTypesOnly, isWithin } from '../../project'
import { getOrCreate, groupBy } from '../../support/collections'

/** One mention of a module, written by hand or made by the macro. */
interface Dependency extends Omit<Import, 'module'> {
  readonly module: ModuleRef
}

function listImported(context: Context, file: string): Dependency[] {
  const declared = (findFileScope(context, file)?.modules ?? []).flatMap(({ items, declarations }) =>
    items.flatMap((item) => listImportsOfItem(context, file, item, declarations.parent !== undefined)),
  )
  return [...readImporter(context, file).imports, ...declared]
}

/** The same with each one's file, for those that can be found. */
export const listImportedFiles = (context: Context, importer: string): { file: string; span: Span }[] =>
  listImported(context, importer).flatMap(({ module, span }) => {
    const file = findFile(context, module)
    return file ? { file, span } : []
  })

/** The faults that leave a picture of these files incomplete. */
export const listReadErrors = (
  { project: { context } }: Crate,
  files: Iterable<string>,
  onFile?: () => void,
): Diagnostic[] =>
  [...files].flatMap((file) => {
    onFile?.()
    return [readOutline(context, file), readImporter(context, file), findFileScope(context, file)]
      .flatMap((each) => each?.diagnostics ?? [])
      .filter(isError)
  })

/** The files that a file's paths lead through. They are not imported, but the paths need them. */
export const listFilesOnPaths = (context: Context, file: string): (string | undefined)[] =>
  (findFileScope(context, file)?.allItems ?? []).flatMap(({ steps = [] }) =>
    steps.map(({ module }) => (module.kind === 'property' ? undefined : findHoldingFile(context, module))),
  )

/** The file's own declarations and imports that a path starts at. Other tools cannot see that these are used. */
export function listOwnNamesOnPaths(context: Context, file: string): string[] {
  const scope = findFileScope(context, file)
  return (scope?.allItems ?? []).flatMap(({ declaration, steps = [] }) => {
    const path = declaration.kind === 'use' && !declaration.subject ? declaration.path : []
    const start = path.find(({ text }) => text !== 'self' && text !== 'super')
    const isOwn = start && !start.quoted && steps.every(({ span }) => span !== start.span)
    return isOwn && scope?.outline.locals.has(start.text) ? start.text : []
  })
}

function listImportsOfItem(
  context: Context,
  file: string,
  item: ResolvedDeclaration,
  isInInline: boolean,
): Dependency[] {
  const { declaration } = item
  const { span } = declaration
  return listTargets(context, file, item, isInInline).flatMap((written) => {
    const target = declaration.kind === 'use' ? makeImportable(context, file, written) : written
    if (!target || target.kind === 'local') return []
    const { root: module, path } = splitProperties(target.module)
    if (module.kind === 'inline' || findFile(context, module) === file) return []
    const isTypeOnly = hasNoCode({ module }) || isForTypes(declaration)
    const name = target.kind === 'member' && declaration.kind === 'use' && (path[0] ?? target.name)
    const kind = declaration.attributes.lazy || target.kind === 'lazy' ? 'dynamic' : 'static'
    const names = name ? [{ name, alias: name, span, isTypeOnly }] : []
    return { module, kind, isTypeOnly, isTypeStatement: isTypeOnly, names, span }
  })
}

/** A glob of another file's inline module imports each member that it needs from that member's own source. */
function listTargets(
  context: Context,
  file: string,
  item: ResolvedDeclaration,
  isInInline: boolean,
): Target[] {
  const { declaration, module, binding, glob } = item
  if (declaration.kind === 'use' && binding) return [binding.target]
  if (declaration.kind === 'module' || module.kind !== 'inline')
    return [{ kind: 'namespace', module: splitProperties(module).root }]
  if (findHoldingFile(context, module) === file) return []
  const members =
    isInInline || isExported(glob?.visibility)
      ? listMembers(context, module)
      : expandFile(context, file)?.names.bound.filter((each) => each.item === item)
  return members?.map(({ target }) => target) ?? []
}

/** A dependency, with what it comes to once re-exports are followed. */
export interface Link extends Dependency {
  /** Absent for a built-in, and for what cannot be found. */
  readonly file?: string
  /** The definitions behind the names that it takes. */
  readonly used: readonly Pick<Binding, 'name' | 'target' | 'isTypeOnly'>[]
}

/** The links of the entries, or else of the files under the root that this build has, and of all that they import. */
export function collectLinks(
  crate: Crate,
  entries: readonly string[] | undefined,
  onFile: () => void,
): Map<string, Link[]> {
  const { context, root } = crate.project
  const isStart = (file: string): boolean =>
    isWithin(context.disk, root.folder, file) && !crate.nodeAt(file).offBy
  const pending = new Set(entries ?? [...crate.files].filter(isStart))
  const links = new Map<string, Link[]>()
  for (const file of pending) {
    for (const link of getOrCreate(links, file, () => listLinks(crate, file)))
      if (link.file && findCrate(crate, link.file) === crate) pending.add(link.file)
    onFile()
  }
  return links
}

export function explainUnresolved({ module, file, span }: Link): Diagnostic[] {
  if (file !== undefined || module.kind !== 'specifier' || isBuiltin(module.specifier)) return []
  return [warning('unresolved-module', `${quote(module.specifier)} leads to no file`, span)]
}

function listLinks(crate: Crate, file: string): Link[] {
  const { context } = crate.project
  const define = (target: Target, isTypeOnly: boolean): Link['used'] => {
    if (target.kind !== 'member') return []
    const definition = findDefinition(context, target) ?? { name: '', target, isTypeOnly }
    return [isTypeOnly ? { ...definition, isTypeOnly } : definition]
  }
  const boundNames = expandFile(context, file)?.names.bound ?? []
  const boundBySpan = groupBy(boundNames, ({ item }) => item.declaration.span)
  const [isTyped, hasOnlyTypes] = [isTypeScript(file), isTypesOnly(file)]
  return listImported(context, file).map((dependency) => {
    const { module, kind, isGuess, isTypeStatement, names, span } = dependency
    const target = findFile(context, module)
    const isAtHand = target !== undefined && findCrate(crate, target)
    const used = isAtHand
      ? names.flatMap(({ name, isTypeOnly }) => define(targetIn(module, name), isTypeOnly))
      : []
    // TypeScript drops an import whose names are all types, marked so or not.
    const takesOnlyTypes =
      isTyped && used.length > 0 && used.length === names.length && used.every(({ isTypeOnly }) => isTypeOnly)
    for (const bound of boundBySpan.get(span) ?? []) used.push(...define(bound.target, bound.isTypeOnly))
    const isTypeOnly = dependency.isTypeOnly || takesOnlyTypes || hasOnlyTypes
    return { module, file: target, kind, isGuess, isTypeOnly, isTypeStatement, names, span, used }
  })
}
