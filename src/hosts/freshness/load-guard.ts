/* istanbul ignore file -- This function is copied, as text, into users' barrels. */

/**
 * Loads the guard with Node's own `require`, not Jest's, from whichever version of this package the barrel finds by
 * then. It runs outside the sandbox, and uses nothing of this file's.
 */
export function loadGuard(barrel: string, fallbackFolder: string | null): unknown {
  const loader = process.getBuiltinModule?.('module') ?? process.mainModule?.constructor
  const load = (loader as typeof import('node:module')).createRequire(barrel)
  const folder = fallbackFolder ?? load.resolve('moddef.macro/package.json').replace(/package\.json$/, 'dist')
  return (load(`${folder}/hosts/freshness/guard.js`) as { guard: unknown }).guard
}
