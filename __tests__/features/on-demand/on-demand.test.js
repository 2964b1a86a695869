const fc = require('fast-check')
const { A_AND_B, barrel, compile, declare, run } = require('../../support')
const { SEED } = require('../../support/arbitraries')

const TO_COMMONJS = { plugins: [require.resolve('@babel/plugin-transform-modules-commonjs')] }
const ON_DEMAND = { options: { onDemand: true }, caller: { name: '@babel/cli' } }

test.each([
  ['ES modules', {}],
  ['a bundler that takes CommonJS', { caller: { name: 'metro' }, babel: TO_COMMONJS }],
])('output for %s stays static', (_, settings) => {
  const files = barrel('flat(pub) mod a, pub mod b')
  expect(compile(files, { ...settings, options: { onDemand: true } }).code).toBe(
    compile(files, settings).code,
  )
})

test('so does CommonJS with another meaning of `default`', () => {
  const babel = { plugins: [[TO_COMMONJS.plugins[0], { importInterop: 'node' }]] }
  const files = barrel('default(pub) mod a')
  expect(compile(files, { ...ON_DEMAND, babel }).code).toBe(compile(files, { babel }).code)
})

test('`eager` keeps the order that a cycle among the modules needs', () => {
  const leaves = {
    'base.js': "import { Derived } from './derived'\nexport class Base { make = () => new Derived() }",
    'derived.js': "import { Base } from './base'\nexport class Derived extends Base {}",
  }
  const baseOf = (template) => run({ 'index.js': declare(template), ...leaves }, ON_DEMAND).exports.Base
  expect(() => baseOf('flat(pub) mod { derived, base }')).toThrow(/extends value undefined/)
  expect(baseOf('flat(pub) mod { derived for eager, base }').name).toBe('Base')
})

test('output of @babel/cli needs nothing of the package, and Node finds its names', () => {
  const { code } = compile(barrel('flat(pub) mod a, pub mod b'), { ...ON_DEMAND, babel: TO_COMMONJS })
  expect(code).not.toMatch(/moddef|"vm"/)
  expect(require('cjs-module-lexer').parse(code).exports.sort()).toEqual(['__esModule', 'b', 'x'])
})

test("the file's own uses load a module when they run, in JSX too", () => {
  const files = barrel('flat mod a, mod b', 'export const result = () => [<A></A>, <b.y />]', {
    'a.js': 'export const A = 1',
    'b.js': 'export const y = 2',
  })
  const { result, loaded } = run(files, ON_DEMAND)
  expect(loaded).toEqual([])
  expect(result()).toEqual([1, 2])
})

test('a JSX factory that a declaration gives is still there', () => {
  const files = barrel('flat mod a', 'export const result = [<b />, h(1)]', {
    'a.js': 'export function h(tag) { return tag + tag }',
  })
  expect(run(files, ON_DEMAND).result).toEqual(['bb', 2])
})

test("a name of the barrel hides a hand-written star's", () => {
  const files = barrel("pub use './b'::y as x", "export * from './a'")
  expect(run(files, ON_DEMAND).exports.x).toBe(run(files).exports.x)
})

test.each([
  ['adds to `exports`', { 'a.js': 'export const x = 1\nexports.extra = 2' }, ['a.js']],
  [
    'stars a file with a twin that the host may prefer',
    { 'a.js': "export * from './c'", 'c.js': 'export const x = 1', 'c.ts': 'export const x = 1' },
    ['a.js', 'c.ts'],
  ],
])('a module that %s loads at once', (_, files, loaded) => {
  expect(run(barrel('flat(pub) mod { a, b }', '', { ...A_AND_B, ...files }), ON_DEMAND).loaded).toEqual(
    loaded,
  )
})

test('two stars that clash throw, as in the eager barrel', () => {
  const files = barrel('flat(pub) mod { a, b }', '', { ...A_AND_B, 'b.js': 'export const x = 9' })
  for (const settings of [{}, ON_DEMAND]) expect(() => run(files, settings)).toThrow(/redefine property: x/)
})

test('random trees have the same exports as their eager twins', () => {
  const FORMS = [
    (name) => `flat(pub) mod ${name}`,
    (name) => `pub mod ${name}`,
    (name) => `pub flat(pub) mod ${name} for eager`,
    (name) => `flat(pub) default(pub) mod ${name}`,
    (name) => `mod ${name}`,
    (name) => `mod ${name}, pub use ${name}::${name}Value as ${name}Renamed`,
    (name) => `pub mod ${name}Box { pub use super::${name}::* }, mod ${name}`,
    (name) => `flat(exposed) mod ${name}`,
  ]
  const { tree } = fc.letrec((tie) => ({
    tree: fc.array(
      fc.tuple(
        fc.constantFrom(...FORMS),
        fc.oneof({ maxDepth: 2 }, fc.constantFrom('esm', 'cjs'), tie('tree')),
      ),
      { minLength: 1, maxLength: 3 },
    ),
  }))
  function filesOf(children, folder, own) {
    const names = children.map((_, index) => `${own}${index}`)
    const values = (name) => `export const ${name}Value = '${name}'\nexport default '${name} default'`
    return children.reduce(
      (files, [, child], index) => {
        const name = names[index]
        if (child === 'cjs') return { ...files, [`${folder}${name}.js`]: `exports.${name}Value = '${name}'` }
        return {
          ...files,
          ...(child === 'esm'
            ? { [`${folder}${name}.js`]: values(name) }
            : filesOf(child, `${folder}${name}/`, name)),
        }
      },
      {
        [`${folder}index.js`]: declare(
          children.map(([form], index) => form(names[index])).join(', '),
          values(own),
        ),
      },
    )
  }
  // Two stars that both give the four tiers clash, with or without the option.
  const hasTiersOnlyAtTop = (children) =>
    children.every(
      ([, child]) =>
        typeof child === 'string' ||
        (child.every(([form]) => form !== FORMS.at(-1)) && hasTiersOnlyAtTop(child)),
    )
  const plain = (value) => JSON.parse(JSON.stringify(value))
  const property = fc.property(tree.filter(hasTiersOnlyAtTop), (children) => {
    const files = filesOf(children, '', 'm')
    const [eager, onDemand] = [run(files), run(files, ON_DEMAND)]
    expect(eager.loaded).toEqual(expect.arrayContaining(onDemand.loaded))
    expect(plain(onDemand.exports)).toEqual(plain(eager.exports))
  })
  fc.assert(property, { seed: SEED, numRuns: 40 })
})
