import { findClashes } from '../../modules/ambiguity'
import type { Context } from '../../project/context'
import { isTypesOnly } from '../../project/file-names'
import { moduleNameOf } from '../../project/find-module'
import { folderAround } from '../../project/folder'
import { exportsOf, membersOf } from '../../modules/members'
import { importedBy, type Module } from '../../modules/model'
import { readOutline, setsExports } from '../../outline/outline'
import { mentionsMacro } from '../../outline/read-source'
import { fileOf, isRelative, realPathOf } from '../../project/resolve-specifier'
import { keyOfModule, spaceOf } from '../../modules/space'
import { expandModule } from '../../emit/expand-module'
import type { Expansion } from '../../emit/expansion'
import type { Statement } from '../../emit/statement'

/** A statement that loads a module as the file starts. */
interface Load {
  readonly statement: Statement
  readonly specifier: string
  readonly module: Module
}

export const statementsOf = ({ replacements, insertions }: Expansion): Statement[] =>
  [...replacements.values(), ...insertions.values()].flat()

export const specifierLoadedBy = (statement: Statement): string | undefined =>
  statement.kind !== 'lazy' && 'from' in statement && !statement.isTypeOnly ? statement.from?.text : undefined

export function valueNamesOf(context: Context, module: Module): string[] {
  const space = spaceOf(context, module)
  return [...(space ? membersOf(context, space).byName : [])].flatMap(([name, givers]) =>
    givers.some(({ isTypeOnly, isAmbient }) => !isTypeOnly && !isAmbient) ? name : [],
  )
}

/** The modules that must load with the barrel, even under `onDemand`. */
export function eagerSpecifiers(context: Context, expansion: Expansion): Set<string> {
  const { nested, outline } = expansion.scope
  const loads = statementsOf(expansion).flatMap((statement): Load[] => {
    const specifier = specifierLoadedBy(statement)
    return specifier === undefined
      ? []
      : [{ statement, specifier, module: importedBy(outline.source, specifier) }]
  })
  const keyOf = (module: Module): unknown => keyOfModule(context, module)
  const marked = new Set(
    nested
      .flatMap(({ entries }) => entries)
      .filter(({ declaration }) => declaration.attributes.eager)
      .map(({ module }) => keyOf(module)),
  )
  // Two stars that clash make the eager barrel throw, and tests should go on showing that.
  for (const { globs } of findClashes(context, realPathOf(context.disk, outline.source.file)))
    for (const { module } of globs) marked.add(keyOf(module))
  const exportedByHand = new Set(
    [...outline.exports.values()].flatMap(({ target }) => (target.kind === 'local' ? target.name : [])),
  )
  const mustLoad = ({ statement, module }: Load): boolean =>
    isBare(statement) ||
    marked.has(keyOf(module)) ||
    localsOf(statement).some((local) => exportedByHand.has(local)) ||
    (statement.kind === 'export-all' && !hasKnownMembers(context, module)) ||
    hasEffects(context, fileOf(context, module))
  const eager = new Set(loads.filter(mustLoad).map(({ specifier }) => specifier))

  const eagerStars = loads.filter(
    ({ statement, specifier }) => statement.kind === 'export-all' && eager.has(specifier),
  )
  const starNames = new Set(
    [...outline.stars, ...eagerStars].flatMap(({ module }) => valueNamesOf(context, module)),
  )
  for (const { specifier } of loadsHiding(starNames, expansion, loads)) eager.add(specifier)
  return eager
}

/** The CommonJS transform lets a name hide a star's only if it sees both. */
function loadsHiding(starNames: ReadonlySet<string>, expansion: Expansion, loads: readonly Load[]): Load[] {
  const hidersIn = (statement: Statement): string[] =>
    statement.kind === 'export'
      ? statement.names.filter(({ alias }) => starNames.has(alias)).map(({ name }) => name)
      : []
  const hidingLocals = new Set(
    statementsOf(expansion).flatMap((statement) => (specifierLoadedBy(statement) ? [] : hidersIn(statement))),
  )
  return loads.filter(
    ({ statement }) =>
      hidersIn(statement).length > 0 || localsOf(statement).some((local) => hidingLocals.has(local)),
  )
}

function localsOf(statement: Statement): string[] {
  if (statement.kind === 'import-namespace') return [statement.local]
  return statement.kind === 'import' ? statement.names.map(({ alias }) => alias) : []
}

const isBare = (statement: Statement): boolean => statement.kind === 'import' && statement.names.length === 0

/** CommonJS makes its exports at run time, and a host may pick another file for a package or a platform. */
function hasKnownMembers(context: Context, start: Module): boolean {
  const seen = new Set<unknown>()
  const modules = [start]
  for (const module of modules) {
    const space = spaceOf(context, module)
    if (seen.has(space)) continue
    seen.add(space)
    const isForeign =
      module.kind === 'imported' &&
      (!isRelative(module.specifier) || /\.(ios|android|native|web)\.\w+$/.test(String(space)))
    if (!space || isForeign || (module.kind === 'file' && module.hasVariants)) return false
    const outline = typeof space === 'string' ? readOutline(context, space) : undefined
    const { stars, errors } = exportsOf(context, space)
    if (errors.length > 0 || (outline && (setsExports(outline) || hasTwin(context, outline.source.file))))
      return false
    for (const star of stars) modules.push(star.module)
  }
  return true
}

/** Of `a.ts` and `a.js`, Jest and the macro prefer different ones. */
function hasTwin({ disk }: Context, file: string): boolean {
  const files = folderAround(disk, file)?.modules.get(moduleNameOf(disk, file)) ?? []
  return files.filter(({ path, extension }) => !isTypesOnly(path) && extension !== '.json').length > 1
}

/** Whether a module is a barrel that loads something for its effects, by itself or through the barrels in it. */
function hasEffects(context: Context, start: string | undefined): boolean {
  const files = new Set([start])
  for (const file of files) {
    const expansion = file && mentionsMacro(context.disk, file) ? expandModule(context, file) : undefined
    if (!expansion) continue
    const { nested, outline } = expansion.scope
    const entries = nested
      .flatMap((links) => links.entries)
      .filter(({ declaration }) => !declaration.attributes.lazy)
    const isBareByHand = outline.imports.some(
      ({ kind, names, isTypeOnly, specifier }) =>
        kind === 'static' &&
        !isTypeOnly &&
        names.length === 0 &&
        !outline.stars.some(({ module }) => module.kind === 'imported' && module.specifier === specifier),
    )
    if (
      isBareByHand ||
      statementsOf(expansion).some(isBare) ||
      entries.some(({ declaration }) => declaration.attributes.eager)
    )
      return true
    for (const { module } of entries) files.add(fileOf(context, module))
  }
  return false
}
