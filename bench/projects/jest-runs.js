const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')

const { PACKAGES, adoptedOf, originalOf } = require('./real')

const TEST_FILES = 20
const JEST = path.join(path.dirname(require.resolve('jest/package.json')), 'bin/jest.js')
const COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')
const NAMESPACES = require.resolve('@babel/plugin-transform-export-namespace-from')
const REEXPORT = /^export \{ (default as )?(\w+) \} from '(.+)'/gm

/** Names spread evenly over a barrel's plain re-exports, each with the import that goes straight to its file. */
function namesOf(name, listFile) {
  const files = originalOf(name)
  const all = [...files[listFile].matchAll(REEXPORT)].flatMap(([, isDefault, exported, from]) => {
    const file = path.posix.join(path.posix.dirname(listFile), from)
    const isType = new RegExp(`export (interface|type) ${exported}\\b`).test(files[`${file}.ts`] ?? '')
    return isType || exported === 'default'
      ? []
      : { exported, direct: `import ${isDefault ? exported : `{ ${exported} }`} from './${file}'` }
  })
  return Array.from(
    { length: TEST_FILES * 2 },
    (_, index) => all[Math.floor((index * all.length) / (TEST_FILES * 2))],
  )
}

function testFilesOf(names, importsOf) {
  return Object.fromEntries(
    Array.from({ length: TEST_FILES }, (_, index) => {
      const pair = [names[index], names[index + TEST_FILES]]
      const checks = pair.map(({ exported }) => `expect(${exported}).toBeDefined()`).join('; ')
      return [`t${index}.test.js`, `${importsOf(pair)}\ntest('names', () => { ${checks} })\n`]
    }),
  )
}

function runJest() {
  return spawnSync(process.execPath, [JEST, '--runInBand', '--cacheDirectory=node_modules/.cache'], {
    encoding: 'utf8',
  }).stderr
}

/** Whole `jest` runs of 20 test files that each import two names of a package. `listFile` has its re-exports. */
function jestBenchmark(name, listFile = PACKAGES[name].barrel) {
  const throughBarrel = (pair) =>
    `import { ${pair.map(({ exported }) => exported).join(', ')} } from './${PACKAGES[name].barrel}'`
  const project =
    ({ sources = originalOf, importsOf = throughBarrel, plugins = () => [] }) =>
    () => ({
      ...sources(name),
      ...testFilesOf(namesOf(name, listFile), importsOf),
      'package.json': JSON.stringify({ name: 'bench', babelMacros: { moddef: { onDemand: true } } }),
      'babel.config.json': JSON.stringify({
        plugins: [...plugins(), NAMESPACES, COMMONJS],
        presets: [require.resolve('@babel/preset-typescript')],
      }),
    })
  const projects = {
    onDemand: project({ sources: adoptedOf, plugins: () => [require.resolve('babel-plugin-macros')] }),
    direct: project({ importsOf: (pair) => pair.map(({ direct }) => direct).join('\n') }),
  }
  const check = (report) => assert.match(report, new RegExp(`Tests: +${TEST_FILES} passed`))
  const warmUps = {
    cold: () => fs.rmSync('node_modules/.cache', { recursive: true, force: true }),
    warm: () => void (fs.existsSync('node_modules/.cache') || runJest()),
  }
  const states = Object.keys(warmUps)
  return {
    description: `whole Jest runs of ${TEST_FILES} test files that each import two names of ${name}`,
    rounds: 3,
    contenders: Object.fromEntries(
      states.flatMap((state) =>
        Object.entries(projects).map(([style, files]) => [
          `${style}, ${state}`,
          { files, warmUp: warmUps[state], run: runJest, check },
        ]),
      ),
    ),
    ratios: states.map((state) => ({
      of: `onDemand, ${state}`,
      to: `direct, ${state}`,
      metric: 'wall',
      atMost: 1.2,
    })),
  }
}

module.exports = { jestBenchmark }
