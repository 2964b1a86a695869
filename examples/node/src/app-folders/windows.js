export const appFolders = (app) => ({
  config: `%APPDATA%\\${app}`,
  cache: `%LOCALAPPDATA%\\${app}\\Cache`,
})
