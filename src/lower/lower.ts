import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import type { Span } from '../diagnostics/source'
import { MOST_MODULES, TOO_MANY_MODULES } from '../syntax/limits'
import { leavesOf, type UseLeaf } from '../syntax/parse-use-tree'
import type {
  Descriptor,
  Group,
  Item,
  Layer,
  LayerUse,
  Member,
  Name,
  Reach,
  Sealed,
  Selector,
  Use,
  Visibility,
} from '../syntax/tree'
import { applyAttributes, type Attributes, NO_ATTRIBUTES } from './attributes'
import type { CfgEvaluator } from './configuration'
import type { Declaration, ModuleDeclaration, TierDeclaration, UseDeclaration } from './declaration'
import { namesInRange } from './ranges'
import { bareName, climbsOf, gatherTiers, inScope, inTier, tieredPartsOf } from './tiers'
import { faultInTier, faultOfLayer, faultOfModule, faultOfPick, faultOfUse } from './validate'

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

export const sealsIn = (items: readonly Item[]): Sealed[] => items.filter((item) => item.kind === 'sealed')

function lowerAll(lowering: Lowering, items: readonly Item[], inherited: Attributes): Lowered[] {
  return items.flatMap((item) => {
    if (item.kind === 'debug' || item.kind === 'sealed') return []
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
  const { selector, pick } = member
  const descriptor: Descriptor =
    group.kind === 'layer'
      ? { reach: { kind: 'pub', span: selector.span } }
      : { ...group.descriptor, ...member.descriptor }
  const variants = applyAttributes(inherited, member.attributes, lowering.evaluateCfg, lowering.report)
  const names = lowering.count > MOST_MODULES ? [] : namesOf(selector, lowering.report)
  const leaves = pick ? leavesOf(pick) : []
  if (!admit(lowering, Math.max(names.length, leaves.length), selector.span)) return []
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
        seals: member.body && sealsIn(member.body),
        attributes,
        span,
      }
      const fault =
        faultOfPick(declaration, member, group) ?? faultOfModule(declaration, selector, descriptor)
      if (!isSound(lowering, group.kind === 'layer' ? (fault ?? faultOfLayer(declaration)) : fault)) return []
      if (pick) return lowerPick(lowering, declaration, descriptor, leaves)
      const { isEnabled, predicate, eager } = attributes
      const body =
        member.body && gatherTiers(lowerAll(lowering, member.body, { isEnabled, predicate, eager }))
      const climbs = group.kind === 'layer' ? climbsOf({ subject: name, path: [], attributes, span }) : []
      return [{ ...declaration, body }, ...tieredPartsOf(declaration, descriptor), ...climbs]
    }),
  )
}

/** `flat(pub) mod a::x` is `mod a` and `pub use a::x`. */
function lowerPick(
  lowering: Lowering,
  module: ModuleDeclaration,
  { flat, ...descriptor }: Descriptor,
  leaves: readonly UseLeaf[],
): Lowered[] {
  const { name: subject, alias, attributes } = module
  const isNamed = alias ?? descriptor.reach ?? descriptor.default
  const hasOnlyTypes = leaves.length > 0 && leaves.every((leaf) => leaf.kind === 'name' && leaf.isType)
  const pickedFor = isNamed ? undefined : hasOnlyTypes ? 'types' : 'values'
  const uses = leaves.flatMap((leaf) => {
    const use = useOf(leaf, flat?.reach, attributes)
    // A pick stays in its module, so quotes make no specifier, and only a last `self` is a keyword.
    const path = use.path
      .filter(({ text, quoted }, index) => quoted || text !== 'self' || index < use.path.length - 1)
      .map(({ text, span }) => bareName(text, span))
    return placeUse(lowering, { ...use, path, subject, isPick: true }, flat?.reach)
  })
  return [{ ...module, flat: undefined, pickedFor }, ...tieredPartsOf(module, descriptor), ...uses]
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
  return leaves.flatMap((leaf) => {
    const use = useOf(leaf, reach, attributes)
    return isSound(lowering, faultOfUse(use)) ? placeUse(lowering, use, reach) : []
  })
}

function useOf(leaf: UseLeaf, reach: Reach | undefined, attributes: Attributes): UseDeclaration {
  const { path } = leaf
  const { span } = (leaf.kind === 'name' && path.at(-1)) || leaf
  const details =
    leaf.kind === 'name' ? { alias: leaf.alias, isType: leaf.isType, isGlob: false } : { isGlob: true }
  return { ...details, kind: 'use', path, visibility: visibilityOf(reach, span, 'pub'), attributes, span }
}

function placeUse(lowering: Lowering, use: UseDeclaration, reach: Reach | undefined): Lowered[] {
  if (reach?.kind !== 'tier') return [use]
  return isSound(lowering, faultInTier(use)) ? [inScope(use), inTier(reach.name, use)] : []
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
