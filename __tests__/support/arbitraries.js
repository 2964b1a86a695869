const fc = require('fast-check')

const WORDS =
  'a b user-card x.y 404 größe flat default pub mod for as not crate in r use layer type own prelude self super'.split(
    ' ',
  )
const TRICKY_CHARACTERS = [...'a1 "\'`\\/*,;{}()#$é\n', '𐐀']

const word = fc.constantFrom(...WORDS).map((text) => ({ text, quoted: false }))
const string = fc
  .string({ unit: fc.constantFrom(...TRICKY_CHARACTERS), maxLength: 6 })
  .map((text) => ({ text, quoted: true }))
const name = fc.oneof(word, string)
const identifier = fc.constantFrom('a', '$b', 'flat', 'for').map((text) => ({ text, quoted: false }))
const few = (element) => fc.array(element, { maxLength: 3 })
const optional = (fields) => fc.record(fields, { requiredKeys: [] })
const node = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields })

const { meta } = fc.letrec((tie) => ({
  meta: fc.oneof(
    { maxDepth: 3 },
    node('word', { name }),
    node('pair', { name, value: string }),
    node('list', { name, items: few(tie('meta')) }),
  ),
}))
const modulePath = fc.tuple(name, few(word)).map(([first, rest]) => [first, ...rest])
const reach = fc.oneof(
  node('tier', { name: fc.constantFrom('own', 'orphan', 'exposed', 'prelude') }),
  ...['pub', 'crate', 'super', 'self'].map((kind) => node(kind)),
  node('in', { path: modulePath }),
)
const descriptor = optional({ reach, flat: optional({ reach }), default: optional({ reach }) })
const selector = fc.oneof(
  node('name', { name }),
  node('name', { name, alias: identifier }),
  node('range', { first: word, last: word, inclusive: fc.boolean() }),
  node('wildcard'),
)
const prefix = fc.oneof(fc.constant([]), modulePath)
const attributes = few(meta)

/** `tree` is the items of a template, less their spans. */
const { tree } = fc.letrec((tie) => {
  const members = (parts) => {
    const fields = { descriptor: parts, selector, attributes }
    return few(
      fc.oneof(
        { maxDepth: 2, depthIdentifier: 'body' },
        fc.record(fields),
        fc.record({ ...fields, pick: tie('useTree') }),
        fc.record({ ...fields, body: tie('tree') }),
      ),
    )
  }
  const use = { tree: tie('useTree'), attributes }
  return {
    useTree: fc.oneof(
      { maxDepth: 2 },
      node('name', { path: modulePath, isType: fc.boolean() }),
      node('name', { path: modulePath, isType: fc.boolean(), alias: identifier }),
      node('glob', { path: prefix }),
      node('nested', { path: prefix, trees: few(tie('useTree')) }),
    ),
    tree: few(
      fc.oneof(
        node('debug'),
        node('sealed', { exceptions: few(name) }),
        node('group', { descriptor, attributes, members: members(descriptor) }),
        node('layer', { attributes, members: members(fc.constant({})) }),
        node('layer-use', { path: modulePath, attributes }),
        node('use', use),
        node('use', { ...use, reach }),
      ),
    ),
  }
})

const FRAGMENTS = [
  ...WORDS,
  ...'mod mod use :: :: exposed cfg cfg_attr path lazy dependency test self debug sealed except open a1 a3 "a" "*" "../" r#'.split(
    ' ',
  ),
  ...'{ } ( ) [ ] , , ; = # ! * .. ..= :: // /// /* */ " \' - . \\\\ \n \r\n'.split(' '),
]

/** Text that is near enough to the language to get deep into the parser. */
const tokenSoup = fc
  .array(fc.tuple(fc.constantFrom(...FRAGMENTS), fc.constantFrom(' ', ' ', '')), {
    maxLength: 30,
    size: 'max',
  })
  .map((pieces) => pieces.flat().join(''))

/** Fixed, so that a failure repeats. */
const SEED = 1815

module.exports = { SEED, tokenSoup, tree }
