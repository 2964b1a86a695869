import { dirname, isAbsolute, normalize } from 'node:path'
import { LoadGraph, type RoutingHost } from '../../features/on-demand/routing/load-graph'
import { Router, type RoutingRules } from '../../features/on-demand/routing/router'
import {
  type Build,
  createRecordingContext,
  type Inputs,
  listHostQuestions,
  listWatchedPaths,
} from '../../project'
import { getOrCreate } from '../../support/collections'
import { concerns, listWatchedFolders } from '../bundlers/input-watcher'
import { type Resolve, settleQuestion } from '../bundlers/transform'

/** What is known about one environment's barrels, until a file that it has read changes. All importers share it. */
export class RoutingSession implements RoutingHost {
  readonly graph = new LoadGraph(this)
  /** One record for each router, since the graph keeps what earlier ones told it. */
  private readonly inputs: Inputs[] = []
  private readonly resolutions: Record<string, string | null> = {}
  private readonly files = new Map<string, ReturnType<Resolve>>()
  private current: { router: Router; asked: Set<unknown>; isSettled: Promise<boolean> }

  constructor(
    private readonly build: Partial<Build>,
    private readonly rules: RoutingRules,
    private readonly resolveInHost: Resolve,
  ) {
    this.current = this.startRouter()
  }

  dependsOn(path: string): boolean {
    return this.inputs.some((inputs) => concerns(inputs, path))
  }

  /** What a watcher must follow. A folder is there only if it holds barrels' modules, since all below it is watched too. */
  listInputs(): string[] {
    const { context } = this.current.router
    return this.inputs.flatMap((inputs) => [
      ...listWatchedPaths(inputs).files,
      ...listWatchedFolders({ context, inputs }, ''),
    ])
  }

  async resolve(specifier: string, importer: string): Promise<string | undefined> {
    const id = this.rules.isPrebundled(specifier) ? undefined : await this.resolveOnce(specifier, importer)
    return id && isAbsolute(id) && !/[?\0]/.test(id) ? normalize(id) : undefined
  }

  async ask<Answer>(question: (router: Router) => Answer): Promise<Answer> {
    for (;;) {
      const { current } = this
      const { router, asked } = current
      const answer = question(router)
      const unasked = listHostQuestions(router.context, asked.size).filter((each) => asked.add(each))
      if (unasked.length > 0) {
        const verdicts = unasked.map((each) =>
          settleQuestion(router.context, each, this.resolveOnce, this.resolutions),
        )
        current.isSettled = Promise.all([current.isSettled, ...verdicts]).then((all) => all.every(Boolean))
      }
      if (await current.isSettled) return answer
      if (this.current === current) this.current = this.startRouter()
    }
  }

  private readonly resolveOnce: Resolve = (specifier, importer) =>
    getOrCreate(this.files, `${dirname(importer)}\0${specifier}`, () =>
      this.resolveInHost(specifier, importer).catch(() => undefined),
    )

  private startRouter(): RoutingSession['current'] {
    const { context, inputs } = createRecordingContext({ ...this.build, resolutions: this.resolutions })
    this.inputs.push(inputs)
    return { router: new Router(context, this.rules), asked: new Set(), isSettled: Promise.resolve(true) }
  }
}
