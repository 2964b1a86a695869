import type { Span } from '../../diagnostics/source'
import { type Crate, lineageOf, type ModuleNode, openCrate } from '../../modules'
import { isScript, isTypesOnly, isWithin, listWorkspaceFolders } from '../../project'
import { reachable } from '../../support/collections'
import { listImportedFiles } from '../graph/dependencies'
import { programEntriesOf } from '../graph/entry-points'

/** A barrel that would declare a file. */
export interface Claim {
  readonly barrel: string
  readonly file: string
  /** `pub mod` hides nothing. */
  readonly isPublic: boolean
}

/** Why a module is not declared. */
export interface Obstacle {
  readonly file: string
  /** The import that stands in the way. Without one, package.json publishes the path. */
  readonly span?: Span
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
    const module = crate.files.has(claim.file) ? crate.nodeAt(claim.file) : undefined
    const isFree =
      module?.kind === 'file' &&
      !module.declared &&
      !owners.has(claim.file) &&
      isScript(claim.file) &&
      !isTypesOnly(claim.file)
    if (isFree && crate.nodeAt(claim.barrel).kind !== 'variant' && !lineage(claim.barrel).includes(module))
      owners.set(claim.file, claim)
  }

  const obstacles: Obstacle[] = []
  const demands = [
    ...programEntriesOf(crate).map((file) => ({ file, importer: undefined, span: undefined })),
    ...[...importers].flatMap((importer) =>
      listImportedFiles(context, importer).flatMap(({ file, span }) =>
        file && crate.files.has(file) ? { file, importer, span } : [],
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
