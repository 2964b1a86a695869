import type * as t from '@babel/types'
import { collectDiagnostics, type Diagnostic, isError, type Report } from '../diagnostics/diagnostic'
import { readOnlyPredicate } from '../lower/predicate'
import { bindNames, checkAmbiguity, type FileScope, resolveFileScope } from '../modules'
import { findFreeNames, readOutline, templateTextOf } from '../outline'
import { cfgEvaluatorFor, type Context } from '../project'
import { memoize } from '../support/memoize'
import { parseMetaList } from '../syntax/parser'
import { type Plan, planFile, type ResolvedFile } from './plan'
import type { Statement } from './statement'

/** What becomes of a file that imports the macro. If a diagnostic is an error, the rest is incomplete. */
export interface Expansion extends ResolvedFile, Plan {
  readonly conditions: ReadonlyMap<t.Node, boolean>
  readonly diagnostics: readonly Diagnostic[]
}

/**
 * The one expansion, which every host and command calls. It leaves the tree as it is. `undefined` is for a file that
 * does not import the macro, or does not parse. Pass a real path.
 */
export const expandFile = memoize((context: Context, file: string): Expansion | undefined => {
  const outline = readOutline(context, file)
  const { program } = outline.macro
  if (!program) return undefined
  const { diagnostics, report } = collectDiagnostics()
  const scope = resolveFileScope(context, outline)
  const uses = findFreeNames(outline, program, (name) => scope.declarations.usesByName.has(name), report)
  const names = bindNames(context, scope, uses.names, report)
  const conditions = evaluateTags(context, scope, uses.conditions, report)
  for (const diagnostic of [...outline.diagnostics, ...scope.diagnostics]) report(diagnostic)

  checkAmbiguity(context, scope, report)

  const plan = diagnostics.some(isError)
    ? { replacements: new Map(), insertions: new Map() }
    : planFile(context, { scope, uses, names }, report)
  const placeOf = ({ span }: Diagnostic): number =>
    span.source.file === outline.source.file ? span.start : -1
  diagnostics.sort((left, right) => placeOf(left) - placeOf(right))
  return { scope, uses, names, ...plan, conditions, diagnostics }
})

/** All that is wrong with a file's text or its templates. */
export const diagnoseFile = (context: Context, file: string): readonly Diagnostic[] =>
  (expandFile(context, file) ?? readOutline(context, file)).diagnostics

export const statementsOf = ({ replacements, insertions }: Plan): Statement[] =>
  [...replacements.values(), ...insertions.values()].flat()

function evaluateTags(
  context: Context,
  { outline: { source }, atoms, diagnostics }: FileScope,
  nodes: readonly t.TaggedTemplateExpression[],
  report: Report,
): Map<t.Node, boolean> {
  if (nodes.length === 0) return new Map()
  // A tag has a value in any case, so what the scope has not reported yet is a warning.
  const evaluateCfg = cfgEvaluatorFor(context, source.file, atoms, (fault) => {
    if (!diagnostics.some(({ message }) => message === fault.message))
      report({ ...fault, severity: 'warning' })
  })
  function holds(node: t.TaggedTemplateExpression): boolean {
    const text = templateTextOf(source, node, report)
    if (!text) return false
    const syntax = collectDiagnostics()
    const items = parseMetaList(text, syntax.report)
    syntax.diagnostics.forEach(report)
    return syntax.diagnostics.length === 0 && evaluateCfg(readOnlyPredicate('cfg', items, text, report))
  }
  return new Map(nodes.map((node) => [node, holds(node)]))
}
