/* istanbul ignore file -- These functions are copied, as text, into users' barrels. */

// So they use nothing from outside but globals, and no syntax for which a preset would add a helper: an import of that
// has not run yet.

/** A name, the index of its module, and the member that it stands for, or `*` for the namespace. */
export type Slot = readonly [name: string, module: number, member: string]

/** What a barrel must do, by a check at run time. Where it has no `starNames`, the compiled ones hold. */
export interface Verdict {
  readonly isEager?: boolean
  /** A newer copy of the barrel has run in its place. */
  readonly isReplaced?: boolean
  readonly starNames?: readonly Slot[]
  /** Gives what the barrel must call before each late `require`. */
  watch?(loadAll: () => void): () => void
}

export interface Deferred {
  readonly locals: readonly Slot[]
  readonly named: readonly Slot[]
  /** The modules whose members are all exported, and the names that these may not take. */
  readonly starred: readonly number[]
  readonly reserved: readonly string[]
}

type Exports = Record<string, unknown>

/** Gives each deferred name a property like the one that the CommonJS transform would. */
export function defineOnDemand(
  exported: Exports,
  modules: readonly (() => Exports)[],
  json: string,
  namespaceOf: (source: Exports) => unknown,
  verdict: Verdict,
): { locals: Exports; settle(): void } {
  const plan = JSON.parse(json) as Deferred & { starNames: readonly Slot[]; isLoose: boolean }
  const loaded: Exports[] = []
  const locals: Exports = {}
  let beforeLoad: (() => void) | undefined

  function load(index: number): Exports {
    if (!(index in loaded) && beforeLoad) beforeLoad()
    if (!(index in loaded)) loaded[index] = (modules[index] as () => Exports)()
    return loaded[index] as Exports
  }

  function define(target: Exports, slot: Slot): void {
    const member = slot[2]
    const isWritable = plan.isLoose || member === '*'
    function get(): unknown {
      const source = load(slot[1])
      if (member === '*') return namespaceOf(source)
      return member === 'default' && !(source && source.__esModule) ? source : source[member]
    }
    const set = (value: unknown): unknown => Object.defineProperty(target, slot[0], { value, writable: true })
    Object.defineProperty(target, slot[0], {
      enumerable: true,
      configurable: isWritable,
      get,
      set: isWritable ? set : void 0,
    })
  }

  function loadAll(): void {
    modules.forEach((_, index) => {
      const source = load(index)
      if (plan.starred.indexOf(index) < 0) return
      Object.keys(source).forEach((name) => {
        const isTaken =
          plan.reserved.indexOf(name) >= 0 || Object.prototype.hasOwnProperty.call(exported, name)
        if (name !== 'default' && !isTaken) define(exported, [name, index, name])
      })
    })
  }

  function settle(): void {
    if (verdict.isEager) loadAll()
    else if (verdict.watch) beforeLoad = verdict.watch(loadAll)
  }

  plan.locals.forEach((slot) => define(locals, slot))
  plan.named.concat(verdict.starNames || plan.starNames).forEach((slot) => define(exported, slot))
  return { locals, settle }
}

/** What a barrel in Jest sees: `module`, `require.cache`, `require.main`, and the test that is running. */
export interface Sandbox {
  readonly module: { readonly filename: string; readonly require?: { resolve?(specifier: string): string } }
  readonly cache?: Record<string, unknown>
  readonly main?: Sandbox['module'] | null
  readonly testPath?: string
  /** Runs an action where a test's spies do not reach it, if it can. Barrels of version 0.1 have none. */
  withoutSpies?<Result>(action: () => Result): Result | undefined
}

export function describeSandbox(barrel: Sandbox['module'], load: Pick<Sandbox, 'cache' | 'main'>): Sandbox {
  const state = (globalThis as { expect?: { getState?(): { testPath?: string } } }).expect?.getState?.()
  return { module: barrel, cache: load.cache, main: load.main, testPath: state?.testPath }
}
