interface Slot<Value> {
  readonly value: Value
  readonly depth: number
  /** What the layers below have for the key. */
  readonly below?: Slot<Value>
}

/**
 * A map that adds to another without copying or changing it. The first layer on a base shares its store, where each
 * value notes its layer, so a lookup in a pile of any height is one step. A layer is filled before it becomes a base.
 */
export class LayeredMap<Key, Value> {
  size: number
  private readonly store: Map<Key, Slot<Value>>
  private readonly depth: number
  /** A base whose store was taken already. */
  private readonly fallback?: LayeredMap<Key, Value>
  /** How many of the store's keys, which it keeps in order, this layer has. */
  private count: number
  private isBase = false

  constructor(base?: LayeredMap<Key, Value>) {
    const shared = base?.isBase ? undefined : base
    this.store = shared?.store ?? new Map()
    this.depth = (shared?.depth ?? 0) + 1
    this.fallback = shared ? shared.fallback : base
    this.count = this.store.size
    this.size = base?.size ?? 0
    if (base) base.isBase = true
  }

  get(key: Key): Value | undefined {
    let slot = this.store.get(key)
    while (slot && slot.depth > this.depth) slot = slot.below
    return slot ? slot.value : this.fallback?.get(key)
  }

  set(key: Key, value: Value): void {
    if (this.get(key) === undefined) this.size++
    this.count = this.store.set(key, { value, depth: this.depth, below: this.store.get(key) }).size
  }

  *keys(): Generator<Key> {
    if (this.fallback) yield* this.fallback.keys()
    let left = this.count
    for (const key of this.store.keys()) {
      if (left-- === 0) return
      if (this.fallback?.get(key) === undefined) yield key
    }
  }
}
