import { normalize } from 'node:path'
import type { Edit } from '../../features/on-demand/routing/direct-imports'

import type { RoutingSession } from './routing-session'

/** What a module's code, or a part of it, comes to. It is plain data, and is worked out again when files change. */
export type Derivation<Result = Edit[] | string> = (session: RoutingSession) => Promise<Result>

interface Derived {
  readonly id: string
  readonly derive: Derivation<unknown>
  json: string
}

/** Keeps the code of one environment's modules in step with the files that it was derived from. */
export class RoutedEnvironment {
  private session?: RoutingSession
  private watching?: NodeJS.Timeout
  private readonly derived = new Map<string, Derived>()

  constructor(
    private readonly startSession: () => RoutingSession,
    private readonly watch: (paths: readonly string[]) => void,
  ) {}

  /** The ids whose code has been derived. */
  get ids(): string[] {
    return [...this.derived.values()].map(({ id }) => id)
  }

  async run<Result>(derive: Derivation<Result>): Promise<Result> {
    for (;;) {
      const session = (this.session ??= this.startSession())
      const result = await derive(session)
      if (session === this.session) return result
    }
  }

  /** Like `run`, and `refresh` looks at it again. A module has one result for each step of its compilation. */
  async track<Result>(step: string, id: string, derive: Derivation<Result>): Promise<Result> {
    const result = await this.run(derive)
    this.derived.set(`${step} ${id}`, { id, derive, json: JSON.stringify(result) })
    this.watchInputs()
    return result
  }

  /** Drops what is known if an event may have outdated it. Any new or deleted file may change what a specifier means. */
  notice(event: string, path: string): boolean {
    if (event === 'change' && this.session && !this.session.dependsOn(path)) return false
    this.session = undefined
    // The server compiles a changed file again by itself.
    for (const [key, { id }] of this.derived)
      if (normalize(id.split('?')[0] ?? id) === path) this.derived.delete(key)
    return true
  }

  /** The ids whose code would be different now. */
  async refresh(): Promise<string[]> {
    const stale = new Set<string>()
    await Promise.all(
      [...this.derived.values()].map(async (each) => {
        // If it fails now, compiling the module again shows why.
        const json = await this.run(each.derive).then(JSON.stringify, () => '')
        if (json !== each.json) stale.add(each.id)
        each.json = json
      }),
    )
    this.watchInputs()
    return [...stale]
  }

  /** Once for a burst of modules, and after they have been served. */
  private watchInputs(): void {
    this.watching ??= setTimeout(() => {
      this.watching = undefined
      this.watch(this.session?.listInputs() ?? [])
    }, 100).unref()
  }
}
