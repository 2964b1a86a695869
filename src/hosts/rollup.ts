import { createRollupPlugin } from './bundlers/rollup-plugin'
import type { ModdefOptions, NamedPlugin } from './options'

/** Expands the macro in Rollup, with no Babel set-up. */
function moddef(options?: ModdefOptions): NamedPlugin {
  return createRollupPlugin(options)
}

export = moddef
