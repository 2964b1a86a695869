import type { HostSettings } from '../settings'

export interface LoaderOptions extends Partial<Pick<HostSettings, 'envName' | 'parserPlugins'>> {
  /** The macro's own. */
  readonly options?: unknown
  /** Not read. A host that caches by a loader's options sees a changed variable here. */
  readonly variables?: unknown
}
