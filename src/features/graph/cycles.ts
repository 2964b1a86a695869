import type * as t from '@babel/types'
import type { Span } from '../../diagnostics/source'
import { findAbove, findReferences, type Import, type NodeSite, readProgram } from '../../outline'
import { type Context, findOwningTsconfig, isTypeScript, isTypesOnly, type Tsconfig } from '../../project'
import { stronglyConnectedGroups } from '../../support/collections'
import type { Link } from './dependencies'

/** For each file, the files that it leads to. */
type Successors = ReadonlyMap<string, readonly string[]>

/** For each cycle, the import by which each file of its shortest loop leads to the next. */
export function findRunTimeCycles(
  context: Context,
  linksByFile: ReadonlyMap<string, readonly Link[]>,
): Span[][] {
  const loads = new Map<string, readonly Link[]>()
  const mayLoad = ({ kind, isTypeStatement, isGuess }: Link): boolean =>
    (kind === 'static' || kind === 'require') && !isTypeStatement && !isGuess
  for (const [file, links] of linksByFile) loads.set(file, isTypesOnly(file) ? [] : links.filter(mayLoad))
  const successors = (): Successors =>
    new Map([...loads].map(([file, links]) => [file, links.flatMap((link) => link.file ?? [])]))
  const keep = (file: string, isKept: (link: Link) => boolean): void =>
    void loads.set(file, loads.get(file)?.filter(isKept) ?? [])
  /** The files that are still in a cycle, and whose compiler drops the imports that they do not need. */
  function findSuspects(): string[] {
    const next = successors()
    return stronglyConnectedGroups(next)
      .flatMap((group) => group.filter((file) => group.length > 1 || next.get(file)?.includes(file)))
      .filter((file) => !keepsImports(compilerOptionsOf(context, file)))
  }

  for (const file of findSuspects()) keep(file, ({ isTypeOnly }) => !isTypeOnly)
  for (const file of findSuspects().filter(isTypeScript)) {
    const erased = findErasedImports(context, file)
    keep(file, ({ span }) => !erased.has(span.start))
  }
  const next = successors()
  const importOf = (file: string, index: number, loop: string[]): Span | [] =>
    loads.get(file)?.find((link) => link.file === loop[(index + 1) % loop.length])?.span ?? []
  return stronglyConnectedGroups(next)
    .map((group) => shortestLoopIn(new Set(group.reverse()), next))
    .flatMap((loop) => (loop ? [loop.flatMap(importOf)] : []))
}

export const dropsUnusedImports = (context: Context, file: string): boolean =>
  isTypeScript(file) && !keepsImports(compilerOptionsOf(context, file))

/** The same for one file: tells whether its compiler leaves an import in. */
export function keptImportsOf(context: Context, file: string): (written: Import) => boolean {
  if (!dropsUnusedImports(context, file)) return () => true
  const erased = findErasedImports(context, file)
  return ({ isTypeOnly, span }) => !isTypeOnly && !erased.has(span.start)
}

const compilerOptionsOf = ({ disk }: Context, file: string): Tsconfig['options'] =>
  (isTypeScript(file) && findOwningTsconfig(disk, file)?.options) || {}

/** Where imports are kept as written, `import { type A }` becomes `import {}`. */
const keepsImports = ({ importsNotUsedAsValues = 'remove', ...options }: Tsconfig['options']): unknown =>
  options.verbatimModuleSyntax || options.preserveValueImports || importsNotUsedAsValues !== 'remove'

/**
 * The imports that TypeScript drops, since no name of theirs is used as a value, by where each specifier starts.
 * It takes a whole tree and a walk with scopes, so it is asked only of files in a cycle.
 */
function findErasedImports(context: Context, file: string): Set<number> {
  const options = compilerOptionsOf(context, file)
  const program = readProgram(context, file)
  if (!program) return new Set()
  const values = new Set<string>()
  const { references } = findReferences(program, ({ node }) => {
    if (node.type.startsWith('JSXOpening')) values.add(options.jsxFactory?.split('.')[0] ?? 'React')
  })
  // `emitDecoratorMetadata` turns the types in a decorated class into values.
  const mayBeMetadata = (site: NodeSite): unknown =>
    options.emitDecoratorMetadata &&
    findAbove(site, ({ node }) => node.type === 'ClassDeclaration' && hasDecorator(node))
  for (const { name, role, site, variable } of references)
    if (variable?.scope.node === program && (role === 'value' || mayBeMetadata(site))) values.add(name)
  const isErased = ({ specifiers }: t.ImportDeclaration): boolean =>
    specifiers.length > 0 && !specifiers.some(({ local }) => values.has(local.name))
  return new Set(
    program.body.flatMap((node) =>
      node.type === 'ImportDeclaration' && isErased(node) ? (node.source.start ?? []) : [],
    ),
  )
}

const hasDecorator = (node: t.Class): boolean =>
  [node, ...node.body.body.flatMap((member) => [member, ...('params' in member ? member.params : [])])].some(
    (each) => 'decorators' in each && each.decorators?.length,
  )

/** The search for the shortest loop is quadratic at worst, so past this many steps the best one so far stands. */
const MOST_STEPS = 2_000_000

/** The shortest loop in a group of files that all reach one another. */
function shortestLoopIn(group: Set<string>, successors: Successors): string[] | undefined {
  let best: string[] | undefined
  let steps = 0
  for (const start of group) {
    const visits = [{ node: start, length: 1, previous: -1 }]
    const seen = new Set([start])
    for (const [index, { node, length }] of visits.entries()) {
      if (length >= (best?.length ?? Infinity)) break
      const next = successors.get(node) ?? []
      steps += next.length
      if (next.includes(start)) {
        best = []
        for (let visit = visits[index]; visit; visit = visits[visit.previous]) best.push(visit.node)
        best.reverse()
      }
      for (const each of next)
        if (group.has(each) && !seen.has(each) && seen.add(each))
          visits.push({ node: each, length: length + 1, previous: index })
    }
    // Every loop through this node has been seen.
    group.delete(start)
    if (best && steps > MOST_STEPS) break
  }
  return best
}
