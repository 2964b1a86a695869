import type { Span } from '../../diagnostics/source'
import { isScript, isTypesOnly } from '../../project/file-names'
import { dependenciesOf } from '../graph/dependencies'
import { programEntriesOf } from '../graph/entry-points'
import { isWithin } from '../../project/project'
import { type CrateModule, lineageOf } from '../../modules/tree'
import type { Crate } from '../../modules/crate'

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

/** Grants each claim that hides nothing which is imported or published today. `importers` may be other packages' too. */
export function settleClaims(
  crate: Crate,
  claims: readonly Claim[],
  importers: Iterable<string>,
): { owners: Map<string, Claim>; obstacles: Obstacle[] } {
  const { context } = crate.project
  const owners = new Map<string, Claim>()
  const parentOf = (module: CrateModule): CrateModule | undefined => {
    const claim = module.file === undefined ? undefined : owners.get(module.file)
    return claim ? crate.moduleOf(claim.barrel) : module.parent
  }
  function lineage(file: string): CrateModule[] {
    const modules: CrateModule[] = []
    for (let module: CrateModule | undefined = crate.moduleOf(file); module; module = parentOf(module))
      modules.push(module)
    return modules
  }

  const fileAbove = (file: string): string | undefined =>
    lineageOf(crate.moduleOf(file))
      .slice(1)
      .find((each) => each.file)?.file
  const isParent = ({ barrel, file }: Claim): boolean => fileAbove(file) === barrel
  // A file beside its modules may hold them too, if no index between them has the better claim.
  const isSibling = ({ barrel, file, isPublic }: Claim): boolean =>
    !isPublic &&
    fileAbove(file) === fileAbove(barrel) &&
    isWithin(context, context.disk.path.dirname(barrel), file)
  for (const claim of [...claims.filter(isParent), ...claims.filter(isSibling)]) {
    const module = crate.files.has(claim.file) ? crate.moduleOf(claim.file) : undefined
    const isFree =
      module?.kind === 'file' &&
      !module.declared &&
      !owners.has(claim.file) &&
      isScript(claim.file) &&
      !isTypesOnly(claim.file)
    if (isFree && crate.moduleOf(claim.barrel).kind !== 'variant' && !lineage(claim.barrel).includes(module))
      owners.set(claim.file, claim)
  }

  const obstacles: Obstacle[] = []
  const demands = [
    ...programEntriesOf(crate).map((file) => ({ file, importer: undefined, span: undefined })),
    ...[...importers].flatMap((importer) =>
      dependenciesOf(context, importer).flatMap(({ file, span }) =>
        file && crate.files.has(file) ? { file, importer, span } : [],
      ),
    ),
  ]
  // Giving up one claim moves a file out of a barrel, whose own imports may then be in the way of others.
  for (let size = Infinity; owners.size < size;) {
    size = owners.size
    const refused = demands.flatMap(({ file, importer, span }) => {
      const fences = lineage(file)
        .flatMap((each) => (each.file ? (owners.get(each.file) ?? []) : []))
        .filter(({ isPublic }) => !isPublic)
      const inside = fences.length > 0 && importer && crate.files.has(importer) ? lineage(importer) : []
      return fences
        .filter(({ barrel }) => !inside.includes(crate.moduleOf(barrel)))
        .map((claim) => ({ file: claim.file, span }))
    })
    for (const obstacle of refused) {
      owners.delete(obstacle.file)
      obstacles.push(obstacle)
    }
  }
  return { owners, obstacles }
}
