/** Holds what `memoize` remembers, so that nothing outlasts it. */
export interface CacheOwner {
  readonly caches: Map<unknown, Map<unknown, unknown>>
}

/** Remembers each result in its owner: a `Disk` for what only the files decide, else a `Context`. */
export function memoize<Owner extends CacheOwner, Key = void, Value = unknown>(
  compute: (owner: Owner, key: Key) => Value,
): (owner: Owner, key: Key) => Value {
  return (owner, key) => {
    let cache = owner.caches.get(compute)
    if (!cache) owner.caches.set(compute, (cache = new Map()))
    const known = cache.get(key)
    if (known !== undefined || cache.has(key)) return known as Value
    const value = compute(owner, key)
    cache.set(key, value)
    return value
  }
}

/** For what must outlast a context. Once its values weigh more than the capacity, the oldest are dropped. */
export class BoundedCache<Key, Value> {
  private readonly entries = new Map<Key, { value: Value; weight: number }>()
  private weight = 0

  constructor(private readonly capacity: number) {}

  has(key: Key): boolean {
    return this.entries.has(key)
  }

  get(key: Key): Value | undefined {
    return this.entries.get(key)?.value
  }

  set(key: Key, value: Value, weight = 1): void {
    this.drop(key)
    this.entries.set(key, { value, weight })
    this.weight += weight
    if (this.weight <= this.capacity) return
    // Dropping half at once keeps this loop rare.
    for (const oldest of this.entries.keys()) if (this.weight > this.capacity / 2) this.drop(oldest)
  }

  private drop(key: Key): void {
    this.weight -= this.entries.get(key)?.weight ?? 0
    this.entries.delete(key)
  }
}
