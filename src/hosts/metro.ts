import { PLATFORMS } from '../resolve/file-names'
import { projectKeyOf } from './freshness/project-key'
import { defaultEnvName } from './settings'

/** Adds every barrel's expansion to Metro's cache key, which Metro reads when it starts. */
function withModdef<Config extends object>(config: Config): Config {
  const { projectRoot = process.cwd(), cacheVersion = '' } = config as {
    projectRoot?: string
    cacheVersion?: string
  }
  const builds = PLATFORMS.flatMap((platform) => [
    { caller: { platform } },
    { caller: { platform }, coversEveryBuild: true },
  ])
  const key = projectKeyOf({ cwd: projectRoot, envName: defaultEnvName(), caller: {} }, builds)
  return { ...config, cacheVersion: `${cacheVersion} moddef ${key}` }
}

export = withModdef
