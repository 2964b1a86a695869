import { collectDiagnostics } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { isExported, namingSegmentOf } from '../lower/declaration'
import { type Lowered, lowerItems, sealsIn } from '../lower/lower'
import type { Atom } from '../lower/predicate'
import { itemsOfPrelude } from '../lower/prelude'
import { type Outline, readOutline, type Template } from '../outline'
import { cfgEvaluatorFor, type Context } from '../project'
import { memoize } from '../support/memoize'
import { parsePrelude } from '../syntax/parse-prelude'
import { parseTemplate } from '../syntax/parser'
import type { Item, Sealed } from '../syntax/tree'
import { findFile } from './identity'
import type { ModuleRef } from './model'

const asksForDebug = (item: Item): boolean =>
  item.kind === 'debug' || ('members' in item && item.members.some(({ body }) => body?.some(asksForDebug)))

/** What a file's templates say, before any module is looked for. */
export const lowerTemplates = memoize((context: Context, outline: Outline) => {
  const { diagnostics, report } = collectDiagnostics()
  const atoms: Atom[] = []
  const evaluateCfg = cfgEvaluatorFor(context, outline.source.file, atoms, report)
  const templateAt = new Map<Span, Template>()
  const debugged = new Set<Template>()
  const seals: Sealed[] = []
  const lowered = outline.macro.templates.flatMap((template) => {
    const items =
      template.tag === 'prelude'
        ? itemsOfPrelude(parsePrelude(template.text, report), report)
        : parseTemplate(template.text, report)
    if (items.some(asksForDebug)) debugged.add(template)
    seals.push(...sealsIn(items))
    const own = lowerItems(items, evaluateCfg, report)
    for (const { span } of own) templateAt.set(span, template)
    return own
  })
  return { lowered, seals, templateAt, atoms, debugged, diagnostics, report }
})

/** What a `default mod` takes. No star gives a default export, so the module's own text says. */
export function findDefaultKind(context: Context, module: ModuleRef): 'value' | 'type' | undefined {
  const file = findFile(context, module)
  if (!file) return 'value'
  const outline = readOutline(context, file)
  const isDefault = (each: Lowered): boolean =>
    each.kind !== 'tier' &&
    each.attributes.isEnabled &&
    (isExported(each.visibility) || (each.kind === 'module' && isExported(each.default))) &&
    (each.alias ?? (each.kind === 'use' ? namingSegmentOf(each) : undefined))?.text === 'default'
  const declared = outline.macro.program && lowerTemplates(context, outline).lowered.find(isDefault)
  const written = outline.exports.get('default')
  if (written?.isTypeOnly || (declared?.kind === 'use' && declared.isType)) return 'type'
  const { diagnostics, source } = outline
  const mayHaveOne =
    diagnostics.length > 0 || /\b(export|module\.exports|exports\.default)\s*=/.test(source.text)
  return written || declared || mayHaveOne ? 'value' : undefined
}
