import type { Context } from '../project/context'
import type { Recorder } from '../project/inputs'

/** What a host tells an expansion. It is plain data, so that the expansion can be repeated elsewhere. */
export type HostSettings = Pick<
  Context,
  'cwd' | 'envName' | 'caller' | 'inlineOptions' | 'parserPlugins' | 'coversEveryBuild'
>

/** As Babel decides it. */
export const defaultEnvName = (): string => process.env.BABEL_ENV || process.env.NODE_ENV || 'development'

export const contextOf = (settings: HostSettings, { disk, variable }: Omit<Recorder, 'inputs'>): Context => ({
  ...settings,
  disk,
  variable,
  prefersSpeed: true,
})
