// Random graphs of modules, and the ways to write one. A graph is a list of modules, and a module a list of items.
const fc = require('fast-check')
const { declare } = require('./project')

const SIZE = 4
const NAMES = ['x', 'y', 'z']
const AMBIGUOUS = 'ambiguous'

/** What the specification's ResolveExport gives: the binding, `AMBIGUOUS` or nothing. Types are gone by then. */
function bindingOf(graph, index, name, seen = new Set()) {
  const key = `m${index}.${name}`
  if (seen.has(key)) return undefined
  seen.add(key)
  const own = graph[index].find((item) => item.name === name && item.kind !== 'type')
  if (own?.kind === 'named') return bindingOf(graph, own.from, own.source, seen)
  if (own) return own.kind === 'namespace' ? `m${own.from}` : key
  const stars = name === 'default' ? [] : graph[index].filter(({ kind }) => kind === 'star')
  const found = new Set(stars.flatMap(({ from }) => bindingOf(graph, from, name, seen) ?? []))
  return found.size > 1 ? AMBIGUOUS : [...found][0]
}

/** Leaves out each item that claims what an earlier one has. */
function withoutRepeats(modules) {
  const claimed = new Set()
  return modules.map((items, index) =>
    items.filter(({ kind, name, from }) => {
      const claims = [name ? `${index} exports ${name}` : `${index} has a ${kind} of ${from}`]
      // Two types of one name are TypeScript's business, and engines differ on whether two re-exports of one
      // namespace are the same binding.
      if (kind === 'type') claims.push(`type ${name}`)
      if (kind === 'namespace') claims.push(`namespace ${from}`)
      if (claims.some((claim) => claimed.has(claim))) return false
      for (const claim of claims) claimed.add(claim)
      return true
    }),
  )
}

/** Leaves out the re-exports that would not link. */
function linkable(graph) {
  const links = (index, { kind, name }) =>
    kind !== 'named' || ![undefined, AMBIGUOUS].includes(bindingOf(graph, index, name))
  const pruned = graph.map((items, index) => items.filter((item) => links(index, item)))
  return pruned.flat().length === graph.flat().length ? graph : linkable(pruned)
}

function moduleAt(index) {
  const name = fc.constantFrom(...NAMES)
  const from = fc.constantFrom(...[...Array(SIZE).keys()].filter((other) => other !== index))
  const item = (weight, kind, fields) => ({
    weight,
    arbitrary: fc.record({ kind: fc.constant(kind), choice: fc.nat(59), ...fields }),
  })
  const items = fc.oneof(
    item(index === 0 ? 12 : 6, 'star', { from }),
    item(index === 0 ? 1 : 4, 'value', { name }),
    item(2, 'type', { name }),
    item(3, 'named', { from, name, source: fc.constantFrom(...NAMES, 'default') }),
    item(1, 'namespace', { from, name }),
    item(1, 'typeStar', { from }),
    item(2, 'value', { name: fc.constant('default') }),
  )
  return fc.array(items, { minLength: 2, maxLength: 4 })
}

const graphs = fc
  .tuple(...Array.from({ length: SIZE }, (_, index) => moduleAt(index)))
  .map((modules) => linkable(withoutRepeats(modules)))

function byHand({ kind, name, from, source }, index) {
  const specifier = `from './m${from}.js'`
  if (kind === 'star') return `export * ${specifier}`
  if (kind === 'typeStar') return `export type * ${specifier}`
  if (kind === 'named') return `export { ${source} as ${name} } ${specifier}`
  if (kind === 'namespace') return `export * as ${name} ${specifier}`
  if (kind === 'type') return `export type ${name} = 1`
  return `export ${name === 'default' ? name : `const ${name} =`} 'm${index}.${name}'`
}

const endOf = ({ kind, name, source }) =>
  kind === 'star' ? '*' : `{ ${kind === 'named' ? source : 'self'} as ${name} }`
const byPath = (item) => `pub use super::m${item.from}::${endOf(item)}`

/** How to declare a re-export. A file may declare a module only once, so only where `isFirst` holds. */
const STYLES = {
  twin: () => undefined,
  mod(item, isFirst) {
    const { kind, name, from, source } = item
    if (isFirst && kind === 'star') return `flat(pub) mod m${from}`
    if (isFirst && kind === 'namespace') return `pub mod m${from} as ${name}`
    return isFirst && source === 'default' ? `default(pub) mod m${from} as ${name}` : byPath(item)
  },
  use: (item, isFirst) =>
    isFirst ? `mod m${item.from}, pub use m${item.from}::${endOf(item)}` : byPath(item),
  quoted: (item) => `pub use "./m${item.from}.js"::${endOf(item)}`,
  inline(item, _, place) {
    const taken = item.kind === 'star' ? '*' : item.name
    return `mod box${place} { pub use super::super::m${item.from}::${endOf(item)} }, pub use box${place}::${taken}`
  },
}
const SPELLINGS = [...Object.keys(STYLES), 'mixed']

/** The files of a graph, m0.ts and so on. In `mixed`, each re-export has a style of its own. */
function spell(graph, spelling) {
  const styles = Object.values(STYLES)
  function textOf(items, index) {
    const [declarations, lines] = [[], []]
    items.forEach((item, place) => {
      const style = STYLES[spelling] ?? styles[item.choice % styles.length]
      const isFirst = items.findIndex(({ from }) => from === item.from) === place
      const declaration = ['star', 'named', 'namespace'].includes(item.kind) && style(item, isFirst, place)
      if (declaration) declarations.push(declaration)
      else lines.push(byHand(item, index))
    })
    const rest = lines.join('\n') || 'export {}'
    return declarations.length > 0 ? declare(declarations.join(', '), rest) : rest
  }
  return Object.fromEntries(graph.map((items, index) => [`m${index}.ts`, textOf(items, index)]))
}

module.exports = { AMBIGUOUS, NAMES, SIZE, SPELLINGS, bindingOf, graphs, spell }
