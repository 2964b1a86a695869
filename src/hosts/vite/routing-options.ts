import type { RoutingRules } from '../../features/on-demand/routing/router'
import {
  type Build,
  createContext,
  listWorkspaceFolders,
  nearestManifest,
  optionsFor,
  optionsOfFile,
} from '../../project'
import { expandForHost } from '../host-expansion'

/** The rules for a server, unless neither its project nor a package of its workspace has `onDemand: "always"`. */
export function findRoutingRules(
  build: Partial<Build> & Pick<Build, 'cwd'>,
  prebundled: readonly string[],
): RoutingRules | undefined {
  const context = createContext(build)
  const { disk } = context
  const isAlways = (folder: string): boolean => optionsFor(context, folder).options.onDemand === 'always'
  const isForAll = isAlways(build.cwd)
  const own = nearestManifest(disk, build.cwd)?.folder
  if (!isForAll && !(own && listWorkspaceFolders(disk, own).some(isAlways))) return undefined
  // An entry may be `a > b`, for a package's own dependency, or end in a glob.
  const entries = prebundled.map((entry) => entry.replace(/.*>\s*/, '').split('*'))
  return {
    expand: expandForHost,
    isOnDemand(each, barrel) {
      const { onDemand } = optionsOfFile(each, barrel)
      return onDemand === 'always' || (isForAll && onDemand !== false)
    },
    isPrebundled: (specifier) =>
      entries.some(([start = '', ...rest]) =>
        rest.length > 0 ? specifier.startsWith(start) : specifier === start,
      ),
  }
}
