import type * as t from '@babel/types'
import { type Expansion, statementsOf } from '../../../emit/expansion'
import type { Statement } from '../../../emit/statement'
import {
  findReferences,
  type Import,
  namesDeclaredBy,
  type Outline,
  readOutline,
  readProgram,
  type WrittenTarget,
} from '../../../outline'
import { type Context, importedBy, type SpecifierRef } from '../../../project'
import { isBareImport, listEffects, specifierLoadedBy } from '../loads'
import { mayHaveEffects } from './load-time'

/** An export that a module only passes on. The name `*` is the other module's namespace. */
export interface Link {
  readonly module: SpecifierRef
  readonly name: string
}

/** A statement that loads a module as its file starts. */
export interface Load {
  readonly module: SpecifierRef
  /** Absent where it takes the module whole, as `export *` and `import './a'` do. */
  readonly names?: readonly { readonly name: string; readonly alias: string }[]
  readonly isReexport?: boolean
  /** For one that was written by hand. */
  readonly written?: Import
}

/** A module as the engine links it, with its templates expanded. */
export interface Links {
  readonly named: ReadonlyMap<string, Link>
  readonly stars: readonly SpecifierRef[]
  /** The exports that it defines itself. */
  readonly own: ReadonlySet<string>
  readonly loads: readonly Load[]
  readonly effects: readonly SpecifierRef[]
}

export function loadOf(written: Import): Load {
  const { module, names, isReexport } = written
  const isWhole = isBareImport(written) || names.length === 0
  return {
    module,
    names: isWhole ? undefined : names.filter(({ isTypeOnly }) => !isTypeOnly),
    isReexport,
    written,
  }
}

export const listLoads = (imports: readonly Import[]): Load[] =>
  imports.filter(({ kind, isTypeStatement }) => kind === 'static' && !isTypeStatement).map(loadOf)

export const linkOf = (target: WrittenTarget): Link | undefined =>
  target.kind === 'local' ? undefined : { module: target.module, name: 'name' in target ? target.name : '*' }

export function readLinks(context: Context, outline: Outline, expansion?: Expansion): Links {
  const statements = expansion ? statementsOf(expansion).filter(({ isTypeOnly }) => !isTypeOnly) : []
  const declared = statements.flatMap((statement) => loadMadeBy(outline.source.file, statement) ?? [])
  const named = new Map<string, Link>()
  const imported = new Map<string, Link>()
  for (const { module, names = [], isReexport } of declared)
    for (const { name, alias } of names) (isReexport ? named : imported).set(alias, { module, name })

  const own = new Set<string>()
  function addExport(name: string, target: WrittenTarget): void {
    const link = target.kind === 'local' ? imported.get(target.name) : linkOf(target)
    if (link) named.set(name, link)
    else own.add(name)
  }
  for (const { name, target, isTypeOnly, isAmbient } of outline.exports.values())
    if (!isTypeOnly && !isAmbient) addExport(name, target)
  for (const statement of statements)
    for (const { name, alias } of statement.kind === 'export' && !statement.from ? statement.names : [])
      addExport(alias, outline.locals.get(name)?.target ?? { kind: 'local', file: outline.source.file, name })

  const loads = [...declared, ...listLoads(outline.imports)]
  const stars = loads.flatMap(({ module, names, isReexport }) => (isReexport && !names ? module : []))
  return { named, stars, own, loads, effects: listEffects(context, outline, expansion) }
}

function loadMadeBy(file: string, statement: Statement): Load | undefined {
  const specifier = specifierLoadedBy(statement)
  if (specifier === undefined) return undefined
  const module = importedBy(file, specifier)
  if (statement.kind === 'import-namespace') return { module, names: [{ name: '*', alias: statement.local }] }
  const names = 'names' in statement && statement.names.length > 0 ? statement.names : undefined
  return { module, names, isReexport: statement.kind !== 'import' }
}

/** What a module holds besides its imports and re-exports. */
export interface OwnCode {
  readonly hasEffects: boolean
  /** It means something else under another id, or is a boundary such as `'use client'`. */
  readonly isTiedToFile: boolean
  /** The expansion has added to it, for an inline module or the like. */
  readonly isPartlyGenerated: boolean
  readonly usedNames: ReadonlySet<string>
}

export function readOwnCode(context: Context, file: string, expansion?: Expansion): OwnCode | undefined {
  const program = readProgram(context, file)
  if (!program)
    return { hasEffects: true, isTiedToFile: true, isPartlyGenerated: false, usedNames: new Set() }
  const written = program.body.filter((node) => !expansion?.replacements.has(node) && isCode(node))
  const generated = (expansion ? statementsOf(expansion) : []).filter(
    ({ kind }) => !/^(im|ex)port/.test(kind),
  )
  const isBoundary = program.directives.some(({ value }) => value.value !== 'use strict')
  if (written.length + generated.length === 0 && !isBoundary) return undefined
  const accesses = generated.flatMap((each) =>
    each.kind === 'object'
      ? each.members.map(([, access]) => access)
      : each.kind === 'alias'
        ? [each.value]
        : [],
  )
  const { references } = findReferences({ ...program, body: written })
  return {
    hasEffects: isBoundary || mayHaveEffects(written),
    isTiedToFile: isBoundary || /\bimport\.meta\.(hot|vitest)\b/.test(readOutline(context, file).source.text),
    isPartlyGenerated: generated.length > 0,
    usedNames: new Set([
      ...references.flatMap(({ name, role }) => (role === 'type' ? [] : name)),
      ...accesses.map(([variable]) => variable),
    ]),
  }
}

export const isLinkage = (node: t.Statement): boolean =>
  node.type === 'ImportDeclaration' ||
  node.type === 'ExportAllDeclaration' ||
  (node.type === 'ExportNamedDeclaration' && !node.declaration)

function isCode(node: t.Statement): boolean {
  const declared = namesDeclaredBy(node)
  const isErased =
    declared.length > 0 && declared.every(({ isTypeOnly, isAmbient }) => isTypeOnly || isAmbient)
  return !isLinkage(node) && !isErased && node.type !== 'EmptyStatement'
}
