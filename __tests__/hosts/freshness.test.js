const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { runExpansion } = require('../../src/hosts/freshness/run')
const { changesIn } = require('../../src/project/inputs')
const { CHECKOUT, compile, createProject, declare, linesOf, writeFiles } = require('../support')

const MACROS = require.resolve('babel-plugin-macros')
const PRESET_ENV = [require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]
const LIBRARY = {
  'lib/index.js': declare('pub mod *, pub mod b for cfg(feature = "b")'),
  'lib/a.js': 'export const one = 1',
  'lib/b.js': 'export const two = 2',
}
const FLAT = { ...LIBRARY, 'lib/index.js': declare('flat mod a', 'export const copy = one') }

const JEST = path.join(CHECKOUT, 'node_modules/jest/bin/jest.js')

const node = (root, args, variables) =>
  spawnSync(process.execPath, args, { cwd: root, env: { ...process.env, ...variables }, encoding: 'utf8' })

describe('the record of inputs', () => {
  function record(files) {
    const root = createProject(files)
    const settings = { cwd: root, envName: 'test', caller: {} }
    const { inputs } = runExpansion(settings, path.join(root, 'lib/index.js'))
    const changes = () =>
      changesIn(inputs).map(({ kind, name, how }) => `${kind} ${name.replace(root + path.sep, '')} ${how}`)
    return { root, inputs, changes }
  }

  test.each([
    ['a new file', { 'lib/c.js': '' }, ['folder lib changed']],
    ['a module whose exports it read', { 'lib/a.js': 'export const uno = 1' }, ['file lib/a.js changed']],
    ['the manifest', { 'package.json': '{}' }, ['file package.json changed']],
    ['no module that it did not read', { 'lib/b.js': '' }, []],
    ['no file that is saved with the same text', FLAT, []],
  ])('shows %s', (_, edits, expected) => {
    const { root, changes } = record(FLAT)
    writeFiles(root, edits)
    expect(changes()).toEqual(expected)
  })

  test('shows a deleted module and a new file of options', () => {
    const { root, changes } = record(FLAT)
    fs.rmSync(path.join(root, 'lib/a.js'))
    writeFiles(root, { '.babel-plugin-macrosrc': '{}' })
    expect(changes()).toEqual(
      expect.arrayContaining(['file lib/a.js deleted', 'file .babel-plugin-macrosrc created']),
    )
  })

  test('shows a variable, and is plain data', () => {
    const { inputs, changes } = record(LIBRARY)
    expect(JSON.parse(JSON.stringify(inputs))).toEqual(inputs)
    const variables = jest.replaceProperty(process, 'env', { ...process.env, MODDEF_FEATURES: 'b' })
    const found = changes()
    variables.restore()
    expect(found).toEqual(['variable MODDEF_FEATURES created'])
  })
})

describe('the guard', () => {
  const IN_JEST = { envName: 'test', caller: { name: 'babel-jest' } }
  const codeOf = (text, settings) => compile({ ...LIBRARY, 'lib/index.js': text }, settings).code

  test.each([
    ['pub mod *', ''],
    ['flat mod a', 'export const copy = one'],
    ['pub mod a for cfg(feature = "a")', ''],
    ['pub mod a, pub mod b for cfg(test)', ''],
  ])('is on `%s`', (template, rest) => {
    expect(codeOf(declare(template, rest), IN_JEST)).toContain('guard.js')
  })

  test.each(['pub mod a', 'pub mod a, flat(pub) mod b'])('is not on `%s`', (template) => {
    expect(codeOf(declare(template), IN_JEST)).toBe(codeOf(declare(template), { envName: 'test' }))
  })

  test.each([
    ['babel-jest', 'production'],
    ['babel-loader', 'production'],
    ['@babel/cli', 'test'],
    ['@babel/cli', 'development'],
  ])('leaves no trace for %s in %s', (name, envName) => {
    const code = codeOf(LIBRARY['lib/index.js'], { envName, caller: { name } })
    expect(linesOf(code)).toEqual(["import * as a from './a'", 'export { a }'])
  })
})

describe('Jest with no config and a warm cache', () => {
  const CHECK = "test('one', () => expect(Object.keys(lib)).toContain('a'))"
  const IMPORT_AND_CHECK = `import * as lib from './lib/index.js'\n${CHECK}`

  function jestProject(files, { nodeFlags = [], flags = [] } = {}) {
    const root = createProject({
      'babel.config.json': JSON.stringify({ presets: [PRESET_ENV], plugins: [MACROS] }),
      ...LIBRARY,
      ...files,
    })
    const cache = `--cacheDirectory=${path.join(root, 'node_modules/.cache')}`
    function runJest(variables) {
      const { status, stderr } = node(root, [...nodeFlags, JEST, cache, '--runInBand', ...flags], variables)
      return { status, stderr }
    }
    return { root, runJest }
  }

  function expectEachToPassThenFail(tests, { files, ...how } = {}) {
    const { root, runJest } = jestProject({ ...tests, ...files }, how)
    expect(runJest()).toMatchObject({ status: 0 })
    writeFiles(root, { 'lib/c.js': 'export const three = 3' })
    const { status, stderr } = runJest()
    const reports = stderr
      .split('Summary of all failing tests')[0]
      .split(/^FAIL /m)
      .slice(1)
    const advice = /lib.index\.js is stale[^]*added to or removed from lib\/[^]*--clearCache/
    expect(reports).toEqual(Object.keys(tests).map(() => expect.stringMatching(advice)))
    expect(status).toBe(1)
  }

  test('is not disturbed by edits that leave the expansion the same', () => {
    const { root, runJest } = jestProject({
      ...FLAT,
      'lib.test.js':
        "import { copy } from './lib'\ntest('copy', () => void process.stderr.write(`<${copy}>`))",
    })
    expect(runJest()).toEqual({ status: 0, stderr: expect.stringContaining('<1>') })
    writeFiles(root, {
      'lib/a.js': '// Longer now.\nexport const one = 11',
      'lib/notes.txt': '',
      'package.json': '{ "name": "app", "version": "2.0.0" }',
    })
    expect(runJest()).toEqual({ status: 0, stderr: expect.stringContaining('<11>') })
  })

  test('fails with advice under automock and a mocked fs', () => {
    expectEachToPassThenFail({
      'automock.test.js': `jest.enableAutomock()\njest.unmock('./lib/index.js')\n${IMPORT_AND_CHECK}`,
      'mocked-barrel.test.js': `jest.mock('./lib/index.js')\n${IMPORT_AND_CHECK}`,
      'fs.test.js': `jest.mock('fs', () => ({}))\njest.mock('node:fs', () => ({}))\n${IMPORT_AND_CHECK}`,
      'vm.test.js': `jest.mock('vm', () => ({}))\njest.mock('module', () => ({}))\n${IMPORT_AND_CHECK}`,
      'spy.test.js': `jest.spyOn(require('fs'), 'readdirSync')
        try { require('./lib') } finally { jest.restoreAllMocks() }
        test('loads', () => {})`,
    })
  })

  test.each([
    ['a built-in condition', declare('pub mod a, pub mod b for cfg(env = "staging")'), 'env="staging"'],
    ['a platform', declare('pub mod a, pub mod b for cfg(target_os = "aix")'), 'target_os="aix"'],
    ['the `cfg` tag', "import { cfg } from 'moddef.macro'\nexport const a = cfg`test`", 'test="no"'],
  ])('names MODDEF_CFG when it overrides %s', (_, text, MODDEF_CFG) => {
    const { runJest } = jestProject({ 'lib/index.js': text, 'lib.test.js': IMPORT_AND_CHECK })
    expect(runJest()).toMatchObject({ status: 0 })
    expect(runJest({ MODDEF_CFG })).toEqual({
      status: 1,
      stderr: expect.stringMatching(/is stale[^]*the variable MODDEF_CFG is set now/),
    })
  })

  test('fails with advice under --coverage', () => {
    expectEachToPassThenFail({ 'lib.test.js': IMPORT_AND_CHECK }, { flags: ['--coverage'] })
  })

  test('fails with advice in ESM mode', () => {
    expectEachToPassThenFail(
      { 'lib.test.js': `${IMPORT_AND_CHECK}\ntest('esm', () => expect(import.meta.url).toMatch(/^file:/))` },
      { files: { 'package.json': '{ "type": "module" }' }, nodeFlags: ['--experimental-vm-modules'] },
    )
  })
})

test.each([['-c app/jest.config.js'], ['--rootDir app --preset moddef.macro'], ['--projects app other']])(
  '`jest %s --findRelatedTests` follows a new file with a warm cache',
  (flags) => {
    const config = "module.exports = { preset: 'moddef.macro' }"
    const root = createProject({
      'app/package.json': '{ "name": "inner" }',
      'app/jest.config.js': config,
      'app/lib/index.js': declare('pub mod *'),
      'app/lib/a.js': '',
      'app/lib.test.js': "import './lib'",
      'other/jest.config.js': config,
    })
    const TMPDIR = path.join(root, 'node_modules/.cache')
    const related = (file) =>
      node(root, [JEST, ...flags.split(' '), '--listTests', '--findRelatedTests', file], {
        TMPDIR,
      }).stdout.trim()
    const countMaps = () =>
      fs.readdirSync(TMPDIR, { recursive: true }).filter((name) => /haste-map/.test(name)).length
    fs.mkdirSync(TMPDIR)
    expect(related('app/lib/a.js')).toBe(path.join(root, 'app/lib.test.js'))
    const maps = countMaps()
    writeFiles(root, { 'app/lib/notes.txt': '' })
    expect([related('app/lib/a.js'), countMaps()]).toEqual([path.join(root, 'app/lib.test.js'), maps])
    writeFiles(root, { 'app/lib/b.js': '' })
    expect(related('app/lib/b.js')).toBe(path.join(root, 'app/lib.test.js'))
  },
)

test.each([
  ['package.json', (options) => `{ "babelMacros": ${options} }`],
  ['.babel-plugin-macrosrc', (options) => options],
  ['babel-plugin-macros.config.js', (options) => `module.exports = ${options}`],
])('one process reads the options again when %s changes', (file, wrap) => {
  const textWith = (features) => wrap(JSON.stringify({ moddef: { features } }))
  const script = `const babel = require(${JSON.stringify(require.resolve('@babel/core'))})
    const hasB = () => babel.transformFileSync('lib/index.js', { plugins: [${JSON.stringify(MACROS)}] }).code.includes('./b')
    const before = hasB()
    require('fs').writeFileSync(${JSON.stringify(file)}, ${JSON.stringify(textWith(['b']))})
    console.log(JSON.stringify([before, hasB()]))`
  const root = createProject({ ...LIBRARY, [file]: textWith([]), 'twice.js': script })
  expect(node(root, ['twice.js'])).toMatchObject({ stdout: '[false,true]\n', stderr: '' })
})
