const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { CHECKOUT, createProject, declare, writeFiles } = require('../support')

const leaf = (name, text) => `(globalThis.loaded ??= []).push('${name}')\n${text}`
const importing = (body, head = "import * as lib from './lib'") =>
  `${head}\ntest('it', async () => {\n${body}\n})`

const SOURCES = {
  'babel.config.js': `module.exports = ${JSON.stringify({
    plugins: [require.resolve('babel-plugin-macros')],
    presets: [
      [require.resolve('@babel/preset-env'), { targets: { node: 'current' } }],
      require.resolve('@babel/preset-typescript'),
    ],
  })}`,
  'lib/index.ts': declare(
    'flat(pub) mod { counter, text, shapes, nested, setup for eager }, pub mod space, default(pub) mod Thing, mod effect, flat mod helper',
    "import './by-hand'\nexport const helped = () => ({ help, called: help() })",
  ),
  'lib/counter.js': leaf('counter', 'export let count = 0\nexport const bump = () => ++count'),
  'lib/text.js': leaf(
    'text',
    "import { count } from '.'\nexport const greet = () => 'hello'\nexport const seen = () => count",
  ),
  'lib/shapes.ts': leaf('shapes', 'export interface Shape {}\nexport const area = 1'),
  'lib/nested/index.js': declare('flat(pub) mod { deep, other }, mod inner-effect'),
  'lib/nested/deep.js': leaf('deep', 'export const deep = 1'),
  'lib/nested/other.js': leaf('other', 'export const other = 1'),
  'lib/nested/inner-effect.js': leaf('inner-effect', ''),
  'lib/setup.js': leaf('setup', 'export const isSetUp = true'),
  'lib/space.js': leaf('space', "export const inner = () => 'inner'"),
  'lib/Thing.js': leaf('Thing', 'export default class Thing {}'),
  'lib/effect.js': leaf('effect', ''),
  'lib/helper.js': leaf('helper', 'export function help() { return this === undefined }'),
  'lib/by-hand.js': leaf('by-hand', ''),
  'outer.js': "export * from './lib'",
}
const NAMES = JSON.stringify([
  'Thing',
  'area',
  'bump',
  'count',
  'deep',
  'greet',
  'helped',
  'isSetUp',
  'other',
  'seen',
  'space',
])
const AT_ONCE = JSON.stringify(['by-hand', 'effect', 'inner-effect', 'setup'])

/** Each of these must pass with the eager barrel and with the one that loads on demand. */
const ALIKE = {
  keys: importing(`expect(Object.keys(lib).sort()).toEqual(${NAMES})
    expect(Object.keys({ ...lib }).sort()).toEqual(${NAMES})
    expect(['greet' in lib, 'Shape' in lib]).toEqual([true, false])`),
  values:
    importing(`expect([lib.space, lib.Thing]).toEqual([require('./lib/space'), require('./lib/Thing').default])
    expect(lib.space).toBe(require('./lib/space'))
    expect(lib.helped()).toEqual({ help: require('./lib/helper').help, called: true })`),
  live: importing('lib.bump()\nexpect([lib.count, lib.seen()]).toEqual([1, 1])'),
  effects: importing(`expect(loaded).toEqual(expect.arrayContaining(${AT_ONCE}))`),
  'mock-leaf': importing(
    "expect(lib.greet()).toBe('mocked')",
    "import * as lib from './lib'\njest.mock('./lib/text', () => ({ greet: () => 'mocked' }))",
  ),
  'mock-barrel': importing(
    "expect([lib.greet(), jest.requireActual('./lib').area]).toEqual(['mocked', 1])",
    "import * as lib from './lib'\njest.mock('./lib', () => ({ greet: () => 'mocked' }))",
  ),
  automock: importing(
    'expect([lib.greet, lib.space.inner].map(jest.isMockFunction)).toEqual([true, true])',
    "import * as lib from './lib'\njest.mock('./lib')",
  ),
  spy: importing(`jest.spyOn(require('./lib/text'), 'greet').mockReturnValue('spied')
    jest.spyOn(lib.space, 'inner').mockReturnValue('spied')
    expect([lib.greet(), require('./lib/space').inner()]).toEqual(['spied', 'spied'])
    expect(() => jest.spyOn(lib, 'bump')).toThrow(/redefine|configurable/)`),
  reset: importing("jest.resetModules()\nrequire('./lib').bump()\nexpect(lib.count).toBe(0)"),
  isolate: importing(
    "let inner\njest.isolateModules(() => { inner = require('./lib'); lib.bump() })\nexpect([inner.count, require('./lib/counter').count]).toEqual([0, 1])",
  ),
}
const LAZY = {
  lazy: importing(
    `Object.keys(lib)\nexpect([...loaded].sort()).toEqual(${AT_ONCE})\nlib.deep\nexpect(loaded.slice(4)).toEqual(['deep'])`,
  ),
  star: importing(
    `expect([...loaded].sort()).toEqual(${AT_ONCE})\nexpect(lib.area).toBe(1)`,
    "import * as lib from './outer'",
  ),
}

const testFiles = (tests) =>
  Object.fromEntries(Object.entries(tests).map(([name, text]) => [`${name}.test.js`, text]))

function projectWith(onDemand, tests) {
  return createProject({
    ...SOURCES,
    ...testFiles(tests),
    'package.json': JSON.stringify({ name: 'app', babelMacros: { moddef: { onDemand } } }),
  })
}

function expectPassing(root, count, ...flags) {
  const args = [
    path.join(CHECKOUT, 'node_modules/jest/bin/jest.js'),
    '-i',
    '--cacheDirectory=node_modules/.cache',
    ...flags,
  ]
  const { stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
  expect(stderr).toMatch(new RegExp(`Tests: +${count} passed, ${count} total`))
}

test('the eager barrel passes the tests that both must', () => {
  expectPassing(projectWith(false, ALIKE), Object.keys(ALIKE).length)
})

test('the barrel that loads on demand passes them too, under coverage, and loads only what is read', () => {
  const tests = { ...ALIKE, ...LAZY }
  expectPassing(projectWith(true, tests), Object.keys(tests).length, '--coverage')
})

test('a cached map follows an export that is added or moved, and a module that it cannot read loads everything', () => {
  const root = projectWith(true, { map: importing('expect(lib.area).toBe(1)') })
  expectPassing(root, 1)
  writeFiles(root, {
    'lib/shapes.ts': '',
    'lib/counter.js': 'export const area = 2, added = 3',
    ...testFiles({
      map: importing(
        "expect([lib.area, lib.added, 'bump' in lib, loaded.includes('text')]).toEqual([2, 3, false, false])",
      ),
    }),
  })
  expectPassing(root, 1)
  writeFiles(root, {
    'lib/counter.js': "exports['are' + 'a'] = 4",
    ...testFiles({ map: importing("expect([lib.area, loaded.includes('text')]).toEqual([4, true])") }),
  })
  expectPassing(root, 1)
})
