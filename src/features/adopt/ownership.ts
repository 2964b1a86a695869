import type { Span } from '../../diagnostics/source'
import { type Crate, lineageOf, type ModuleNode, openCrate } from '../../modules'
import {
  type Context,
  isRelative,
  isScript,
  isTypesOnly,
  isWithin,
  listWorkspaceFolders,
  moduleAt,
  specifierWriterFor,
  withBuild,
} from '../../project'
import { groupBy, reachable } from '../../support/collections'
import { listImportedFiles } from '../graph/dependencies'
import { programEntriesOf } from '../graph/entry-points'
import { findMaybeReached } from '../graph/unresolved'
import type { Reexport, Survey } from './reexports'
import { takesWholeModule } from './spell'

/** A barrel that would declare a file. */
export interface Claim {
  readonly barrel: string
  readonly file: string
  readonly reexport: Reexport
  /** `pub mod` hides nothing. */
  readonly isPublic: boolean
}

/** Why a module is not declared. */
export interface Obstacle {
  readonly file: string
  /** The import that stands in the way, or might if it could be resolved. Without one, the path is an entry point. */
  readonly span?: Span
}

/** A `mod` loads its module, so only a re-export that does so too may become one. */
export const loads = ({ parts }: Reexport): boolean =>
  parts.length === 0 || parts.some(({ isTypeOnly }) => !isTypeOnly)

/** The first re-export that loads a file speaks for it. */
export function claimsOf(context: Context, { source }: Survey, reexports: readonly Reexport[]): Claim[] {
  const barrel = source.file
  const specifierOf = specifierWriterFor(withBuild(context, { caller: { name: '@babel/cli' } }), barrel)
  return [...groupBy(reexports.filter(loads), ({ file }) => file)].flatMap(([file, [reexport]]) => {
    if (!file || !reexport || !isRelative(reexport.specifier)) return []
    // Where an extension is written, the host may well need it.
    if (isScript(reexport.specifier) && !isScript(specifierOf(moduleAt(file)).text)) return []
    return { barrel, file, reexport, isPublic: reexport.parts.find(takesWholeModule)?.name === '*' }
  })
}

/** Grants each claim that hides nothing which is published, or imported today from anywhere in the workspace. */
export function settleClaims(
  crate: Crate,
  claims: readonly Claim[],
): { owners: Map<string, Claim>; obstacles: Obstacle[] } {
  const { context, folder } = crate.project
  const importers = new Set(
    listWorkspaceFolders(context.disk, folder).flatMap((each) => [...openCrate(context, each).files]),
  )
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
    !isPublic &&
    fileAbove(file) === fileAbove(barrel) &&
    isWithin(context.disk, context.disk.path.dirname(barrel), file)
  for (const claim of [...claims.filter(isParent), ...claims.filter(isSibling)]) {
    const { barrel, file } = claim
    if (!crate.files.has(file) || owners.has(file) || !isScript(file) || isTypesOnly(file)) continue
    const module = crate.nodeAt(file)
    const isFree = module.kind === 'file' && !module.declared
    if (isFree && crate.nodeAt(barrel).kind !== 'variant' && !lineage(barrel).includes(module))
      owners.set(file, claim)
  }

  const obstacles: Obstacle[] = []
  const demands = [
    ...programEntriesOf(crate).map((file) => ({ file, importer: undefined, span: undefined })),
    ...[...findMaybeReached(crate, importers)].map(([file, span]) => ({
      file,
      importer: span.source.file,
      span,
    })),
    ...[...importers].flatMap((importer) =>
      listImportedFiles(context, importer).flatMap(({ file, span }) =>
        crate.files.has(file) ? { file, importer, span } : [],
      ),
    ),
  ]
  // Giving up one claim moves a file out of a barrel, whose own imports may then be in the way of others.
  for (let size = Infinity; owners.size < size;) {
    size = owners.size
    const refused = demands.flatMap(({ file, importer, span }) => {
      const limits = lineage(file)
        .flatMap((each) => (each.file ? (owners.get(each.file) ?? []) : []))
        .filter(({ isPublic }) => !isPublic)
      const inside = limits.length > 0 && importer && crate.files.has(importer) ? lineage(importer) : []
      return limits
        .filter(({ barrel }) => !inside.includes(crate.nodeAt(barrel)))
        .map((claim) => ({ file: claim.file, span }))
    })
    for (const obstacle of refused) {
      owners.delete(obstacle.file)
      obstacles.push(obstacle)
    }
  }
  return { owners, obstacles }
}
