export const appFolders = (app) => ({
  config: `~/Library/Application Support/${app}`,
  cache: `~/Library/Caches/${app}`,
})
