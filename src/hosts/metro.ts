import { PLATFORMS } from '../project'
import { mapConfig } from './bundlers/map-config'
import { projectKeyOf } from './freshness/fingerprint'

interface MetroConfig {
  projectRoot?: string
  cacheVersion?: string
}

function addCacheKey(config: MetroConfig): MetroConfig {
  const { projectRoot = process.cwd(), cacheVersion = '' } = config
  const builds = PLATFORMS.flatMap((platform) => [
    { caller: { platform } },
    { caller: { platform }, coversEveryBuild: true },
  ])
  const key = projectKeyOf({ cwd: projectRoot }, builds)
  return { ...config, cacheVersion: `${cacheVersion} moddef ${key}` }
}

/** Adds every barrel's expansion to Metro's cache key, which Metro reads when it starts. */
function withModdef<Config extends object>(config: Config): Config {
  return mapConfig(config, addCacheKey)
}

export = withModdef
