export const appFolders = (app) => ({
  config: `~/.config/${app}`,
  cache: `~/.cache/${app}`,
})
