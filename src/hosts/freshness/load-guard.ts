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
  const loader = process.getBuiltinModule?.('module') ?? process.mainModule?.constructor
  const load = (loader as typeof import('node:module')).createRequire(barrel)
  const fs = load('node:fs') as Record<string, unknown>

  /** A spy on `fs` changes it for the whole process. Jest's own copy has the functions as they were. */
  function withoutSpies<Result>(action: () => Result): Result {
    const spies = ['existsSync', 'lstatSync', 'readdirSync', 'readFileSync', 'realpathSync', 'statSync']
      .filter((name) => 'mock' in Object(fs[name]) || 'restore' in Object(fs[name]))
      .map((name) => [name, fs[name]] as const)
    const copy = spies.length > 0 && Object.keys(load.cache).find((file) => file.endsWith('graceful-fs.js'))
    for (const [name] of spies) fs[name] = (copy && load.cache[copy]?.exports[name]) || fs[name]
    try {
      return action()
    } finally {
      for (const [name, spy] of spies) fs[name] = spy
    }
  }

  return (record: string, sandbox?: object) =>
    withoutSpies(() => {
      const folder =
        fallbackFolder ?? load.resolve('moddef.macro/package.json').replace(/package\.json$/, 'dist')
      return load(`${folder}/hosts/freshness/guard.js`).guard(record, sandbox && { ...sandbox, withoutSpies })
    })
}
