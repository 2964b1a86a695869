import { readImporter, readOutline, readProgram } from '../../../outline'
import { importedBy, isComponent, isInstalledPath, isRelative, isScript } from '../../../project'
import { getOrCreate, stronglyConnectedGroups } from '../../../support/collections'
import { dropsUnusedImports, keptImportsOf } from '../../graph/cycles'
import { listLoads, type Load, readOwnCode } from './links'
import { mayReadAsItLoads } from './load-time'
import { memberReadsIn, type NamePath, pathsOf } from './member-reads'
import { endOf, type Route, type Router, type Stop } from './router'

// Going past a barrel changes the order of loading, and an import cycle can depend on that order:
//
//     the barrel lists base.js, then sub.js; base.js imports sub.js for later use, and sub.js extends its class
//     entered at sub.js all is well, and entered at base.js the class is not there yet
//
// So this works out what would load if every import took its routes, and refuses those that reach such a cycle. All that an
// accepted import reaches is then accepted too, so the graph is the real one wherever it is used.

/** What makes the id of a barrel's own code. */
export const OWN_CODE_QUERY = '?moddef-own'

export interface RoutingHost {
  /** The real path of the file that the host loads for a specifier. */
  resolve(specifier: string, importer: string): Promise<string | undefined>
  /** Answers once the host has agreed with all that the router resolved on the way. */
  ask<Answer>(question: (router: Router) => Answer): Promise<Answer>
}

/** A file, with `OWN_CODE_QUERY` after it for a barrel's own code. */
type Node = string

interface Edge {
  readonly to: Node
  readonly load: Load
  /** The importer's variables that come from there. */
  readonly locals: readonly string[]
}

const nodeOf = ({ file, isOwnCode }: Stop): Node | undefined =>
  file && file + (isOwnCode ? OWN_CODE_QUERY : '')
export const fileOf = (node: Node): string =>
  node.endsWith(OWN_CODE_QUERY) ? node.slice(0, -OWN_CODE_QUERY.length) : node

export class LoadGraph {
  private readonly edges = new Map<Node, Promise<Edge[]>>()
  /** Whether each node loads alike in any order. */
  private readonly verdicts = new Map<Node, boolean>()

  constructor(private readonly host: RoutingHost) {}

  /** Where an import starts, if it is of a barrel that can be gone past. */
  async findBarrel(importer: string, specifier: string): Promise<Stop | undefined> {
    const file = await this.host.resolve(specifier, importer)
    const isBarrel = file !== undefined && (await this.host.ask((router) => router.isBarrel(file)))
    return isBarrel ? { module: importedBy(importer, specifier), file, path: [] } : undefined
  }

  /** The routes that an import may take. There are none where the barrel must load whole. */
  async findRoutes(barrel: Stop, paths: readonly NamePath[]): Promise<Route[] | undefined> {
    const routes = await this.findImportableRoutes(barrel, paths)
    const ends = routes?.flatMap((route) => nodeOf(endOf(route)) ?? [])
    return ends && (await this.loadInAnyOrder(ends)) ? routes : undefined
  }

  /** Whether a barrel's own code is served as a module apart. */
  async isSplit(file: string): Promise<boolean> {
    const canBe = await this.host.ask((router) => router.isBarrel(file) && router.relayAt(file)?.isSplit)
    return Boolean(canBe) && this.loadInAnyOrder([file + OWN_CODE_QUERY])
  }

  /** The routes of all that a file, as it is written, takes by one specifier. There are none where it needs the module itself. */
  async findWrittenRoutes(node: Node, specifier: string): Promise<Route[] | undefined> {
    const barrel = await this.findBarrel(fileOf(node), specifier)
    if (!barrel) return undefined
    const paths = await this.host.ask((router) => {
      const loads = listLoadsOf(router, node).filter(({ module }) => module.specifier === specifier)
      return loads.length > 0 ? loads.flatMap((load) => listWrittenPaths(router, barrel, load)) : undefined
    })
    return paths && this.findRoutes(barrel, paths)
  }

  listSpecifiers(node: Node): Promise<string[]> {
    return this.host.ask((router) => listLoadsOf(router, node).map(({ module }) => module.specifier))
  }

  /** A package is imported by its name, which must mean the same to the importer. */
  private async findImportableRoutes(barrel: Stop, paths: readonly NamePath[]): Promise<Route[] | undefined> {
    const routes = await this.host.ask((router) => router.findRoutes(barrel, paths))
    for (const { file, module } of routes?.map(endOf) ?? []) {
      if (file || isRelative(module.specifier)) continue
      const importers = [module.importer, barrel.module.importer]
      const [meant, got] = await Promise.all(
        importers.map((each) => this.host.resolve(module.specifier, each)),
      )
      if (meant !== got) return undefined
    }
    return routes
  }

  private async loadInAnyOrder(starts: readonly Node[]): Promise<boolean> {
    const unjudged = new Map<Node, Edge[]>()
    const visit = async (node: Node): Promise<void> => {
      if (this.verdicts.has(node) || unjudged.has(node)) return
      unjudged.set(node, [])
      const edges = await getOrCreate(this.edges, node, () => this.readEdges(node))
      unjudged.set(node, edges)
      await Promise.all(edges.map(({ to }) => visit(to)))
    }
    await Promise.all(starts.map(visit))
    const verdicts = await this.host.ask((router) => judge(router, unjudged, this.verdicts))
    for (const [node, verdict] of verdicts) this.verdicts.set(node, verdict)
    return starts.every((node) => this.verdicts.get(node))
  }

  private async readEdges(node: Node): Promise<Edge[]> {
    const file = fileOf(node)
    const loads = await this.host.ask((router) => listLoadsOf(router, node))
    const edges = await Promise.all(loads.map((load) => this.edgesOfLoad(node, load)))
    const isSplit = await this.host.ask((router) => router.isBarrel(file) && router.relayAt(file)?.isSplit)
    const toOwnCode = { to: file + OWN_CODE_QUERY, load: { module: importedBy(file, file) }, locals: [] }
    return [...edges.flat(), ...(isSplit && node === file ? [toOwnCode] : [])]
  }

  private async edgesOfLoad(node: Node, load: Load): Promise<Edge[]> {
    const file = fileOf(node)
    const localsFor = (taken?: string): string[] =>
      (load.isReexport ? [] : (load.names ?? [])).flatMap(({ name, alias }) =>
        taken === undefined || name === taken || name === '*' ? alias : [],
      )
    const barrel = await this.findBarrel(file, load.module.specifier)
    const paths = barrel && (await this.host.ask((router) => listWrittenPaths(router, barrel, load)))
    const routes = paths && (await this.findImportableRoutes(barrel, paths))
    if (!routes) {
      const to = await this.host.resolve(load.module.specifier, file)
      const isErased = to && (await this.host.ask((router) => takesOnlyTypes(router, load, to)))
      return to && !isErased ? [{ to, load, locals: localsFor() }] : []
    }
    return routes.flatMap((route) => {
      const [to, [name]] = [nodeOf(endOf(route)), route[0].path]
      return to ? { to, load, locals: name === undefined ? [] : localsFor(name) } : []
    })
  }
}

function listLoadsOf(router: Router, node: Node): readonly Load[] {
  const { context } = router
  const file = fileOf(node)
  if (isInstalledPath(context.disk, file) || !(isScript(file) || isComponent(file))) return []
  const written = listLoads(readImporter(context, file).imports)
  if (isComponent(file) || !router.expansionOf(file)) return written
  const { loads, effects } = router.linksOf(file)
  const all = [...loads.filter((load) => !load.written), ...written]
  const usedNames = node === file ? undefined : router.relayAt(file)?.ownCode?.usedNames
  if (!usedNames) return all
  const used = all.flatMap((load) => {
    const names = load.isReexport ? [] : load.names?.filter(({ alias }) => usedNames.has(alias))
    return names?.length === 0 ? [] : { ...load, names }
  })
  return [...effects.map((module) => ({ module })), ...used]
}

/** Outlines show most of the imports that TypeScript erases. */
const takesOnlyTypes = (router: Router, { module, names, isReexport }: Load, from: string): boolean =>
  !isReexport &&
  dropsUnusedImports(router.context, module.importer) &&
  !isInstalledPath(router.context.disk, from) &&
  names?.every(({ name }) => readOutline(router.context, from).exports.get(name)?.isTypeOnly) === true

/** As the file is written, so with its types still in. A component's markup may use a namespace in any way. */
function listWrittenPaths(router: Router, barrel: Stop, load: Load): NamePath[] {
  const { importer } = load.module
  const isGenerated = !load.written && router.relayAt(importer)?.ownCode?.isPartlyGenerated !== false
  const readsOf = memberReadsIn(() =>
    isComponent(importer) || isGenerated ? undefined : readProgram(router.context, importer),
  )
  const names = load.names?.filter(({ name }) => !router.isType(barrel.file ?? '', name))
  return router.listPaths(barrel, { ...load, names }, (local) => readsOf(local).flatMap(pathsOf))
}

function judge(
  router: Router,
  edges: ReadonlyMap<Node, readonly Edge[]>,
  known: ReadonlyMap<Node, boolean>,
): Map<Node, boolean> {
  const groupsOf = (graph: ReadonlyMap<Node, readonly Edge[]>): Node[][] =>
    stronglyConnectedGroups(
      new Map([...graph].map(([node, own]) => [node, own.flatMap(({ to }) => (graph.has(to) ? to : []))])),
    )
  // Finding the imports that TypeScript erases takes a whole tree, so it is left to the files that seem to be in a cycle.
  const kept = new Map(edges)
  const exportsOnlyTypes = (file: string): boolean =>
    [...readOutline(router.context, file).exports.values()].every(({ isTypeOnly }) => isTypeOnly)
  // Files of types close most such cycles, so they come first.
  for (const isDue of [exportsOnlyTypes, (file: string) => !exportsOnlyTypes(file)])
    for (const node of groupsOf(kept).flatMap((group) => (group.length > 1 ? group : []))) {
      if (!isDue(fileOf(node))) continue
      const isKept = keptImportsOf(router.context, fileOf(node))
      kept.set(node, edges.get(node)?.filter(({ load }) => !load.written || isKept(load.written)) ?? [])
    }
  const verdicts = new Map<Node, boolean>()
  for (const group of groupsOf(kept)) {
    const members = new Set(group)
    const isSafe = (node: Node): boolean => {
      const own = kept.get(node) ?? []
      const inCycle = own.filter(({ to }) => members.has(to))
      return (
        own.every(({ to }) => members.has(to) || (verdicts.get(to) ?? known.get(to))) &&
        (inCycle.length === 0 || !needsOrder(router, node, inCycle))
      )
    }
    const verdict = group.every(isSafe)
    for (const node of group) verdicts.set(node, verdict)
  }
  return verdicts
}

/** Whether a module minds that those at the end of these edges have not run yet. */
function needsOrder(router: Router, node: Node, edges: readonly Edge[]): boolean {
  const { context } = router
  const file = fileOf(node)
  // Vite's module runner copies the names of a star at once, and a module that is still loading lacks some.
  if (edges.some(({ load }) => load.isReexport && !load.names)) return true
  const locals = edges.flatMap((edge) => edge.locals)
  if (locals.length === 0) return false
  const program = readProgram(context, file)
  const expansion = isScript(file) ? router.expansionOf(file) : undefined
  if (!program || (expansion && readOwnCode(context, file, expansion)?.isPartlyGenerated)) return true
  return mayReadAsItLoads(program, locals)
}
