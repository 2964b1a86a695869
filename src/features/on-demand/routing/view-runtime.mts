// This runs among a test's own modules, so `vi.resetModules` renews it along with them.

type Namespace = Record<string, unknown>
type Module = readonly [file: string, load: () => Promise<Namespace>]

/** The index of a module, and the names that lead from its namespace to the value. */
type Stop = readonly [module: number, path: readonly string[]]

const announced = new Map<string, Namespace>()

/** From now on views read through this module, so they see a spy on its namespace. */
export function announce(file: string, namespace: Namespace): void {
  if (!announced.has(file)) announced.set(file, namespace)
}

/** Where Vitest does not say, a barrel is taken to be mocked, and so is imported whole. */
function isMocked(file: string): boolean {
  const { __vitest_mocker__: mocker } = globalThis as {
    __vitest_mocker__?: { getDependencyMock?(id: string): unknown }
  }
  return !mocker?.getDependencyMock || Boolean(mocker.getDependencyMock(file))
}

/** Loads the end of each route, or the first stop that this test has mocked, and gives the view a getter for it. */
export async function fillView(
  view: Namespace,
  modules: readonly Module[],
  routes: readonly (readonly Stop[])[],
): Promise<void> {
  const loaded = new Map<number, Namespace>()
  for (const route of routes) {
    const stops = route.map(([index, path]) => ({ index, path, module: modules[index] as Module }))
    const last = stops.findIndex(
      ({ module }, position) => position === stops.length - 1 || isMocked(module[0]),
    )
    const { index, path, module } = stops[last] as (typeof stops)[number]
    const source = loaded.get(index) ?? (await module[1]())
    loaded.set(index, source)
    const skipped = stops.slice(0, last)
    // A mock's factory throws for a name that it left out, where a re-export of that name is only `undefined`.
    const [name] = skipped.at(-1)?.path.length === path.length ? path : []
    define(view, route[0]?.[1] ?? [], () => {
      for (const stop of skipped) {
        const whole = announced.get(stop.module[0])
        if (whole) return read(whole, stop.path)
      }
      return name === undefined || name in source ? read(source, path) : undefined
    })
  }
}

function read(namespace: Namespace, path: readonly string[]): unknown {
  let value: unknown = namespace
  for (const name of path) value = (value as Namespace)[name]
  return value
}

function define(target: Namespace, [name, ...rest]: readonly string[], get: () => unknown): void {
  if (name === undefined) return
  if (rest.length === 0) Object.defineProperty(target, name, { get, enumerable: true, configurable: true })
  else define((target[name] ??= Object.create(null)) as Namespace, rest, get)
}
