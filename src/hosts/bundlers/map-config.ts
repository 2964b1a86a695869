/** Changes a host's config in the form that it has: an object, a promise of one, or a function that gives either. */
export function mapConfig<Config extends object>(config: Config, change: (plain: object) => object): Config {
  if (typeof config === 'function') {
    const compute = config as (...args: unknown[]) => object
    return ((...args: unknown[]) => mapConfig(compute(...args), change)) as Config
  }
  if (config instanceof Promise) return config.then((plain: object) => mapConfig(plain, change)) as Config
  return change(config) as Config
}
