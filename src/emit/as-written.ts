import type * as t from '@babel/types'
import { ignore } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { hasSpecifier, listSurface } from '../modules'
import { findTemplateAt, type Template } from '../outline'
import { type Context, isIdentifierName, isTypeScript, type Specifier, specifierWriterFor } from '../project'
import { groupBy } from '../support/collections'
import { parseTemplate } from '../syntax/parser'
import type { Item } from '../syntax/tree'
import { type Expansion, statementsOf } from './expansion'
import type { Alias, Statement } from './statement'

// A host gets the fewest statements for each module. People get one re-export for each declaration, in its place.

/** A statement, and the statement of the file that it replaces. */
interface Line {
  readonly node: t.Statement
  readonly statement: Statement
}

/** One name, or one star, on its way to a line. `planned` is where its module is first loaded. */
interface Reexport {
  readonly planned: Line
  readonly from: Specifier
  readonly name?: Alias
  readonly isTypeOnly: boolean
  readonly span: Span
}

const byPlace = (left: { span: Span }, right: { span: Span }): number => left.span.start - right.span.start

/** The replacements that a person would have written. Modules load in the same order as in the expansion. */
export function arrangeAsWritten(context: Context, expansion: Expansion): Map<t.Statement, Statement[]> {
  const { source, macro } = expansion.scope.outline
  const { fixed, reexports } = separateReexports(context, expansion)
  // Flow has no `type` inside an export's braces.
  const mayMix = isTypeScript(source.file)
  const lines = [
    ...(mayMix ? mergeImports(fixed) : fixed),
    ...placeReexports(expansion, groupReexports(macro.templates, reexports, mayMix), fixed),
  ]
  const byNode = groupBy(lines, ({ node }) => node)
  return new Map([...expansion.replacements.keys()].map((node) => [node, inOrder(byNode.get(node) ?? [])]))
}

const isReexport = (statement: Statement): boolean =>
  statement.kind === 'export-all' || (statement.kind === 'export' && statement.from !== undefined)

/** What is not a re-export keeps its order, since a constant may read an earlier one. */
function inOrder(lines: readonly Line[]): Statement[] {
  let furthest = 0
  return lines
    .map(({ statement }) => {
      if (isReexport(statement)) return { statement, place: statement.span.start }
      furthest = Math.max(furthest, statement.span.start)
      return { statement, place: furthest }
    })
    .sort((left, right) => left.place - right.place)
    .map(({ statement }) => statement)
}

function separateReexports(context: Context, expansion: Expansion): { fixed: Line[]; reexports: Reexport[] } {
  const write = specifierWriterFor(context, expansion.scope.outline.source.file)
  const stars = groupBy(
    listSurface(context, expansion.scope).stars,
    ({ glob }) => hasSpecifier(glob.module) && write(glob.module).text,
  )
  const origins = findOrigins(expansion)
  const fixed: Line[] = []
  const reexports: Reexport[] = []
  for (const [node, statements] of expansion.replacements) {
    for (const statement of statements) {
      const planned = { node, statement }
      const isTypeOnly = statement.isTypeOnly ?? false
      if (statement.kind === 'export-all') {
        const { span } = stars.get(statement.from.text)?.[0]?.declaration ?? statement
        reexports.push({ planned, from: statement.from, isTypeOnly, span })
      } else if (statement.kind === 'export' && statement.names.length > 0) {
        const names = statement.names.filter((each) => {
          const origin = statement.from ? { from: statement.from, name: each.name } : origins.get(each.name)
          if (!origin) return true
          const name = { ...each, name: origin.name, isTypeOnly }
          reexports.push({ planned, from: origin.from, name, isTypeOnly, span: each.span })
          return false
        })
        if (names.length > 0) fixed.push({ node, statement: { ...statement, names } })
      } else if (statement.kind !== 'import-namespace' || !origins.has(statement.local)) fixed.push(planned)
    }
  }
  return { fixed, reexports }
}

/** The variables that an export can do without: namespaces that nothing else reads, and the file's own imports. */
function findOrigins(expansion: Expansion): Map<string, { from: Specifier; name: string }> {
  const statements = statementsOf(expansion)
  const read = new Set([
    ...expansion.names.bound.map(({ local }) => local),
    ...statements.flatMap((each) => (each.kind === 'alias' ? each.value[0] : [])),
    ...statements.flatMap((each) => (each.kind === 'object' ? each.members.map(([, [name]]) => name) : [])),
  ])
  const origins = new Map<string, { from: Specifier; name: string }>()
  for (const each of statements)
    if (each.kind === 'import-namespace' && !read.has(each.local))
      origins.set(each.local, { from: each.from, name: '*' })
  for (const [local, { target }] of expansion.scope.outline.locals) {
    if (target.kind === 'local' || target.module.specifier.endsWith('.json')) continue
    const name = target.kind === 'member' ? target.name : '*'
    const from = { text: target.module.specifier, isJson: false }
    if (target.kind !== 'member' || isIdentifierName(name)) origins.set(local, { from, name })
  }
  return origins
}

/** `import { x }` and `import type { T }` of one module become `import { x, type T }`. */
function mergeImports(lines: readonly Line[]): Line[] {
  const merged: Line[] = []
  for (const { node, statement } of lines) {
    const last = merged.at(-1)?.statement
    const isPair =
      statement.kind === 'import' && last?.kind === 'import' && last.from.text === statement.from.text
    if (isPair && last.names.length > 0)
      merged.splice(-1, 1, { node, statement: { ...last, names: [...last.names, ...statement.names] } })
    else merged.push({ node, statement })
  }
  return merged.map(({ node, statement }) => ({
    node,
    statement:
      statement.kind === 'import' ? { ...statement, names: statement.names.toSorted(byPlace) } : statement,
  }))
}

/** Each `use` and each entry of a `mod`, from its first name on. */
const listDeclarations = (items: readonly Item[]): Span[] =>
  items.flatMap((item) => {
    if (item.kind === 'use') return item.tree.span
    return ('members' in item ? item.members : []).flatMap(({ body, selector, span }) =>
      body ? listDeclarations(body) : { ...span, start: selector.span.start },
    )
  })

/** One statement for the names that one declaration takes from one module. Its span is what it stands for. */
function groupReexports(
  templates: readonly Template[],
  reexports: readonly Reexport[],
  mayMix: boolean,
): { planned: Line; statement: Statement }[] {
  const declarations = templates.flatMap(({ tag, text }) =>
    tag === 'moddef' ? listDeclarations(parseTemplate(text, ignore)) : text,
  )
  const byDeclaration = groupBy(reexports.toSorted(byPlace), ({ span }) =>
    declarations.find(({ start, end }) => start <= span.start && span.start < end),
  )
  return [...byDeclaration].flatMap(([declaration, all]) => {
    const groups = groupBy(all, (each) =>
      each.name && each.name.name !== '*' ? `${mayMix || each.isTypeOnly} ${each.from.text}` : each,
    )
    return [...groups.values()].flatMap((group) => {
      const first = group.find(({ isTypeOnly }) => !isTypeOnly) ?? group[0]
      if (!first) return []
      const { planned, from, isTypeOnly } = first
      const isWhole = groups.size === 1 && !templates.some(({ text }) => text === declaration)
      const common = { from, isTypeOnly, span: (isWhole && declaration) || first.span }
      const names = group.flatMap(({ name }) => name ?? [])
      const statement: Statement = first.name
        ? { ...common, kind: 'export', names }
        : { ...common, kind: 'export-all' }
      return { planned, statement }
    })
  })
}

/** A line leaves its declaration's place only where that would change the order of loading. */
function placeReexports(
  expansion: Expansion,
  lines: readonly { planned: Line; statement: Statement }[],
  fixed: readonly Line[],
): Line[] {
  const { macro } = expansion.scope.outline
  const loads = statementsOf(expansion).flatMap((each) => ('from' in each && !each.isTypeOnly ? each : []))
  const imported = new Set(fixed.map(({ statement }) => statement.span))
  const loaded = new Set<Span>()
  return lines.map(({ planned, statement }) => {
    const site = planned.statement.span
    const node = findTemplateAt(macro, statement.span)?.statement ?? planned.node
    if (statement.isTypeOnly) return { node, statement }
    const { start } = statement.span
    const isEarly = start < site.start
    const mayLoad = isEarly || !loaded.has(site)
    loaded.add(site)
    const passesAnother = (): boolean =>
      loads.some(({ span }) => span !== site && (span.start - start) * (span.start - site.start) <= 0)
    const mustStay = mayLoad && (node !== planned.node || passesAnother() || (isEarly && imported.has(site)))
    return mustStay ? { node: planned.node, statement: { ...statement, span: site } } : { node, statement }
  })
}
