export interface Memoized<Owner, Key, Value> {
  (owner: Owner, key: Key): Value
  /** Supplies the result for a key, for a caller that has it at hand. */
  preset(owner: Owner, key: Key, value: Value): void
}

/**
 * Remembers each result for as long as its owner lives, so nothing outlasts an expansion or a command.
 * Owners with the same holder share their results.
 */
export function memoize<Owner extends object, Key, Value>(
  compute: (owner: Owner, key: Key) => Value,
  holderOf: (owner: Owner) => object = (owner) => owner,
): Memoized<Owner, Key, Value> {
  const caches = new WeakMap<object, Map<Key, Value>>()
  // The hottest function of all, so it makes no closures.
  function cacheOf(owner: Owner): Map<Key, Value> {
    const holder = holderOf(owner)
    return caches.get(holder) ?? (caches.set(holder, new Map()).get(holder) as Map<Key, Value>)
  }
  function memoized(owner: Owner, key: Key): Value {
    const cache = cacheOf(owner)
    const known = cache.get(key)
    if (known !== undefined || cache.has(key)) return known as Value
    const value = compute(owner, key)
    cache.set(key, value)
    return value
  }
  memoized.preset = (owner: Owner, key: Key, value: Value): void => void cacheOf(owner).set(key, value)
  return memoized
}

interface MapLike<Key, Value> {
  has(key: Key): boolean
  get(key: Key): Value | undefined
  set(key: Key, value: Value): unknown
}

export function getOrCreate<Key, Value>(
  map: MapLike<Key, Value>,
  key: Key,
  create: () => NoInfer<Value>,
): Value {
  if (!map.has(key)) map.set(key, create())
  return map.get(key) as Value
}
