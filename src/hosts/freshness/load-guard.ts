/* istanbul ignore file -- These functions are copied, as text, into users' barrels, and use nothing of this file's. */

/** The way out of Jest's sandbox. A test can mock what `require` gives, so that is only for Node before 20.16. */
export function loadVm(load: (name: string) => unknown): unknown {
  const own = globalThis.process
  return own && own.getBuiltinModule ? own.getBuiltinModule('vm') : load('vm')
}

/**
 * Loads the guard with Node's own `require`, not Jest's, from whichever version of this package the barrel finds by
 * then. It runs outside the sandbox.
 */
export function loadGuard(barrel: string, fallbackFolder: string | null): unknown {
  const builtIn = (name: string): Record<string, unknown> =>
    process.getBuiltinModule?.(name) ?? process.mainModule?.require(name)
  const loader = builtIn('module') as unknown as typeof import('node:module')
  const fs = builtIn('fs')
  const spiesOn = (owner: object): [string, unknown][] =>
    Object.entries(Object.getOwnPropertyDescriptors(owner))
      .filter(([, { value }]) => typeof value === 'function' && ('mock' in value || 'restore' in value))
      .map(([name, { value }]) => [name, value])

  /**
   * A spy changes a built-in module for the whole process. Jest keeps a copy of `fs` as it was. Nothing keeps one of
   * `path`, so under a spy on that the action is left out.
   */
  function withoutSpies<Result>(action: () => Result): Result | undefined {
    if (spiesOn(builtIn('path')).length > 0) return undefined
    const spies = spiesOn(fs)
    const { cache } = loader.createRequire(barrel)
    const copy = spies.length > 0 && Object.keys(cache).find((file) => file.endsWith('graceful-fs.js'))
    for (const [name, spy] of spies) fs[name] = (copy && cache[copy]?.exports[name]) || spy
    try {
      return action()
    } finally {
      for (const [name, spy] of spies) fs[name] = spy
    }
  }

  return (record: string, sandbox?: object) =>
    withoutSpies(() => {
      const load = loader.createRequire(barrel)
      const folder =
        fallbackFolder ?? load.resolve('moddef.macro/package.json').replace(/package\.json$/, 'dist')
      return load(`${folder}/hosts/freshness/guard.js`).guard(record, sandbox && { ...sandbox, withoutSpies })
    }) ?? { isEager: true, starNames: [] }
}
