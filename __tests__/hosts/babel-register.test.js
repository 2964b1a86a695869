const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { createProject, declare, writeFiles } = require('../support')
const { babelConfig } = require('../support/on-demand')

const MAIN = `require(${JSON.stringify(require.resolve('@babel/register'))})({ extensions: ['.js', '.ts'] })
  globalThis.runs = 0
  const lib = require('./lib')
  console.log(JSON.stringify({ names: Object.keys(lib).sort().join(' '), own: lib.own(), runs }))`

/** The barrel has an export of each kind that Babel moves to the top, and counts its own runs. */
const barrel = (template, own = '0') =>
  declare(template, `export { kept } from '../kept'\nexport function own() { return ${own} }\nruns++`)

function registerProject(files, options = {}) {
  const root = createProject({
    'package.json': JSON.stringify({ babelMacros: { moddef: options } }),
    'babel.config.json': babelConfig(),
    'main.js': MAIN,
    'kept.js': 'export const kept = 1',
    'lib/a.js': 'export const one = 1',
    'lib/b.js': 'export const two = 2',
    ...files,
  })
  function run(variables, nodeFlags = []) {
    const env = { ...process.env, BABEL_CACHE_PATH: path.join(root, 'node_modules/cache.json'), ...variables }
    const args = [...nodeFlags, 'main.js']
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, env, encoding: 'utf8' })
    return { ...JSON.parse(stdout || '{}'), stderr }
  }
  return { root, run }
}

const exporting = (names, own = 0) => ({ names, own, runs: 1, stderr: '' })

test.each([
  ['index.js', {}, 'development'],
  ['index.ts', {}, 'production'],
  ['index.js', { onDemand: true }, 'development'],
])('%s with %j in %s follows a new file and a deleted one', (file, options, NODE_ENV) => {
  const { root, run } = registerProject({ [`lib/${file}`]: barrel('pub flat(pub) mod *') }, options)
  expect(run({ NODE_ENV })).toEqual(exporting('a b kept one own two'))
  writeFiles(root, { 'lib/c.js': 'export const three = 3' })
  expect(run({ NODE_ENV })).toEqual(exporting('a b c kept one own three two'))
  fs.rmSync(path.join(root, 'lib/a.js'))
  expect(run({ NODE_ENV })).toEqual(exporting('b c kept own three two'))
})

test('it follows a switched feature, there and back', () => {
  const { run } = registerProject({ 'lib/index.js': barrel('pub use self::a::one for cfg(feature = "a")') })
  expect([{}, { MODDEF_FEATURES: 'a' }, {}].map((variables) => run(variables))).toEqual(
    ['kept own', 'kept one own', 'kept own'].map((names) => exporting(names)),
  )
})

test('it follows an export that moves, and leaves the barrel alone after any other edit', () => {
  const { root, run } = registerProject({ 'lib/index.js': barrel('flat mod { a, b }', 'one') })
  const timeOfBarrel = () => fs.statSync(path.join(root, 'lib/index.js')).mtimeMs
  const before = timeOfBarrel()
  expect(run()).toEqual(exporting('kept own', 1))
  writeFiles(root, { 'lib/a.js': 'export const one = 11' })
  expect([run(), timeOfBarrel()]).toEqual([exporting('kept own', 11), before])
  writeFiles(root, { 'lib/a.js': '', 'lib/b.js': 'export const one = 2' })
  expect(run()).toEqual(exporting('kept own', 2))
})

test('a barrel that cannot be touched says that it is stale', () => {
  const readOnly = "require('fs').utimesSync = () => { throw new Error('EROFS') }"
  const { root, run } = registerProject({ 'lib/index.js': barrel('pub mod *'), 'read-only.js': readOnly })
  expect(run()).toEqual(exporting('a b kept own'))
  writeFiles(root, { 'lib/c.js': '' })
  expect(run({}, ['-r', './read-only.js'])).toEqual({
    ...exporting('a b kept own'),
    stderr: expect.stringMatching(/lib.index\.js is stale[^]*removed from lib[^]*BABEL_DISABLE_CACHE=1/),
  })
})
