// eslint-disable-next-line @typescript-eslint/no-require-imports -- A warm run of Jest needs neither a parser nor the compiler.
export const loadRun = (): typeof import('./run') => require('./run')
