import type { NodePath } from '@babel/traverse'
import type * as t from '@babel/types'
import { collectDiagnostics, type Diagnostic, isError, type Report } from '../diagnostics/diagnostic'
import { readOnlyPredicate } from '../lower/predicate'
import { checkAmbiguity } from '../modules/ambiguity'
import { bindNames, type BoundNames } from '../modules/bind'
import type { Context } from '../project/context'
import type { Outline } from '../outline/outline'
import { type Scope, scopeOf } from '../modules/scope'
import { templateTextOf } from '../outline/templates'
import { findUses, type Uses } from '../outline/free-names'

import { parseMetaList } from '../syntax/parser'
import { type Plan, planFile } from './plan'

/** What becomes of a file that imports the macro. If a diagnostic is an error, the rest is incomplete. */
export interface Expansion extends Plan {
  readonly scope: Scope
  readonly uses: Uses
  readonly names: BoundNames

  readonly conditions: ReadonlyMap<NodePath<t.TaggedTemplateExpression>, boolean>
  readonly diagnostics: readonly Diagnostic[]
}

/** The one expansion, which every host and command calls. It leaves the tree as it is. */
export function expandFile(
  context: Context,
  outline: Outline,
  programOf: () => NodePath<t.Program>,
): Expansion {
  const { diagnostics, report } = collectDiagnostics()
  const scope = scopeOf(context, outline)
  const uses = findUses(scope, programOf, report)
  const names = bindNames(context, scope, uses.names, report)
  const conditions = new Map(uses.conditions.map((path) => [path, judgeCondition(scope, path.node, report)]))
  for (const diagnostic of [...outline.diagnostics, ...scope.diagnostics]) report(diagnostic)

  checkAmbiguity(context, scope, report)

  const plan = diagnostics.some(isError)
    ? { replacements: new Map(), insertions: new Map() }
    : planFile(context, scope, uses, names, report)
  const placeOf = ({ span }: Diagnostic): number =>
    span.source.file === outline.source.file ? span.start : -1
  return {
    scope,
    uses,
    names,
    ...plan,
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
