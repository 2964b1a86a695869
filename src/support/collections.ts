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
  if (map.has(key)) return map.get(key) as Value
  const value = create()
  map.set(key, value)
  return value
}

export function groupBy<Key, Value>(
  values: Iterable<Value>,
  keyOf: (value: Value) => Key,
): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>()
  for (const value of values) getOrCreate(groups, keyOf(value), () => []).push(value)
  return groups
}

/** Gives a function that is true the first time that it sees a pair. */
export function firstVisits(): (first: unknown, second: unknown) => boolean {
  const seen = new Map<unknown, Set<unknown>>()
  return (first, second) => {
    const seconds = getOrCreate(seen, first, () => new Set())
    return !seconds.has(second) && Boolean(seconds.add(second))
  }
}

/** The starts and all that they lead to, depth first. It keeps its own stack, so no chain is too long. */
export function* reachable<Node>(
  starts: readonly Node[],
  next: (node: Node) => readonly (Node | undefined)[],
): Generator<Node> {
  const seen = new Set<Node>()
  const stack = starts.toReversed()
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen.has(node)) continue
    seen.add(node)
    yield node
    for (const each of next(node).toReversed()) if (each !== undefined) stack.push(each)
  }
}

/** Tarjan's algorithm, with a stack of its own. A group comes after all those that it leads to. */
export function stronglyConnectedGroups<Node>(successors: ReadonlyMap<Node, readonly Node[]>): Node[][] {
  const groups: Node[][] = []
  const order = new Map<Node, number>()
  const open: Node[] = []
  const enter = (node: Node): { node: Node; next: number; low: number; position: number } => {
    order.set(node, order.size)
    return { node, next: 0, low: order.size - 1, position: open.push(node) - 1 }
  }
  for (const start of successors.keys()) {
    const frames = order.has(start) ? [] : [enter(start)]
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const successor = successors.get(frame.node)?.[frame.next++]
      if (successor !== undefined) {
        if (order.has(successor)) frame.low = Math.min(frame.low, order.get(successor) ?? Infinity)
        else frames.push(enter(successor))
        continue
      }
      frames.pop()
      const caller = frames.at(-1)
      if (caller) caller.low = Math.min(caller.low, frame.low)
      if (frame.low !== order.get(frame.node)) continue
      const group = open.splice(frame.position)
      for (const node of group) order.set(node, Infinity)
      groups.push(group.reverse())
    }
  }
  return groups
}
