import type * as t from '@babel/types'
import { type Source, textOf } from '../../diagnostics/source'
import { findDefinition, findFile, type Target } from '../../modules'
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
import { type Context, importedBy, isIdentifierName, isTypeScript } from '../../project'
import { groupBy } from '../../support/collections'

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
  /** Why no declaration equals it, if none does. */
  readonly unfit?: string
}

export interface Survey {
  readonly source: Source
  readonly ast: t.File
  /** The quotation mark that the file's re-exports use. */
  readonly mark: string
  readonly reexports: readonly Reexport[]
}

const PATH_KEYWORDS = ['self', 'super', 'crate']

/** A comment that a tool applies to the statement after it. */
const ATTACHED =
  /@ts-(ignore|expect-error)|@deprecated|@internal|-next-line|-disable-line|prettier-ignore|\$FlowFixMe|\b(istanbul|c8|v8) ignore/

export function surveyFile(context: Context, source: Source, ast: t.File): Survey {
  const reexports: Reexport[] = []
  const pairs = findPairs(source, ast.program)
  const comments = (ast.comments ?? []).filter(({ value }) => ATTACHED.test(value))
  const commentEnds = comments.flatMap(({ loc }) => loc?.end.line ?? [])
  const hasDirective = ({ loc }: t.Node): boolean =>
    commentEnds.some((line) => loc && loc.start.line - 1 <= line && line <= loc.end.line)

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
    const tail = source.text.slice(spanOf(source, node.source).end, spanOf(source, node).end)
    const unfit = [node, ...partners].some(hasDirective)
      ? 'a comment on it speaks to another tool'
      : whyUnfit(node, parts, tail)
    reexports.push({ node, specifier, file: findFile(context, module), parts, partners, unfit })
  }
  const first = reexports.find(({ unfit }) => !unfit)
  const mark = first && /"\s*;?$/.test(textOf(spanOf(source, first.node))) ? '"' : "'"
  return { source, ast, mark, reexports }
}

/** `tail` is the statement's text after its specifier. */
function whyUnfit(node: t.Statement, parts: readonly Part[], tail: string): string | undefined {
  if (tail.includes('{')) return 'it has import attributes'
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
function findPairs(source: Source, program: t.Program): Map<t.Node, Pick<Reexport, 'parts' | 'partners'>> {
  const partsOf = (node: t.Node): Part[] => readSpecifiers(source, node)
  const naming = program.body.filter((node) => 'specifiers' in node && node.specifiers?.length)
  const lists = new Set(naming.filter((node) => node.type === 'ExportNamedDeclaration' && !node.source))
  const imports = new Set(
    naming.filter((node) => node.type === 'ImportDeclaration' && node.importKind !== 'typeof' && !node.phase),
  )
  if (lists.size === 0) return new Map()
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
      if (!partsOf(node).every(({ alias }) => isOnlyPassedOn(alias))) imports.delete(node)
    const imported = new Set([...imports].flatMap(partsOf).map(({ alias }) => alias))
    for (const list of lists) if (!partsOf(list).every(({ name }) => imported.has(name))) lists.delete(list)
  }
  return new Map(
    [...imports].map((node) => {
      const uses = partsOf(node).flatMap((taken) =>
        (passedOn.get(taken.alias) ?? []).map(({ list, part }) => ({
          list,
          part: { ...part, name: taken.name, isTypeOnly: part.isTypeOnly || taken.isTypeOnly },
        })),
      )
      return [
        node,
        { parts: uses.map(({ part }) => part), partners: [...new Set(uses.map(({ list }) => list))] },
      ]
    }),
  )
}

/** An `export { … }` goes only if all of the imports behind it do. */
export function withWholePairs(all: readonly Reexport[], isWanted: (each: Reexport) => boolean): Reexport[] {
  const staying = new Set(all.filter((each) => !isWanted(each)).flatMap(({ partners }) => partners))
  const isBlocked = ({ partners }: Reexport): boolean => partners.some((partner) => staying.has(partner))
  for (let size = -1; size < staying.size;) {
    size = staying.size
    for (const { partners } of all.filter(isBlocked)) for (const partner of partners) staying.add(partner)
  }
  return all.filter((each) => isWanted(each) && !isBlocked(each))
}

/** TypeScript drops a name that is only a type, marked so or not. */
export const isErasedType = (context: Context, { file }: Source, target: Target): boolean =>
  isTypeScript(file) && target.kind === 'member' && findDefinition(context, target)?.isTypeOnly === true

/** Whether one entry for these statements would part a comment from the names that it speaks of. */
export function holdsComment({ ast }: Survey, group: readonly Reexport[]): boolean {
  const [first, last] = [group[0]?.node, group.at(-1)?.node]
  const endsLastLine = (line: number | undefined): boolean => first !== last && line === last?.loc?.end.line
  return (ast.comments ?? []).some(
    ({ start = 0, loc }) =>
      start > (first?.start ?? 0) && (start < (last?.end ?? 0) || endsLastLine(loc?.start.line)),
  )
}
