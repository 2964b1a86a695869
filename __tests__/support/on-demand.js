// A project for Jest with every kind of module behind one barrel, and test files to run in it.
const declare = (template, rest = '') => `import moddef from 'moddef.macro'\nmoddef\`${template}\`;\n${rest}`
const leaf = (name, text) => `(globalThis.loaded ??= []).push('${name}')\n${text}`
const BARREL = "import * as lib from './lib'"
const FAMILY = "import * as lib from './family'"
const importing = (body, head = BARREL) => `${head}\ntest('it', async () => {\n${body}\n})`

const babelConfig = (envOptions) =>
  JSON.stringify({
    plugins: [require.resolve('babel-plugin-macros')],
    presets: [
      [require.resolve('@babel/preset-env'), { targets: { node: 'current' }, ...envOptions }],
      require.resolve('@babel/preset-typescript'),
    ],
  })

const SOURCES = {
  'babel.config.json': babelConfig(),
  'lib/index.ts': declare(
    `flat(pub) mod { counter, text, shapes, nested, setup for eager, ping, pong },
    pub mod space, default(pub) mod Thing, mod effect, flat mod helper`,
    "import './by-hand'\nexport const helped = () => ({ help, called: help() })",
  ),
  'lib/counter.js': leaf('counter', 'export let count = 0\nexport const bump = () => ++count'),
  'lib/text.js': leaf(
    'text',
    "import { bump, count } from './'\nexport const greet = () => 'hello'\nexport const seen = () => count\nexport const poke = () => bump()",
  ),
  'lib/shapes.ts': leaf(
    'shapes',
    'export interface Shape {}\nexport const area = 1\nexport declare const ambient: 1',
  ),
  'family/index.js': declare('flat(pub) mod { base, derived }'),
  'family/base.js': "import { Derived } from './'\nexport class Base { make() { return new Derived() } }",
  'family/derived.js': "import { Base } from './'\nexport class Derived extends Base {}",
  'lib/ping.js': "import { pong } from './pong'\nexport const ping = (n) => (n ? pong(n - 1) : 'ping')",
  'lib/pong.js': "import { ping } from './ping'\nexport const pong = (n) => (n ? ping(n - 1) : 'pong')",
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
  'mocks.js': "jest.mock('./lib/text', () => ({ greet: () => 'mocked' }))",
  'fresh.js': 'export const startAfresh = () => jest.resetModules()',
}
const NAMES = JSON.stringify(
  'Thing area bump count deep greet helped isSetUp other ping poke pong seen space'.split(' '),
)
const AT_ONCE = JSON.stringify(['by-hand', 'effect', 'inner-effect', 'setup'])

const MOCK = "mock('./lib/text', () => ({ greet: () => 'mocked' }))"
const greets = (greeting, head) => importing(`expect(lib.greet()).toBe('${greeting}')`, head)
const staysLazy = (head, body = '') =>
  importing(`${body}\nexpect(loaded).not.toContain('text')\nexpect(lib.area).toBe(1)`, head)

/** Spies on these functions, loads the barrel, and expects that the guard has called none of them. */
const spyingOn = (name, functions, rest = '') => `const reached = []
  Error.stackTraceLimit = 100
  for (const key of '${functions}'.split(' ')) {
    const real = require('${name}')[key]
    const spy = jest.spyOn(require('${name}'), key).mockImplementation((...args) => {
      if (/evalmachine|guard\\.js|jest-registry/.test(new Error().stack) || /guard\\.js/.test(args[0])) reached.push(key)
      return real(...args)
    })
    spy.native = real.native
  }
  afterAll(() => jest.restoreAllMocks())
  const lib = require('./lib')
  test('it', () => { ${rest}; expect([lib.area, lib.greet(), reached]).toEqual([1, 'hello', []]) })`
const FS = 'existsSync lstatSync openSync readdirSync readFileSync realpathSync statSync'

/** Each of these must pass with the eager barrel and with the one that loads on demand. */
const ALIKE = {
  keys: importing(`expect(Object.keys(lib).sort()).toEqual(${NAMES})
    expect(Object.keys({ ...lib }).sort()).toEqual(${NAMES})`),
  'type-only': importing(
    "expect(['area' in lib, 'Shape' in lib, Shape, area]).toEqual([true, false, undefined, 1])",
    `${BARREL}\nimport { Shape, area } from './lib'`,
  ),
  values: importing(`expect(lib.Thing).toBe(require('./lib/Thing').default)
    expect(lib.space).toBe(require('./lib/space'))
    expect(lib.helped()).toEqual({ help: require('./lib/helper').help, called: true })`),
  live: importing('lib.bump()\nexpect([lib.count, lib.seen()]).toEqual([1, 1])'),
  effects: importing(`expect(loaded).toEqual(expect.arrayContaining(${AT_ONCE}))`),
  'cycle-from-base': importing('expect(new lib.Base().make()).toBeInstanceOf(lib.Derived)', FAMILY),
  'cycle-from-derived': importing('expect(new lib.Derived()).toBeInstanceOf(lib.Base)', FAMILY),
  'cycle-of-leaves': importing("expect([lib.pong(3), lib.ping(3)]).toEqual(['ping', 'pong'])"),
  'cycle-from-leaf': importing(
    "expect([seen(), lib.greet()]).toEqual([0, 'hello'])",
    `import { seen } from './lib/text'\n${BARREL}`,
  ),
  'mock-leaf': importing(
    "expect(lib.greet()).toBe('mocked')",
    `${BARREL}\njest.mock('./lib/text', () => ({ greet: () => 'mocked' }))`,
  ),
  'mock-nested-leaf': importing(
    'expect(lib.deep).toBe(2)',
    `${BARREL}\njest.mock('./lib/nested/deep', () => ({ deep: 2 }))`,
  ),
  'mock-barrel': importing(
    "expect([lib.greet(), jest.requireActual('./lib').area]).toEqual(['mocked', 1])",
    `${BARREL}\njest.mock('./lib', () => ({ greet: () => 'mocked' }))`,
  ),
  'mock-part-of-barrel': importing(
    'expect([lib.other, lib.deep]).toEqual([2, 1])',
    `${BARREL}\njest.mock('./lib/nested', () => ({ ...jest.requireActual('./lib/nested'), other: 2 }))`,
  ),
  'mock-later': importing(
    "jest.doMock('./lib/text', () => ({ greet: () => 'mocked' }))\nexpect(lib.greet()).toBe('hello')",
  ),
  'mock-in-block': importing(
    "  jest.mock('./lib/text', () => ({ greet: () => 'mocked' }))\nexpect(lib.greet()).toBe('hello')",
  ),
  'mock-in-hook': greets('hello', `${BARREL}\nbeforeAll(() => jest.${MOCK})`),
  'mock-unindented': greets('hello', `${BARREL}\nbeforeAll(() => {\njest.${MOCK}\n})`),
  'mock-on-next-line': greets('hello', `${BARREL}\nbeforeAll(() => jest\n.${MOCK})`),
  'mock-in-chain': greets('hello', `${BARREL}\njest.useRealTimers().${MOCK}`),
  'mock-by-key': greets('hello', `${BARREL}\njest${MOCK.replace('mock', "['mock']")}`),
  'mock-under-if': greets('hello', `${BARREL}\nif (test) { jest.${MOCK} }`),
  'mock-by-alias': greets(
    'hello',
    `import { jest as j } from '@jest/globals'\n${BARREL}\nbeforeAll(() => j.${MOCK})`,
  ),
  'mock-by-variable': greets('hello', `${BARREL}\nconst j = jest\nj.${MOCK}`),
  'mock-destructured': greets('hello', `${BARREL}\nconst { mock } = jest\n${MOCK}`),
  'mock-in-later-helper': greets('hello', `${BARREL}\nimport './mocks'`),
  'spy-on-path': spyingOn('path', 'basename dirname join relative resolve'),
  automock: importing(
    'expect([lib.greet, lib.space.inner].map(jest.isMockFunction)).toEqual([true, true])',
    `${BARREL}\njest.mock('./lib')`,
  ),
  'automock-leaf': importing(
    'expect([lib.bump, lib.greet].map(jest.isMockFunction)).toEqual([true, false])',
    `${BARREL}\njest.mock('./lib/counter')`,
  ),
  'automock-under-leaf': importing(
    'lib.bump.mockReturnValue(7)\nexpect(poke()).toBe(7)',
    `${BARREL}\nimport { poke } from './lib/text'\njest.mock('./lib')`,
  ),
  spy: importing(`jest.spyOn(require('./lib/text'), 'greet').mockReturnValue('spied')
    jest.spyOn(lib.space, 'inner').mockReturnValue('spied')
    jest.spyOn(lib, 'helped').mockReturnValue('spied')
    expect([lib.greet(), require('./lib/space').inner(), lib.helped()]).toEqual(['spied', 'spied', 'spied'])
    expect(() => jest.spyOn(lib, 'bump')).toThrow(/redefine|configurable/)`),
  'replace-namespace': importing("require('./lib').space = 'other'\nexpect(lib.space).toBe('other')"),
  reset: importing("jest.resetModules()\nrequire('./lib').bump()\nexpect(lib.count).toBe(0)"),
  'reset-in-helper': importing(
    "startAfresh()\nrequire('./lib').bump()\nexpect(lib.count).toBe(0)",
    `${BARREL}\nimport { startAfresh } from './fresh'`,
  ),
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
  'words-in-comment': staysLazy(
    `${BARREL}\n// jest.resetModules()\n/*\n  jest.${MOCK}\n*/\n// import './mocks'`,
  ),
  'words-in-string': staysLazy(BARREL, 'expect("jest.doMock(a); jest.isolateModules(b)").toBeTruthy()'),
  'other-mocks': staysLazy(BARREL, 'expect([jest.fn().mock, { mock() {} }.mock()]).toHaveLength(2)'),
  'mock-indented': staysLazy(`${BARREL}\n  jest\n    .mock('./fresh', () => ({}))\n    .unmock('./outer')`),
  'mock-in-earlier-helper': staysLazy(`import './mocks'\n${BARREL}`, "expect(loaded).not.toContain('deep')"),
  'mocked-built-ins': staysLazy(
    [
      BARREL,
      ...['vm', 'fs', 'module', 'path', 'node:vm'].map((name) => `jest.mock('${name}', () => ({}))`),
    ].join('\n'),
  ),
  'fake-timers': staysLazy(
    "jest.useFakeTimers()\nconst lib = require('./lib')",
    'expect(jest.getTimerCount()).toBe(0)',
  ),
  'spy-on-fs': spyingOn('fs', FS, "expect(loaded).not.toContain('text')"),
  'spy-on-vm': spyingOn('vm', 'runInThisContext runInNewContext', "expect(loaded).not.toContain('text')"),
  'spy-on-module': spyingOn('module', 'createRequire', "expect(loaded).not.toContain('text')"),
}

const testFiles = (tests) =>
  Object.fromEntries(Object.entries(tests).map(([name, text]) => [`${name}.test.js`, text]))

const projectFiles = (onDemand, tests) => ({
  ...SOURCES,
  ...testFiles(tests),
  'package.json': JSON.stringify({ name: 'app', babelMacros: { moddef: { onDemand } } }),
})

module.exports = { ALIKE, BARREL, LAZY, babelConfig, importing, projectFiles, testFiles }
