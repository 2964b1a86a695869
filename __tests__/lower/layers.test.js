const fc = require('fast-check')
const { A_AND_B, barrel, declare, expectError, run, specifiersOf } = require('../support')
const { SEED } = require('../support/arbitraries')
const { runNatively } = require('../support/packages')

const TIERS = ['own', 'orphan', 'exposed', 'prelude']
const tiersOf = (exports) => TIERS.map((tier) => Object.keys(exports[tier]).join(' '))
const layerWith = (suffix) =>
  declare(
    TIERS.map((tier, index) => `${tier} use n${index} as ${tier[1]}${index}${suffix}`).join(),
    'const n0 = 0, n1 = 1, n2 = 2, n3 = 3',
  )

test.each([
  ['own use "./a"::x', ['x', '', '', ''], 'x'],
  ['orphan use "./a"::{ x, default as d }', ['d x', 'd x', '', ''], 'd x'],
  ['prelude use "./a"::*', ['x', 'x', 'x', 'x'], 'x'],
  ['exposed mod a as c', ['c', 'c', 'c', ''], 'c'],
  ['flat(orphan) mod a', ['x', 'x', '', ''], 'x'],
  ['default(own) mod a', ['a', '', '', ''], 'a'],
  ['own flat(prelude) mod a', ['a x', 'x', 'x', 'x'], 'a x'],
  ['own mod { a, prelude b }', ['a b', 'b', 'b', 'b'], 'a b'],
  ['own mod *, flat(exposed) mod a', ['b x', 'x', 'x', ''], 'b x'],
  ['flat(own) mod *', ['x y', '', '', ''], 'x y'],
  ['own mod a for lazy', ['a', '', '', ''], 'a'],
  ['own mod box { pub use "./a"::x }', ['box', '', '', ''], 'box'],
  ['flat(own) mod box { pub use "./a"::x }', ['x', '', '', ''], 'x'],
  ['flat mod a, own use x, prelude use x', ['x', 'x', 'x', 'x'], 'x'],
  ['own mod a for cfg(false)', ['', '', '', ''], ''],
])('`%s`', (template, tiers, byName) => {
  const { exports, names } = run(barrel(template))
  expect(tiersOf(exports)).toEqual(tiers)
  expect(names.filter((name) => !TIERS.includes(name)).join(' ')).toBe(byName)
})

describe('a layer', () => {
  const FILES = { 'p1.js': layerWith('a'), 'p2.js': layerWith('b') }
  const ONE = ['r1a r3a x2a', 'r3a x2a', 'r3a x2a', 'r3a']
  const BOTH = ['r1a r1b r3a r3b x2a x2b', 'r3a r3b x2a x2b', 'r3a r3b x2a x2b', 'r3a r3b']

  test.each([
    ['layer p1', ONE, ['p1']],
    ['layer p1 as first', ONE, ['first']],
    ['layer other for path = "p1.js"', ONE, ['other']],
    ['layer { p1, p2 for cfg(false) }', ONE, ['p1']],
    ['layer { p1, p2 }', BOTH, ['p1', 'p2']],
    ['layer *', BOTH, ['p1', 'p2']],
    ['layer p1..=p2', BOTH, ['p1', 'p2']],
    ['layer use self::p1', ONE, ['p1']],
    ['layer use "./p1"', ONE, ['p1']],
    ['mod p1, layer use p1', ONE, ['p1']],
    ['layer box { layer use "./p1" }', ONE.with(0, ONE[1]), ['box']],
    ['layer p1, own use r1a, prelude use x2a', ONE.with(3, 'r3a x2a'), ['p1']],
  ])('`%s`', (template, tiers, modules) => {
    const { exports, names } = run(barrel(template, '', FILES))
    expect(tiersOf(exports)).toEqual(tiers)
    expect(names).toEqual([...TIERS, ...modules, ...tiers[0].split(' ')].sort())
  })

  test('its names and tiers are in scope, and a tier counts as a module', () => {
    const template = 'layer p1, use p1::own::w0a, use self::exposed::x2a as two'
    expect(
      runNatively(barrel(template, 'export const result = [w0a, r1a, two, prelude.r3a]', FILES)),
    ).toEqual([0, 1, 2, 3])
  })

  test('a file takes the prelude of the root from its sources, not from the layers above it', () => {
    const files = {
      'mid/leaf.js': declare('use crate::prelude::*', 'r3a'),
      'mid/index.js': declare('mod leaf, layer p1'),
      'mid/p1.js': FILES['p1.js'],
      'index.js': declare('layer mid'),
    }
    expect(specifiersOf(files)).toEqual(['./p1'])
  })

  test('a name climbs past a module of the same name', () => {
    const files = { 'mid.js': declare('layer zip'), 'zip.js': declare('exposed use zip', 'const zip = 1') }
    expect(
      runNatively(barrel('layer mid', 'export const result = [zip, exposed.zip, mid.zip.zip]', files)),
    ).toEqual([1, 1, 1])
  })

  test.each([
    ['layer ‸a', {}, ['`a` has no tiers']],
    ['layer use self::‸a', {}, ['has no tiers']],
    ['layer ‸box {}', {}, ['has no tiers']],
    ['layer ‸nope', {}, ['no module']],
    ['layer use crate::‸p3', {}, ['no `p3`', 'did you mean']],
    ['own use self::a::‸default', {}, ['`as`']],
    ['layer p1 for ‸lazy', {}, ['cannot be `lazy`']],
    ['pub ‸layer p1', {}, ['always `pub`']],
    ['layer broken', { 'broken.js': 'export const ‸= 1' }, ['read as a layer']],
    ['layer p1, mod ‸own', { 'own.js': '' }, ['has tiers']],
    ['own mod ‸*', { 'prelude.js': '' }, ['has tiers']],
    ['own default(prelude) mod ‸a', {}, ['twice']],
  ])('`%s` is an error', (template, more, mentions) => {
    expectError(barrel(template, '', { ...FILES, ...A_AND_B, ...more }), mentions)
  })
})

describe('a random tree of layers', () => {
  const item = fc.record({
    tier: fc.nat(3),
    form: fc.constantFrom('local', 'renamed', 'use', 'glob', 'flat', 'default', 'mod'),
    isOn: fc.constantFrom(true, true, true, false),
  })
  const { layer } = fc.letrec((tie) => ({
    layer: fc.record({
      style: fc.constantFrom('file', 'folder', 'use', 'inline'),
      items: fc.array(item, { minLength: 1, maxLength: 4 }),
      children: fc.oneof(
        { maxDepth: 3 },
        fc.constant([]),
        fc.array(tie('layer'), { minLength: 1, maxLength: 2 }),
      ),
    }),
  }))

  /** Adds a layer's files. Each name is unique, and its value is itself. Returns its declarations, code and model. */
  function write({ items, children }, id, folder, files) {
    const tiers = TIERS.map(() => new Set())
    const join = (tier, names) =>
      tiers.slice(0, tier + 1).forEach((set) => names.forEach((name) => set.add(name)))
    const code = []
    const declarations = items.map(({ tier, form, isOn }, index) => {
      const [name, word] = [`${id}n${index}`, TIERS[tier]]
      const file = form === 'default' || form === 'mod' ? name : `${name}File`
      files[`${folder}${file}.js`] = `export const ${name} = '${name}'; export default '${name}'`
      code.push(`const ${form === 'local' ? name : `${name}Local`} = '${name}'`)
      if (isOn) join(tier, [name])
      const text = {
        local: `${word} use ${name}`,
        renamed: `${word} use ${name}Local as ${name}`,
        use: `mod ${file}, ${word} use ${file}::${name}`,
        glob: `${word} use self::${file}::*`,
        flat: `flat(${word}) mod ${file}`,
        default: `default(${word}) mod ${file}`,
        mod: `${word} mod ${file}`,
      }[form]
      return `${text} for cfg(${isOn})`
    })
    const layers = {}
    children.forEach((child, index) => {
      const name = `${id}c${index}`
      const inner = write(child, name, `${folder}${name}/`, files)
      if (child.style === 'inline') code.push(inner.code)
      else
        files[`${folder}${name}${child.style === 'folder' ? '/index' : ''}.js`] = declare(
          inner.template,
          inner.code,
        )
      const forms = { inline: `layer ${name} { ${inner.template} }`, use: `layer use self::${name}` }
      declarations.splice(index, 0, forms[child.style] ?? `layer ${name}`)
      layers[name] = inner
      const [, orphan, exposed, prelude] = inner.tiers
      join(0, orphan)
      join(2, exposed)
      join(3, prelude)
    })
    return { template: declarations.join(';\n'), code: code.join('\n'), tiers, layers }
  }

  function expectToMatch(namespace, { tiers, layers }) {
    const valuesIn = (holder, names) =>
      Object.fromEntries(names.map((name) => [name, holder[name].default ?? holder[name]]))
    const expectMembers = (holder, names, model) =>
      expect(valuesIn(holder, names)).toEqual(Object.fromEntries([...model].map((name) => [name, name])))
    TIERS.forEach((tier, index) => expectMembers(namespace[tier], Object.keys(namespace[tier]), tiers[index]))
    expectMembers(
      namespace,
      Object.keys(namespace).filter((name) => !TIERS.includes(name) && !(name in layers)),
      tiers[0],
    )
    for (const [name, model] of Object.entries(layers)) expectToMatch(namespace[name], model)
  }

  test.each([
    ['as CommonJS', 40, (files) => run(files).exports],
    ['in Node', 8, (files) => runNatively({ 'main.js': "export * as result from './index.js'", ...files })],
  ])('has the namespaces of a plain set model, %s', (_, numRuns, load) => {
    const property = fc.property(layer, (root) => {
      const files = { 'index.js': '' }
      const model = write(root, 'r', '', files)
      expectToMatch(load({ ...files, 'index.js': declare(model.template, model.code) }), model)
    })
    fc.assert(property, { seed: SEED, numRuns })
  })
})
