import type * as t from '@babel/types'
import type { Source } from '../../diagnostics/source'
import { findFile } from '../../modules'
import {
  isMarkedAsType,
  isSidecarSpecifier,
  PACKAGE_NAME,
  readSpecifiers,
  spanOf,
  specifierIn,
  type TakenName,
  targetIn,
  walk,
} from '../../outline'
import { type Context, importedBy, isIdentifierName } from '../../project'
import { groupBy } from '../../support/collections'
import { isErasedType } from './meaning'

export type Part = Omit<TakenName, 'span'>

/** A hand-written statement that a declaration could replace. */
export interface Reexport {
  readonly node: t.Statement
  readonly specifier: string
  readonly file?: string
  /** None for `export *`. */
  readonly parts: readonly Part[]
  /** For an `import`: the `export { … }` statements that pass its names on. */
  readonly partners: readonly t.Statement[]
}

export interface Survey {
  readonly source: Source
  readonly ast: t.File
  readonly reexports: readonly Reexport[]
  /** Re-exports that no declaration equals, and why. */
  readonly unfit: ReadonlyMap<t.Statement, string>
  /** The `export { … }` statements of imports among those. */
  readonly stayingPartners: readonly t.Statement[]
}

const PATH_KEYWORDS = ['self', 'super', 'crate']

/** A comment that a tool applies to the statement after it. */
const ATTACHED =
  /@ts-(ignore|expect-error)|@deprecated|@internal|-next-line|-disable-line|prettier-ignore|\$FlowFixMe|\b(istanbul|c8|v8) ignore/

export function surveyFile(context: Context, source: Source, ast: t.File): Survey {
  const reexports: Reexport[] = []
  const unfit = new Map<t.Statement, string>()
  const pairs = findPairs(source, ast)
  const comments = (ast.comments ?? []).filter(({ value }) => ATTACHED.test(value))
  const commentedLines = new Set(comments.flatMap(({ loc }) => (loc ? [loc.end.line, loc.end.line + 1] : [])))
  const hasDirective = ({ loc }: t.Node): boolean =>
    commentedLines.size > 0 &&
    Array.from({ length: (loc?.end.line ?? 0) - (loc?.start.line ?? 0) + 1 }).some((_, index) =>
      commentedLines.has((loc?.start.line ?? 0) + index),
    )

  for (const node of ast.program.body) {
    const pair = pairs.get(node)
    if (!('source' in node) || !node.source || (node.type === 'ImportDeclaration' && !pair)) continue
    const specifier = node.source.value
    if (specifier === PACKAGE_NAME || isSidecarSpecifier(specifier)) continue
    const module = importedBy(source.file, specifier)
    const parts = (pair?.parts ?? readSpecifiers(source, node)).map((part) => ({
      ...part,
      isTypeOnly: part.isTypeOnly || isErasedType(context, source, targetIn(module, part.name)),
    }))
    const partners = pair?.partners ?? []
    const hasAttributes = source.text
      .slice(spanOf(source, node.source).end, spanOf(source, node).end)
      .includes('{')
    const reason = [node, ...partners].some(hasDirective)
      ? 'a comment on it speaks to another tool'
      : whyUnfit(node, parts, hasAttributes)
    if (reason) unfit.set(node, reason)
    else reexports.push({ node, specifier, file: findFile(context, module), parts, partners })
  }
  return {
    source,
    ast,
    reexports,
    unfit,
    stayingPartners: [...unfit.keys()].flatMap((node) => pairs.get(node)?.partners ?? []),
  }
}

function whyUnfit(node: t.Statement, parts: readonly Part[], hasAttributes: boolean): string | undefined {
  if (hasAttributes) return 'it has import attributes'
  if (node.type === 'ExportAllDeclaration')
    return isMarkedAsType(node) ? 'a glob cannot be limited to types' : undefined
  if (parts.length === 0) return 'it names nothing'
  if (parts.some(({ name, isTypeOnly }) => name === '*' && isTypeOnly))
    return 'a namespace cannot be limited to types'
  const isSpeakable = ({ name, alias }: Part): boolean =>
    (name === '*' || (isIdentifierName(name) && !PATH_KEYWORDS.includes(name))) && isIdentifierName(alias)
  return parts.every(isSpeakable) ? undefined : 'a path cannot spell one of its names'
}

/** Imports whose names are only passed on, by `export { … }` statements that pass on nothing else. */
function findPairs(
  source: Source,
  { program }: t.File,
): Map<t.Statement, Pick<Reexport, 'parts' | 'partners'>> {
  const lists = new Set<t.Statement>(
    program.body.filter(
      (node) => node.type === 'ExportNamedDeclaration' && !node.source && node.specifiers.length > 0,
    ),
  )
  const imports = new Set(
    program.body.filter(
      (node): node is t.ImportDeclaration =>
        node.type === 'ImportDeclaration' &&
        node.specifiers.length > 0 &&
        node.importKind !== 'typeof' &&
        !node.phase,
    ),
  )
  if (lists.size === 0) return new Map()
  const partsOf = (node: t.Node): Part[] => readSpecifiers(source, node)
  const passedOn = groupBy(
    [...lists].flatMap((list) => partsOf(list).map((part) => ({ list, part }))),
    ({ part }) => part.name,
  )
  const used = new Set<string>()
  for (const statement of program.body.filter((node) => !lists.has(node) && !specifierIn(node)))
    walk(
      statement,
      ({ node }) => (node.type === 'Identifier' || node.type === 'JSXIdentifier') && used.add(node.name),
    )
  for (let count = Infinity; count > imports.size + lists.size;) {
    count = imports.size + lists.size
    const isOnlyPassedOn = (name: string): boolean =>
      !used.has(name) && (passedOn.get(name)?.every(({ list }) => lists.has(list)) ?? false)
    for (const node of imports)
      if (!node.specifiers.every(({ local }) => isOnlyPassedOn(local.name))) imports.delete(node)
    const imported = new Set(
      [...imports].flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)),
    )
    for (const list of lists) if (!partsOf(list).every(({ name }) => imported.has(name))) lists.delete(list)
  }
  return new Map(
    [...imports].map((node) => {
      const uses = partsOf(node).flatMap((taken) =>
        (passedOn.get(taken.alias) ?? []).map((use) => ({ ...use, taken })),
      )
      const parts = uses.map(({ part, taken }) => ({
        ...part,
        name: taken.name,
        isTypeOnly: part.isTypeOnly || taken.isTypeOnly,
      }))
      return [node, { parts, partners: [...new Set(uses.map(({ list }) => list))] }]
    }),
  )
}

/** An `export { … }` goes only if all of the imports behind it do. */
export function withWholePairs(
  all: readonly Reexport[],
  isWanted: (reexport: Reexport) => boolean,
  unfitPartners: readonly t.Statement[],
): Reexport[] {
  const staying = new Set([
    ...unfitPartners,
    ...all.filter((each) => !isWanted(each)).flatMap(({ partners }) => partners),
  ])
  const isBlocked = ({ partners }: Reexport): boolean => partners.some((partner) => staying.has(partner))
  for (let size = -1; size < staying.size;) {
    size = staying.size
    for (const { partners } of all.filter(isBlocked)) for (const partner of partners) staying.add(partner)
  }
  return all.filter((each) => isWanted(each) && !isBlocked(each))
}
