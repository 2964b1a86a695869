const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')

const { globSync } = require('tinyglobby')
const { installed } = require('../harness/packages')
const { IMPORTERS: TEST_FILES, directImports, importsFrom, pairsOf } = require('./names')
const { PACKAGES, adoptedOf, originalOf } = require('./real')
/** Enough where a contender is slow, and far from the others. */
const FEW_ROUNDS = 3
const CACHE = 'node_modules/.cache'
const JEST = [require.resolve('jest/bin/jest'), '--runInBand', `--cacheDirectory=${CACHE}`]
const COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')
const NAMESPACES = require.resolve('@babel/plugin-transform-export-namespace-from')
const MACROS = require.resolve('babel-plugin-macros')
const TRANSFORM_BARRELS = installed('babel-plugin-transform-barrels', '1.0.23', { '@babel/core': '7' })
function testFilesOf(pairs, importsOf) {
  return Object.fromEntries(
    pairs.map((pair, index) => {
      const checks = pair.map(({ exported }) => `expect(${exported}).toBeDefined()`).join('; ')
      return [`t${index}.test.js`, `${importsOf(pair)}\ntest('names', () => { ${checks} })\n`]
    }),
  )
}

const runJest = () => execFileSync(process.execPath, JEST, { stdio: 'pipe' })

/** Whole `jest` runs of 20 test files that each import two names of a package. `listFile` has its re-exports. */
function jestBenchmark(name, listFile = PACKAGES[name].barrel) {
  const { barrel } = PACKAGES[name]

  const index = barrel.replace(/\w+(?=\.\w+$)/, 'index')
  const filesOf = ({
    sources = originalOf,
    importsOf = importsFrom(barrel),
    plugins = [],
    isLazy = false,
    jest,
  }) => ({
    ...sources(name),
    ...testFilesOf(pairsOf(name, listFile), importsOf),
    'package.json': JSON.stringify({ name: 'bench', jest, babelMacros: { moddef: { onDemand: true } } }),
    // `lazy: true` would leave relative imports alone.
    'babel.config.js': `module.exports = {
      plugins: [...${JSON.stringify([...plugins, NAMESPACES])}, [${JSON.stringify(COMMONJS)}, { lazy: ${isLazy && '() => true'} }]],
      presets: [${JSON.stringify(require.resolve('@babel/preset-typescript'))}],
    }`,
  })
  const onDemand = { sources: adoptedOf, plugins: [MACROS] }
  const rivals = {
    direct: { importsOf: directImports },
    lazy: { isLazy: true },
    'hand-written': { rounds: FEW_ROUNDS },
    // This plugin takes only a file named `index` for a barrel.
    'transform-barrels': {
      sources: () => ({ ...originalOf(name), [index]: originalOf(name)[barrel] }),
      importsOf: importsFrom(index),
      rounds: FEW_ROUNDS,
      plugins: [[TRANSFORM_BARRELS, { executorName: 'jest' }]],
    },
  }

  /** The state of a project that is being worked on: the cached barrel is older than some of its modules. */
  function editAndRun() {
    runJest()
    for (const [{ file }] of pairsOf(name, listFile).slice(0, 5))
      fs.appendFileSync(fs.existsSync(file) ? file : `${file}.ts`, '\nconst edited = true\n')
    runJest()
  }
  const states = {
    cold: () => fs.rmSync(CACHE, { recursive: true, force: true }),
    warm: () => fs.existsSync(CACHE) || runJest(),
    edited: () => fs.existsSync(CACHE) || editAndRun(),
  }
  const contender = (project, state) => ({
    files: () => filesOf(project),
    rounds: project.rounds,
    warmUp: states[state],
    command: JEST,
    check: ({ stderr }) => assert.match(stderr, new RegExp(`Tests: +${TEST_FILES} passed`)),
    count: () => ({ compiled: globSync(`${CACHE}/jest-transform-cache-*/**/*.map`).length }),
  })
  const ratio = (of, to, atMost) => ({ of, to, metric: 'wall', atMost })
  return {
    description: `whole Jest runs of ${TEST_FILES} test files that each import two names of ${name}`,
    rounds: 9,
    contenders: Object.fromEntries([
      ...['cold', 'warm'].flatMap((state) =>
        Object.entries({ onDemand, ...rivals }).map(([style, each]) => [
          `${style}, ${state}`,
          contender(each, state),
        ]),
      ),
      ['onDemand, edited', contender(onDemand, 'edited')],
      ['onDemand and preset, warm', contender({ ...onDemand, jest: { preset: 'moddef.macro' } }, 'warm')],
    ]),
    ratios: [
      ...['cold', 'warm'].flatMap((state) =>
        Object.keys(rivals).map((style) =>
          ratio(`onDemand, ${state}`, `${style}, ${state}`, style === 'direct' ? 1.2 : 1),
        ),
      ),
      ratio('onDemand, edited', 'direct, warm'),
      ratio('onDemand and preset, warm', 'direct, warm', 1.15),
    ],
  }
}

module.exports = { jestBenchmark }
