const { declare, empty, expand, specifiersOf } = require('../support')

const ESM = { 'package.json': '{ "type": "module" }' }
const CLI = { caller: { name: '@babel/cli' } }
const extension = (value) => ({ options: { extension: value } })

test.each([
  ['a.ts', './a', './a.ts', './a.js'],
  ['a.tsx', './a', './a.tsx', './a.js'],
  ['a.js', './a', './a.js', './a.js'],
  ['a.jsx', './a', './a.jsx', './a.js'],
  ['a/index.ts', './a', './a/index.ts', './a/index.js'],
  ['a.mjs', './a.mjs', './a.mjs', './a.mjs'],
  ['a.cjs', './a.cjs', './a.cjs', './a.cjs'],
  ['a.mts', './a.mts', './a.mts', './a.mjs'],
  ['a.cts', './a.cts', './a.cts', './a.cjs'],
  ['a/index.mjs', './a/index.mjs', './a/index.mjs', './a/index.mjs'],
  ['a.json', './a.json', './a.json', './a.json'],
  ['a.ios.js', './a', './a', './a'],
  ['a.android.ts', './a', './a', './a'],
  ['a.native.tsx', './a', './a', './a'],
  ['a.js a.web.js', './a', './a', './a'],
  ['a/index.ios.js', './a', './a', './a'],
])('%s is %s, %s or %s', (names, ...expected) => {
  const files = { 'index.js': declare('mod a'), ...empty(names) }
  expect(['none', 'source', 'output'].flatMap((value) => specifiersOf(files, extension(value)))).toEqual(
    expected,
  )
})

test.each([
  ['index.js', {}, {}, './a'],
  ['index.js', {}, CLI, './a'],
  ['index.js', ESM, {}, './a.ts'],
  ['index.js', ESM, extension('auto'), './a.ts'],
  ['index.js', ESM, CLI, './a.js'],
  ['index.js', ESM, extension('none'), './a'],
  ['index.js', { ...ESM, 'deep/package.json': '{}' }, {}, './a'],
  ['index.mjs', {}, {}, './a.ts'],
  ['index.mts', {}, CLI, './a.js'],
])('%s with %j and %j imports %s', (file, manifests, settings, specifier) => {
  const files = { [`deep/${file}`]: declare('mod a'), 'deep/a.ts': '', ...manifests }
  expect(specifiersOf(files, settings)).toEqual([specifier])
})

test.each([
  ['mod a.js', 'a.js a.ts', './a.js'],
  ['mod a for path = "b/index.js"', 'b/index.js b.js', /^\.\/b\/(index(\.js)?)?$/],
  ['mod chart.js', 'chart.js.ts', /^\.\/chart\.js(\.ts)?$/],
])('`%s` among %s keeps what tells the file from its neighbour', (template, names, specifier) => {
  expect(specifiersOf({ 'index.js': declare(template), ...empty(names) })).toEqual([
    expect.stringMatching(specifier),
  ])
})

describe('JSON', () => {
  const lineOf = (template, manifest, settings) =>
    expand({ 'index.js': declare(template, 'data'), 'data.json': '{}', ...manifest }, settings)[0]

  test('has its attribute in native ES modules', () => {
    expect(lineOf('default mod data', ESM, CLI)).toBe("import data from './data.json' with { type: 'json' }")
  })

  test('has its attribute when lazy', () => {
    const files = { 'index.mjs': declare('pub mod data for lazy'), 'data.json': '{}' }
    expect(expand(files, CLI).join('')).toMatch(/import\('\.\/data\.json', \{\s*with: \{\s*type: 'json'/)
  })

  test('has none elsewhere', () => {
    expect(lineOf('default mod data')).toBe("import data from './data.json'")
  })
})
