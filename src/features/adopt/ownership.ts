import { type Crate, lineageOf, type ModuleNode } from '../../modules'
import {
  type Context,
  isRelative,
  isScript,
  isTypeScript,
  isTypesOnly,
  isWithin,
  moduleAt,
  specifierWriterFor,
  withBuild,
} from '../../project'
import { groupBy, reachable } from '../../support/collections'
import type { Reexport, Survey } from './reexports'

/** A barrel that would declare a file. */
export interface Claim {
  readonly barrel: string
  readonly file: string
  /** `pub mod` hides nothing. */
  readonly isPublic: boolean
}

/** The module tree as it will be. */
export interface Ownership {
  /** By the declared file. */
  readonly owners: ReadonlyMap<string, Claim>
  /** A file's node, then each one above it. */
  lineage(file: string): ModuleNode[]
}

/** Whether a re-export loads its module. */
export const loads = ({ parts }: Reexport): boolean =>
  parts.length === 0 || parts.some(({ isTypeOnly }) => !isTypeOnly)

export const takesNamespace = ({ parts }: Reexport): boolean => parts.some(({ name }) => name === '*')

export function claimsOf(context: Context, { source }: Survey, reexports: readonly Reexport[]): Claim[] {
  const barrel = source.file
  const specifierOf = specifierWriterFor(withBuild(context, { caller: { name: '@babel/cli' } }), barrel)
  return [...groupBy(reexports, ({ file }) => file)].flatMap(([file, group]) => {
    // Where `.js` is written, the host may well need it. Only a compiler reads `.ts`, and finds the file without.
    const keepsMeaning = ({ specifier }: Reexport): boolean =>
      isRelative(specifier) &&
      !/[?!]/.test(specifier) &&
      (!isScript(specifier) || isTypeScript(specifier) || isScript(specifierOf(moduleAt(file ?? '')).text))
    return file && group.every(keepsMeaning) ? { barrel, file, isPublic: group.some(takesNamespace) } : []
  })
}

/** Gives each file to the barrel above it, or else to one beside it. */
export function settleClaims(crate: Crate, claims: readonly Claim[]): Ownership {
  const { disk } = crate.project.context
  const owners = new Map<string, Claim>()
  const parentOf = (module: ModuleNode): ModuleNode | undefined => {
    const claim = module.file === undefined ? undefined : owners.get(module.file)
    return claim ? crate.nodeAt(claim.barrel) : module.parent
  }
  const lineage = (file: string): ModuleNode[] => [
    ...reachable([crate.nodeAt(file)], (each) => [parentOf(each)]),
  ]

  const fileAbove = (file: string): string | undefined =>
    lineageOf(crate.nodeAt(file))
      .slice(1)
      .find((each) => each.file)?.file
  const isParent = ({ barrel, file }: Claim): boolean => fileAbove(file) === barrel
  // A file beside its modules may hold them too, if no index between them has the better claim.
  const isSibling = ({ barrel, file, isPublic }: Claim): boolean =>
    !isPublic && fileAbove(file) === fileAbove(barrel) && isWithin(disk, disk.path.dirname(barrel), file)
  // Of several such files, the one that lists the most is the barrel.
  const bySize = [...groupBy(claims.filter(isSibling), ({ barrel }) => barrel).values()].sort(
    (left, right) => right.length - left.length,
  )
  for (const claim of [...claims.filter(isParent), ...bySize.flat()]) {
    const { barrel, file } = claim
    if (!crate.files.has(file) || owners.has(file) || !isScript(file) || isTypesOnly(file)) continue
    const module = crate.nodeAt(file)
    const isFree = module.kind === 'file' && !module.declared
    if (isFree && crate.nodeAt(barrel).kind !== 'variant' && !lineage(barrel).includes(module))
      owners.set(file, claim)
  }
  return { owners, lineage }
}
