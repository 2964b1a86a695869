import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { MOST_MODULES, TOO_MANY_MODULES } from '../syntax/limits'
import { leavesOf } from '../syntax/parse-use-tree'
import type {
  Descriptor,
  Group,
  Item,
  Layer,
  LayerUse,
  Member,
  Name,
  Reach,
  Selector,
  Use,
  Visibility,
} from '../syntax/tree'
import { applyAttributes, type Attributes, NO_ATTRIBUTES } from './attributes'
import type { CfgEvaluator } from './configuration'
import type { Declaration, ModuleDeclaration, TierDeclaration, UseDeclaration } from './declaration'
import { namesInRange } from './ranges'
import { bareName, climbsOf, gatherTiers, inScope, inTier, tieredPartsOf } from './tiers'
import { faultInTier, faultOfLayer, faultOfModule, faultOfUse } from './validate'

export type Lowered = Declaration | TierDeclaration

interface Lowering {
  readonly evaluateCfg: CfgEvaluator
  readonly report: Report
  count: number
}

/**
 * Lowers groups, ranges, braces, tiers and layers to one declaration for each module and each name. Those that
 * are switched off stay, marked so. Tiers span a file's templates, so `gatherTiers` finishes the job.
 */
export function lowerItems(items: readonly Item[], evaluateCfg: CfgEvaluator, report: Report): Lowered[] {
  const lowering = { evaluateCfg, report, count: 0 }
  const lowered = lowerAll(lowering, items, NO_ATTRIBUTES)
  return lowering.count > MOST_MODULES ? [] : lowered
}

function lowerAll(lowering: Lowering, items: readonly Item[], inherited: Attributes): Lowered[] {
  return items.flatMap((item) => {
    if (item.kind === 'debug') return []
    return applyAttributes(inherited, item.attributes, lowering.evaluateCfg, lowering.report).flatMap(
      (attributes) => {
        if (item.kind === 'use') return lowerUse(lowering, item, attributes)
        if (item.kind === 'layer-use') return lowerLayerUse(lowering, item, attributes)
        return item.members.flatMap((member) => lowerMember(lowering, item, member, attributes))
      },
    )
  })
}

function lowerMember(
  lowering: Lowering,
  group: Group | Layer,
  member: Member,
  inherited: Attributes,
): Lowered[] {
  const { selector } = member
  const descriptor: Descriptor =
    group.kind === 'layer'
      ? { reach: { kind: 'pub', span: selector.span } }
      : { ...group.descriptor, ...member.descriptor }
  const variants = applyAttributes(inherited, member.attributes, lowering.evaluateCfg, lowering.report)
  const names = lowering.count > MOST_MODULES ? [] : namesOf(selector, lowering.report)
  if (!admit(lowering, names.length, selector.span)) return []
  return names.flatMap((name) =>
    variants.flatMap((attributes) => {
      const { span } = name
      const declaration: ModuleDeclaration = {
        kind: 'module',
        name,
        alias: selector.kind === 'name' ? selector.alias : undefined,
        visibility: visibilityOf(descriptor.reach, span, 'pub'),
        flat: descriptor.flat && visibilityOf(descriptor.flat.reach, span, 'self'),
        default: descriptor.default && visibilityOf(descriptor.default.reach, span, 'self'),
        body: member.body && [],
        attributes,
        span,
      }
      const fault = faultOfModule(declaration, selector, descriptor)
      if (!isSound(lowering, group.kind === 'layer' ? (fault ?? faultOfLayer(declaration)) : fault)) return []
      const { isEnabled, predicate, eager } = attributes
      const body =
        member.body && gatherTiers(lowerAll(lowering, member.body, { isEnabled, predicate, eager }))
      const climbs = group.kind === 'layer' ? climbsOf({ subject: name, path: [], attributes, span }) : []
      return [{ ...declaration, body }, ...tieredPartsOf(declaration, descriptor), ...climbs]
    }),
  )
}

function namesOf(selector: Selector, report: Report): Name[] {
  if (selector.kind === 'name') return [selector.name]
  const texts = selector.kind === 'range' ? namesInRange(selector, report) : ['*']
  return texts.map((text) => bareName(text, selector.span))
}

const visibilityOf = (reach: Reach | undefined, span: Span, forTier: 'pub' | 'self'): Visibility =>
  reach?.kind === 'tier' ? { kind: forTier, span } : (reach ?? { kind: 'self', span })

function lowerUse(lowering: Lowering, { reach, tree }: Use, attributes: Attributes): Lowered[] {
  const leaves = leavesOf(tree)
  if (!admit(lowering, leaves.length, tree.span)) return []
  return leaves.flatMap((leaf): Lowered[] => {
    const last = leaf.path.at(-1)
    const span = leaf.kind === 'name' && last ? last.span : leaf.span
    const details =
      leaf.kind === 'name' ? { alias: leaf.alias, isType: leaf.isType, isGlob: false } : { isGlob: true }
    const use: UseDeclaration = {
      ...details,
      kind: 'use',
      path: leaf.path,
      visibility: visibilityOf(reach, span, 'pub'),
      attributes,
      span,
    }
    const fault = faultOfUse(use) ?? (reach?.kind === 'tier' ? faultInTier(use) : undefined)
    if (!isSound(lowering, fault)) return []
    return reach?.kind === 'tier' ? [inScope(use), inTier(reach.name, use)] : [use]
  })
}

function lowerLayerUse(
  lowering: Lowering,
  { path, span: whole }: LayerUse,
  attributes: Attributes,
): Lowered[] {
  const span = path.at(-1)?.span ?? whole
  const use: UseDeclaration = {
    kind: 'use',
    path: [...path, bareName('self', span)],
    isGlob: false,
    visibility: { kind: 'pub', span },
    attributes,
    span,
  }
  return admit(lowering, 1, span) && isSound(lowering, faultOfUse(use))
    ? [use, ...climbsOf({ path, attributes, span })]
    : []
}

function admit(lowering: Lowering, count: number, span: Span): boolean {
  if (lowering.count > MOST_MODULES) return false
  lowering.count += count
  return (
    lowering.count <= MOST_MODULES ||
    isSound(lowering, error('limit', TOO_MANY_MODULES, span, { help: 'spread them over several files' }))
  )
}

function isSound({ report }: Lowering, fault: Diagnostic | undefined): boolean {
  if (fault) report(fault)
  return !fault
}
