import type { Span } from '../../diagnostics/source'
import { type Crate, denyPath, findCrate, type ModuleNode, openCrate } from '../../modules'
import {
  type Context,
  moduleAt,
  findModuleName,
  foldersToSearch,
  isTestFile,
  isTypesOnly,
  listWorkspaceFolders,
  relativePath,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { compareCodePoints } from '../../support/text'
import { listImportedFiles } from '../graph/dependencies'
import { listEntries } from '../graph/entry-points'
import { findMaybeReached } from '../graph/maybe-reached'
import type { Ownership } from './ownership'

/** A file that must stay within reach. */
export interface Demand {
  readonly file: string
  /** The import that reaches it, or might if it could be resolved. Without one, the path is an entry point. */
  readonly span?: Span
}

export interface Privacy {
  /** The declared files that stay importable by their path, each with a reason. */
  readonly open: ReadonlyMap<string, Demand>
  /** The barrels that seal their folder, each with the names of its exceptions. */
  readonly sealed: ReadonlyMap<string, readonly string[]>
}

const FEW_EXCEPTIONS = 3
const MOST_EXCEPTIONS = 10

/** What is published or an entry point, and what is imported today from anywhere in the workspace. */
export function listDemands(crate: Crate): Demand[] {
  const { project } = crate
  const { context, folder } = project
  const importers = new Set(
    listWorkspaceFolders(context.disk, folder).flatMap((each) => [...openCrate(context, each).files]),
  )
  const entries = listEntries(context, crate).filter(({ file }) => !isTestFile(project, file))
  return [
    ...entries.map(({ file }) => ({ file })),
    ...[...findMaybeReached(crate, importers)].map(([file, span]) => ({ file, span })),
    ...[...importers].flatMap((importer) => listImportedFiles(context, importer)),
  ].filter(({ file }) => crate.files.has(file))
}

/** The barrels that would deny one of today's imports, as `check` will judge it. */
export function findOverreaching(before: Crate, after: Context, demands: readonly Demand[]): Set<string> {
  const denierIn = (crate: Crate, { file, span }: Demand): string | undefined => {
    const home = span && findCrate(crate, span.source.file)
    return (
      home &&
      denyPath({ crate: home, node: home.nodeAt(span.source.file) }, moduleAt(file))?.declaration.span.source
        .file
    )
  }
  const crate = openCrate(after, before.project.folder)
  return new Set(demands.flatMap((each) => (denierIn(before, each) ? [] : (denierIn(crate, each) ?? []))))
}

/** Hides all that no demand reaches from outside a barrel. `mayBeSealed` are the barrels that could seal their folder. */
export function planPrivacy(
  crate: Crate,
  { owners, lineage }: Ownership,
  demands: readonly Demand[],
  mayBeSealed: ReadonlySet<string>,
): Privacy {
  const { project } = crate
  const lineages = new Map<string, ModuleNode[]>()
  const lineageOf = (file: string): ModuleNode[] => getOrCreate(lineages, file, () => lineage(file))
  const isNamed = (node: ModuleNode): boolean =>
    Boolean(node.declared ?? owners.get(node.file ?? '')) || node.kind === 'variant'

  /** For each barrel above a file that could be sealed, the highest module on the way that no declaration names. */
  function* listInternals(file: string): Generator<[barrel: ModuleNode, internal: ModuleNode]> {
    let internal: ModuleNode | undefined
    for (const node of lineageOf(file)) {
      if (internal && mayBeSealed.has(node.file ?? '')) yield [node, internal]
      if (!isNamed(node)) internal = node
    }
  }

  const open = new Map<string, Demand>()
  const needed = new Map<ModuleNode, Map<ModuleNode, Set<string>>>()
  for (const demand of demands) {
    const importer = demand.span?.source.file
    const inside = importer && crate.files.has(importer) ? lineageOf(importer) : []
    for (const { file = '' } of lineageOf(demand.file)) {
      const claim = owners.get(file)
      if (claim && !claim.isPublic && !inside.includes(crate.nodeAt(claim.barrel)))
        getOrCreate(open, file, () => demand)
    }
    for (const [barrel, internal] of listInternals(demand.file))
      if (!inside.includes(barrel))
        getOrCreate(
          getOrCreate(needed, barrel, () => new Map()),
          internal,
          () => new Set(),
        ).add(demand.file)
  }

  /** Of a folder with no index, one file can be named alone. */
  const exceptionFor = (internal: ModuleNode, files: ReadonlySet<string> = new Set()): string | undefined =>
    internal.kind === 'folder' && files.size === 1
      ? [...files][0]
      : files.size > 0
        ? internal.location
        : undefined
  const hiddenCounts = new Map<ModuleNode, number>()
  for (const file of [...crate.files].filter((each) => !isTestFile(project, each) && !isTypesOnly(each)))
    for (const [barrel, internal] of listInternals(file)) {
      const exception = exceptionFor(internal, needed.get(barrel)?.get(internal))
      if (exception !== file && exception !== internal.location)
        hiddenCounts.set(barrel, (hiddenCounts.get(barrel) ?? 0) + 1)
    }

  const sealed = new Map<string, string[]>()
  for (const [barrel, hiddenCount] of hiddenCounts) {
    const folders = foldersToSearch(project.context.disk, barrel.location)
    const names = [...(needed.get(barrel) ?? [])].map(([internal, files]) => {
      const path = exceptionFor(internal, files) ?? ''
      return (
        findModuleName(project.context, folders, path) ??
        relativePath(project.context.disk, folders[0]?.path ?? '', path)
      )
    })
    if (names.length <= Math.max(FEW_EXCEPTIONS, Math.min(hiddenCount / 2, MOST_EXCEPTIONS)))
      sealed.set(barrel.location, names.sort(compareCodePoints))
  }
  return { open, sealed }
}
