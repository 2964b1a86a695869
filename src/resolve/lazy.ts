/* eslint-disable @typescript-eslint/no-require-imports -- A barrel that only declares modules needs none of these. */

export const loadCompiledModules = (): typeof import('./compiled-modules') => require('./compiled-modules')
export const loadParseModule = (): typeof import('./parse-module') => require('./parse-module')
export const loadQuickOutline = (): typeof import('./quick-outline') => require('./quick-outline')
