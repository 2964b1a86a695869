import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import { collectDiagnostics, type Diagnostic, isError, type Report } from '../diagnostics/diagnostic'
import { readOnlyPredicate } from '../expand/predicate'
import { isTypeKind, spanOf } from '../resolve/ast'
import { bindNames, type BoundName, type BoundNames } from '../resolve/bind'
import type { Context } from '../resolve/context'
import { isTypeScript } from '../resolve/file-names'
import type { Outline } from '../resolve/outline'
import { type Entry, type Scope, scopeOf } from '../resolve/scope'
import { specifierWriterFor } from '../resolve/specifier'
import { type Template, templateTextOf } from '../resolve/templates'
import { findUses, type Uses } from '../resolve/uses'
import { getOrCreate } from '../support/memoize'
import { parseMetaList } from '../syntax/parser'
import { planEntry } from './plan'
import type { Statement } from './statement'

/** What becomes of a file that imports the macro. If a diagnostic is an error, the rest is incomplete. */
export interface Expansion {
  readonly scope: Scope
  readonly uses: Uses
  readonly names: BoundNames
  /** What takes the place of each template and of each import of the macro. */
  readonly replacements: ReadonlyMap<t.Statement, readonly Statement[]>
  readonly conditions: ReadonlyMap<NodePath<t.TaggedTemplateExpression>, boolean>
  readonly diagnostics: readonly Diagnostic[]
}

/** The one expansion, which every host and command calls. It leaves the tree as it is. */
export function expandFile(context: Context, outline: Outline, program: NodePath<t.Program>): Expansion {
  const { diagnostics, report } = collectDiagnostics()
  const scope = scopeOf(context, outline)
  const uses = findUses(outline, program, report)
  const names = bindNames(context, scope, uses.names, report)
  const conditions = new Map(uses.conditions.map((path) => [path, judgeCondition(scope, path.node, report)]))
  for (const diagnostic of [...outline.diagnostics, ...scope.diagnostics]) report(diagnostic)

  const replacements = diagnostics.some(isError)
    ? new Map()
    : planFile(context, scope, uses, names, program.node)
  const placeOf = ({ span }: Diagnostic): number =>
    span.source.file === outline.source.file ? span.start : -1
  return {
    scope,
    uses,
    names,
    replacements,
    conditions,
    diagnostics: diagnostics.sort((left, right) => placeOf(left) - placeOf(right)),
  }
}

function judgeCondition(
  { outline, judge }: Scope,
  node: t.TaggedTemplateExpression,
  report: Report,
): boolean {
  const text = templateTextOf(outline.source, node, report)
  if (!text) return false
  const syntax = collectDiagnostics()
  const items = parseMetaList(text, syntax.report)
  syntax.diagnostics.forEach(report)
  return syntax.diagnostics.length === 0 && judge(readOnlyPredicate('cfg', items, text, report))
}

function planFile(
  context: Context,
  scope: Scope,
  uses: Uses,
  names: BoundNames,
  program: t.Program,
): Map<t.Statement, Statement[]> {
  const { source, locals, macro } = scope.outline
  const planner = {
    isTypeScript: isTypeScript(source.file) || (context.parserPlugins ?? []).flat().includes('typescript'),
    takenNames: new Set([...locals.keys(), ...uses.names.keys(), ...uses.declared]),
    specifierOf: specifierWriterFor(context, source.file),
  }
  const boundByEntry = new Map<Entry, BoundName[]>()
  for (const name of names.bound) getOrCreate(boundByEntry, name.entry, () => []).push(name)

  const removed = [...macro.imports, ...macro.sidecars, ...macro.templates.map(({ statement }) => statement)]
  const replacements = new Map<t.Statement, Statement[]>(removed.map((statement) => [statement, []]))
  const add = (template: Template, statement: Statement): void =>
    void replacements.get(template.statement)?.push(statement)
  // A `const` is not hoisted as an import is, so a lazy binding goes above any code that may call it.
  const top = macro.imports[0] && replacements.get(macro.imports[0])
  const firstCode = program.body.find((node) => !replacements.has(node) && node.type !== 'ImportDeclaration')
  const codeStart = firstCode ? spanOf(source, firstCode).start : Infinity
  for (const entry of scope.entries) {
    for (const statement of planEntry(planner, entry, boundByEntry.get(entry) ?? [])) {
      if (statement.kind === 'lazy' && codeStart < statement.span.start) top?.push(statement)
      else add(entry.template, statement)
    }
  }
  for (const { template, local, span } of names.absent) add(template, { kind: 'undefined', local, span })

  // Without an export, hosts do not take the file for an ES module, and let any name be imported from it.
  const last = removed.at(-1)
  const counts = (kind: string): boolean =>
    (macro.templates.length > 0 ? /^export/i : /^(im|ex)port/i).test(kind)
  const isStillModule =
    program.body.some((node) => !replacements.has(node) && counts(node.type) && !isTypeStatement(node)) ||
    [...replacements.values()].flat().some(({ kind, isTypeOnly }) => counts(kind) && !isTypeOnly)
  if (last && !isStillModule)
    replacements.get(last)?.push({ kind: 'export', names: [], span: spanOf(source, last) })
  return replacements
}

const isTypeStatement = (node: t.Statement): boolean =>
  ('importKind' in node && isTypeKind(node.importKind)) ||
  ('exportKind' in node && isTypeKind(node.exportKind))
