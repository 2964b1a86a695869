import type { Span } from '../diagnostics/source'
import { type Descriptor, type Name, type Reach, type TierName, TIERS } from '../syntax/tree'
import { NO_ATTRIBUTES } from './attributes'
import type { Declaration, ModuleDeclaration, TierDeclaration, UseDeclaration } from './declaration'

/** Which tier of a layer joins which tier of the module above it. */
const CLIMBS: readonly [from: TierName, to: TierName][] = [
  ['orphan', 'own'],
  ['exposed', 'exposed'],
  ['prelude', 'prelude'],
]

/** A name that the lowering writes itself. */
export const bareName = (text: string, span: Span): Name => ({ text, quoted: false, span })

type Path = Omit<UseDeclaration, 'kind' | 'visibility'>

/** What joins a tier is also a private `use` of the file, and so clashes, hides and is switched off as one. */
export const inScope = (use: Path): UseDeclaration => ({
  ...use,
  kind: 'use',
  visibility: { kind: 'self', span: use.span },
})

export function inTier(tier: TierName, use: Path): TierDeclaration {
  const { span } = use
  return {
    kind: 'tier',
    tier,
    use: { ...use, kind: 'use', visibility: { kind: 'pub', span }, startsAbove: true },
    span,
  }
}

/** Puts each part of a declared module in the tier that it names: its namespace, its members, its default export. */
export function tieredPartsOf(module: ModuleDeclaration, descriptor: Descriptor): TierDeclaration[] {
  const { name: subject, attributes, span } = module
  const place = (reach: Reach | undefined, path: Name[], isGlob: boolean): TierDeclaration[] =>
    reach?.kind === 'tier' ? [inTier(reach.name, { subject, path, isGlob, attributes, span })] : []
  return [
    ...place(descriptor.reach, [], false),
    ...place(descriptor.flat?.reach, [], true),
    ...place(descriptor.default?.reach, [bareName('default', span)], false),
  ]
}

export function climbsOf(
  layer: Pick<UseDeclaration, 'subject' | 'path' | 'attributes' | 'span'>,
): (UseDeclaration | TierDeclaration)[] {
  const globOf = (tier: TierName): Path => ({
    ...layer,
    path: [...layer.path, bareName(tier, layer.span)],
    isGlob: true,
    isLayer: true,
  })
  return [inScope(globOf('orphan')), ...CLIMBS.map(([from, to]) => inTier(to, globOf(from)))]
}

/** Where a tier is used, adds four inline modules, each with a glob of the next, and exports all of the first. */
export function gatherTiers(lowered: readonly (Declaration | TierDeclaration)[]): Declaration[] {
  const plain = lowered.filter((each) => each.kind !== 'tier')
  const tiered = lowered.filter((each) => each.kind === 'tier')
  const span = tiered.at(-1)?.span
  if (!span) return plain
  const common = { visibility: { kind: 'pub', span }, attributes: NO_ATTRIBUTES, span } as const
  const globOf = (tier: TierName, startsAbove: boolean): UseDeclaration => ({
    ...common,
    kind: 'use',
    path: [bareName(tier, span)],
    isGlob: true,
    startsAbove,
  })
  const modules = TIERS.map((tier, index): ModuleDeclaration => {
    const inner = TIERS.slice(index + 1, index + 2).map((next) => globOf(next, true))
    const body = [...tiered.filter((each) => each.tier === tier).map(({ use }) => use), ...inner]
    return { ...common, kind: 'module', name: bareName(tier, span), body, isTier: true }
  })
  return [...plain, ...modules, globOf('own', false)]
}
