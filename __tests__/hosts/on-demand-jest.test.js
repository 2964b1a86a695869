const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { createProject, declare, writeFiles } = require('../support')
const {
  ALIKE,
  BARREL,
  LAZY,
  babelConfig,
  importing,
  projectFiles,
  testFiles,
} = require('../support/on-demand')

const projectWith = (onDemand, tests, more) => createProject({ ...projectFiles(onDemand, tests), ...more })

function expectPassing(root, count, ...flags) {
  const args = [require.resolve('jest/bin/jest'), '-i', '--cacheDirectory=node_modules/.cache', ...flags]
  const { stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
  expect(stderr).toMatch(new RegExp(`Tests: +${count} passed, ${count} total`))
  return stderr
}

test('it passes the tests that the eager barrel does, with the same coverage of the barrel, and loads only what is read', () => {
  const [eager, onDemand] = [ALIKE, { ...ALIKE, ...LAZY }].map((tests) => {
    const root = projectWith(tests !== ALIKE, tests)
    expect(expectPassing(root, Object.keys(tests).length, '--coverage')).not.toContain('moddef.macro:')
    const coverage = JSON.parse(fs.readFileSync(path.join(root, 'coverage/coverage-final.json'), 'utf8'))
    const { s, f, b } = coverage[path.join(root, 'lib/index.ts')]
    return [s, f, b].map((counts) => Object.values(counts).map(Boolean))
  })
  expect(onDemand).toEqual(eager)
  expect(eager.flat()).toContain(true)
})

test("it stays lazy without Jest's globals, and loose output lets a test spy on the barrel", () => {
  const head = `import { expect, jest, test } from '@jest/globals'\n${BARREL}`
  const spy = importing(
    `expect(loaded).not.toContain('text')
    const spy = jest.spyOn(lib, 'greet').mockReturnValue('spied')
    expect(lib.greet()).toBe('spied')
    spy.mockRestore()
    expect(lib.greet()).toBe('hello')`,
    head,
  )
  const more = {
    'babel.config.json': babelConfig({ loose: true }),
    'lib/index.ts': declare('flat(pub) mod { text, counter }, mod effect'),
  }
  expectPassing(projectWith(true, { spy }, more), 1, '--injectGlobals=false')
})

test.each([false, true])(
  "a test's mock comes too late for a barrel of a set-up file (onDemand: %s)",
  (onDemand) => {
    const tests = {
      late: importing("expect(lib.greet()).toBe('hello')", `${BARREL}\njest.mock('./lib/text')`),
      plain: importing(`expect(loaded.includes('text')).toBe(${!onDemand})`),
    }
    expectPassing(
      projectWith(onDemand, tests, { 'set-up.js': BARREL }),
      2,
      '--setupFilesAfterEnv=./set-up.js',
    )
  },
)

describe('with `resetModules` in the config', () => {
  const tests = {
    shared: importing('bump()\nexpect(lib.count).toBe(1)', `${BARREL}\nimport { bump } from './lib/counter'`),
  }
  const config = 'module.exports = { resetModules: true }'

  test('the barrel shares its modules with the test', () => {
    expectPassing(projectWith(true, tests, { 'jest.config.js': config }), 1)
  })

  test('a config that it cannot see brings a warning', () => {
    const twice = `${importing('lib.bump()')}\ntest('later', () => expect(lib.count).toBe(1))`
    const root = projectWith(true, { twice }, { 'settings/unit.js': config.replace('{', "{ rootDir: '..',") })
    expect(expectPassing(root, 2, '--config=settings/unit.js')).toMatch(
      /Jest reset its modules after \S+index\.ts/,
    )
  })
})

test('a cached map follows an export that is added or moved, and a module that it cannot read loads everything', () => {
  const root = projectWith(true, { map: importing('expect(lib.area).toBe(1)') })
  const expectAfter = (files, body) => {
    writeFiles(root, { ...files, ...testFiles({ map: importing(body) }) })
    expectPassing(root, 1)
  }
  expectPassing(root, 1)
  expectAfter(
    { 'lib/shapes.ts': 'export interface Shape { side: 1 }\nexport const area = 5' },
    "expect([lib.area, loaded.includes('text')]).toEqual([5, false])",
  )
  expectAfter(
    { 'lib/shapes.ts': '', 'lib/counter.js': 'export const area = 2, added = 3' },
    "expect([lib.area, lib.added, 'bump' in lib, loaded.includes('text')]).toEqual([2, 3, false, false])",
  )
  expectAfter(
    { 'lib/counter.js': "exports['are' + 'a'] = 4" },
    "expect([lib.area, loaded.includes('text')]).toEqual([4, true])",
  )
})

test('@babel/register loads on demand, and its cached map follows an edit', () => {
  const main = `require(${JSON.stringify(require.resolve('@babel/register'))})({ extensions: ['.js', '.ts'] })
    const lib = require('./lib')
    console.log(JSON.stringify([lib.area, lib.added, loaded.includes('text')]))`
  const root = projectWith(true, {}, { 'main.js': main })
  const env = { ...process.env, BABEL_CACHE_PATH: path.join(root, 'cache.json') }
  const runMain = () => JSON.parse(spawnSync(process.execPath, ['main.js'], { cwd: root, env }).stdout)
  expect(runMain()).toEqual([1, null, false])
  expect(fs.readFileSync(env.BABEL_CACHE_PATH, 'utf8')).toContain('index.ts')
  writeFiles(root, { 'lib/shapes.ts': '', 'lib/counter.js': 'export const area = 2, added = 3' })
  expect(runMain()).toEqual([2, 3, false])
})
