/* eslint-disable @typescript-eslint/no-require-imports -- Each part is loaded only when it runs. */

export const loadTypesCommand = (): typeof import('./commands/types') => require('./commands/types')

export const loadCheckCommand = (): typeof import('./commands/check') => require('./commands/check')
export const loadStructureCommand = (): typeof import('./commands/structure') =>
  require('./commands/structure')
export const loadDependenciesCommand = (): typeof import('./commands/dependencies') =>
  require('./commands/dependencies')
export const loadOrphansCommand = (): typeof import('./commands/orphans') => require('./commands/orphans')
export const loadExpandCommand = (): typeof import('./commands/expand') => require('./commands/expand')
export const loadAdoptCommand = (): typeof import('./commands/adopt') => require('./commands/adopt')
export const loadExpandWriteCommand = (): typeof import('./commands/expand-write') =>
  require('./commands/expand-write')
