import { isError } from '../../../diagnostics/diagnostic'
import type { Expansion } from '../../../emit/expansion'
import { findExport, findFile, identifyFile, isSameDefinition } from '../../../modules'
import { mentionsMacro, readOutline, setsExports } from '../../../outline'
import { type Context, isInstalledPath, isScript, type SpecifierRef } from '../../../project'
import { getOrCreate, groupBy } from '../../../support/collections'
import { listValueNames } from '../loads'
import { type Link, type Links, type Load, type OwnCode, readLinks, readOwnCode } from './links'
import type { NamePath } from './member-reads'

// A route lists the modules that pass a name on, each with where it has the value:
//
//     lib/index.js has `pub mod shapes`, and shapes/index.js has `flat(pub) mod circle`
//     `shapes.area` is  lib/index.js [shapes, area] → shapes/index.js [area] → shapes/circle.js [area]
//
// Only the last need be loaded. A route with empty paths leads to a module that is loaded for its effects.

export interface Stop {
  readonly module: SpecifierRef
  readonly file?: string
  readonly path: NamePath
  /** The barrel's own code, apart from its re-exports. */
  readonly isOwnCode?: boolean
}

export type Route = readonly [Stop, ...Stop[]]

export const endOf = (route: Route): Stop => route.at(-1) ?? route[0]

/** What the host knows. */
export interface RoutingRules {
  expand(context: Context, file: string): Expansion | undefined
  isOnDemand(context: Context, barrel: string): boolean
  /** The host serves a bundle for this specifier, so its files would be second copies. */
  isPrebundled(specifier: string): boolean
}

/** A module that may be left out. */
interface Relay extends Links {
  readonly isDeclared: boolean
  readonly ownCode?: OwnCode
  /** Its own code can be served as a module apart. */
  readonly isSplit: boolean
}

/** Finds routes among the files of one context. It takes no notice of import cycles: see load-graph.ts. */
export class Router {
  private readonly relays = new Map<string, Relay | undefined>()
  private readonly starsByName = new Map<Relay, Map<string, { module: SpecifierRef }[]>>()
  private readonly effects = new Map<string, Stop[][]>()

  constructor(
    readonly context: Context,
    private readonly rules: RoutingRules,
  ) {}

  /** Whether a file is a declared barrel that an import can go past. */
  isBarrel(file: string | undefined): file is string {
    return (
      this.isOwnScript(file) && mentionsMacro(this.context.disk, file) && !!this.relayAt(file)?.isDeclared
    )
  }

  expansionOf(file: string): Expansion | undefined {
    return mentionsMacro(this.context.disk, file) ? this.rules.expand(this.context, file) : undefined
  }

  relayAt(file: string | undefined): Relay | undefined {
    return this.isOwnScript(file) ? getOrCreate(this.relays, file, () => this.readRelay(file)) : undefined
  }

  /** The paths that a statement reads from a barrel. `readsOf` is asked only where a name is a barrel's namespace. */
  listPaths(barrel: Stop, { names, isReexport }: Load, readsOf: (local: string) => NamePath[]): NamePath[] {
    const paths = (names ?? [{ name: '*', alias: '' }]).flatMap(({ name, alias }) => {
      const head = name === '*' ? [] : [name]
      const end = name === '*' ? barrel : endOf(this.follow({ ...barrel, path: head }))
      const isNamespace = names && !isReexport && end.path.length === 0 && this.isBarrel(end.file)
      return isNamespace ? readsOf(alias).map((members) => [...head, ...members]) : [head]
    })
    return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()]
  }

  /** Whether a name is gone at run time. */
  isType(file: string, name: string): boolean {
    return findExport(this.context, identifyFile(this.context.disk, file), name)?.isTypeOnly === true
  }

  /** The routes to what must run anyway, then to these paths. There are none if the barrel itself is needed. */
  findRoutes(barrel: Stop, paths: readonly NamePath[]): Route[] | undefined {
    const found = paths.map((path) => this.findRoute(barrel, path))
    if (!found.every((route) => route !== undefined)) return undefined
    const keyOf = (path: NamePath): string => JSON.stringify(path)
    const byPath = new Map(found.map((route) => [keyOf(route[0].path), route]))
    // A namespace that is needed whole serves for its members too.
    const routes = [...byPath.values()].filter(([{ path }]) =>
      path.every((_, length) => !byPath.has(keyOf(path.slice(0, length)))),
    )
    const effects = new Map<unknown, Route>()
    for (const passed of [[barrel], ...routes.map((route) => route.slice(0, -1))])
      for (const [index, { file }] of passed.entries())
        for (const onward of file ? this.listEffectsOf(file, true) : []) {
          const before = passed.slice(1, index + 1).map((stop) => ({ ...stop, path: [] }))
          const route: Route = [{ ...barrel, path: [] }, ...before, ...onward]
          getOrCreate(effects, onward, () => route)
        }
    return [...effects.values(), ...routes]
  }

  private findRoute(barrel: Stop, [name, ...rest]: NamePath): Route | undefined {
    const head = name === undefined ? undefined : this.follow({ ...barrel, path: [name] })
    if (!head || head.length === 1) return undefined
    const end = endOf(head)
    const tail = end.path.length === 0 && this.isBarrel(end.file) && this.findRoute(end, rest)
    if (!tail) return head
    const deeper = (stop: Stop): Stop => ({ ...stop, path: [...stop.path, ...tail[0].path] })
    return [deeper(head[0]), ...head.slice(1, -1).map(deeper), ...tail]
  }

  /** Follows one name for as long as the modules on its way can be left out. */
  private follow(start: Stop): Route {
    const route: [Stop, ...Stop[]] = [start]
    const seen = new Set<string>()
    for (let stop = start; ; route.push(stop)) {
      const { file, path } = stop
      const [name] = path
      if (name === undefined || !this.mayPassOn(file, name)) return route
      if (seen.has(`${name}\0${file}`)) return [start]
      seen.add(`${name}\0${file}`)
      const relay = this.relayAt(file)
      if (relay?.own.has(name)) return relay.isSplit ? [...route, { ...stop, isOwnCode: true }] : route
      const link = relay && (relay.named.get(name) ?? this.findStar(relay, name))
      if (!link) return route
      stop = this.stopAt(link.module, link.name === '*' ? [] : [link.name])
    }
  }

  /** An outline answers for most modules, which spares parsing them whole. */
  private mayPassOn(file: string | undefined, name: string): boolean {
    if (!this.isOwnScript(file)) return false
    const { exports, macro } = readOutline(this.context, file)
    const own = exports.get(name)
    return macro.program !== undefined || own?.target.kind !== 'local' || own.isTypeOnly
  }

  private findStar(relay: Relay, name: string): Link | undefined {
    const { context } = this
    const index = getOrCreate(this.starsByName, relay, () =>
      groupBy(
        relay.stars.flatMap((module) => listValueNames(context, module).map((each) => ({ module, each }))),
        ({ each }) => each,
      ),
    )
    const givers = (name !== 'default' && index.get(name)) || []
    const [first, ...rest] = givers.map(({ module }) => findExport(context, module, name)?.target)
    const agree = first && rest.every((target) => target && isSameDefinition(context, first, target))
    return agree && givers[0] ? { module: givers[0].module, name } : undefined
  }

  /** The ways on from a module to all that it loads for effects, nested barrels included. */
  private listEffectsOf(file: string, withOwnCode = false): Stop[][] {
    const relay = this.relayAt(file)
    const key = `${withOwnCode} ${file}`
    if (!relay || this.effects.has(key)) return this.effects.get(key) ?? []
    // Barrels may re-export one another.
    this.effects.set(key, [])
    const nested = (relay.isDeclared ? relay.loads : []).flatMap(({ module, written }) => {
      const stop = this.stopAt(module, [])
      const isDeclared = this.isOwnScript(stop.file) && !!this.expansionOf(stop.file)
      if (!isDeclared || !stop.file || written?.isTypeOnly) return []
      if (this.relayAt(stop.file)) return this.listEffectsOf(stop.file).map((onward) => [stop, ...onward])
      return this.linksOf(stop.file).effects.length > 0 ? [[stop]] : []
    })
    const module = { kind: 'specifier', specifier: file, importer: file } as const
    const ownCode =
      withOwnCode && relay.ownCode?.hasEffects ? [[{ module, file, path: [], isOwnCode: true }]] : []
    const all = [...relay.effects.map((each) => [this.stopAt(each, [])]), ...nested, ...ownCode]
    this.effects.set(key, all)
    return all
  }

  linksOf(file: string): Links {
    return readLinks(this.context, readOutline(this.context, file), this.expansionOf(file))
  }

  private stopAt(module: SpecifierRef, path: NamePath): Stop {
    // With a query, the host makes another module of the file.
    const isOpaque = module.specifier.includes('?') || this.rules.isPrebundled(module.specifier)
    const file = isOpaque ? undefined : findFile(this.context, module)
    return { module, file: file && !isInstalledPath(this.context.disk, file) ? file : undefined, path }
  }

  private isOwnScript(file: string | undefined): file is string {
    return file !== undefined && isScript(file) && !isInstalledPath(this.context.disk, file)
  }

  private readRelay(file: string): Relay | undefined {
    const { context } = this
    const outline = readOutline(context, file)
    const expansion = this.expansionOf(file)
    // A barrel that is at fault must be loaded, so that its error is shown.
    if ((expansion ?? outline).diagnostics.some(isError) || outline.isCommonJs || setsExports(outline))
      return undefined
    if (expansion && !this.rules.isOnDemand(context, file)) return undefined
    const links = this.linksOf(file)
    if (links.named.size + links.stars.length === 0) return undefined
    const ownCode = readOwnCode(context, file, expansion)
    const isSplit = expansion !== undefined && ownCode !== undefined && !ownCode.isTiedToFile
    return ownCode?.hasEffects && !isSplit
      ? undefined
      : { ...links, isDeclared: !!expansion, ownCode, isSplit }
  }
}
