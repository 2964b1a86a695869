import { ownFile } from '../../own-folder'
import type { ModdefOptions } from '../options'
import { SCRIPT_PATTERN } from './transform'

/** Loaders run from last to first, and `pre` before all others. */
export const ruleFor = (options: ModdefOptions | undefined): object => ({
  test: SCRIPT_PATTERN,
  exclude: /[\\/]node_modules[\\/]/,
  enforce: 'pre',
  use: [{ loader: ownFile('hosts/bundlers/loader.js'), options: { options } }],
})
