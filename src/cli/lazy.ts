/* eslint-disable @typescript-eslint/no-require-imports -- Each part is loaded only when it runs. */

export const loadTypesCommand = (): typeof import('./commands/types') => require('./commands/types')
export const loadWatch = (): typeof import('./watch') => require('./watch')
