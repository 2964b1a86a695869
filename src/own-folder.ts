import { createRequire } from 'node:module'
import { join } from 'node:path'

/** The path of one of this package's built files. `__dirname` differs between its bundles, so this goes by its name. */
export const ownFile = (pathInDist: string): string =>
  join(createRequire(__filename).resolve('moddef.macro/package.json'), '../dist', pathInDist)
