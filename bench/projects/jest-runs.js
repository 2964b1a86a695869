const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { globSync } = require('tinyglobby')
const { installed } = require('../harness/packages')
const { PACKAGES, adoptedOf, originalOf } = require('./real')

const TEST_FILES = 20
/** Enough where a contender is slow, and far from the others. */
const FEW_ROUNDS = 3
const CACHE = 'node_modules/.cache'
const JEST = [require.resolve('jest/bin/jest'), '--runInBand', `--cacheDirectory=${CACHE}`]
const COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')
const NAMESPACES = require.resolve('@babel/plugin-transform-export-namespace-from')
const MACROS = require.resolve('babel-plugin-macros')
const TRANSFORM_BARRELS = installed('babel-plugin-transform-barrels', '1.0.23', { '@babel/core': '7' })
const REEXPORT = /^export \{ (default as )?(\w+) \} from '(.+)'/gm

/** Names spread evenly over a barrel's plain re-exports, each with the import that goes straight to its file. */
function namesOf(name, listFile) {
  const files = originalOf(name)
  const all = [...files[listFile].matchAll(REEXPORT)].flatMap(([, isDefault, exported, from]) => {
    const file = path.posix.join(path.posix.dirname(listFile), from)
    const isType = new RegExp(`export (interface|type) ${exported}\\b`).test(files[`${file}.ts`] ?? '')
    return isType || exported === 'default'
      ? []
      : { exported, file, direct: `import ${isDefault ? exported : `{ ${exported} }`} from './${file}'` }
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

const runJest = () => execFileSync(process.execPath, JEST, { stdio: 'pipe' })

/** Whole `jest` runs of 20 test files that each import two names of a package. `listFile` has its re-exports. */
function jestBenchmark(name, listFile = PACKAGES[name].barrel) {
  const { barrel } = PACKAGES[name]
  const importsFrom = (file) => (pair) =>
    `import { ${pair.map(({ exported }) => exported).join(', ')} } from './${file}'`
  const index = barrel.replace(/\w+(?=\.\w+$)/, 'index')
  const filesOf = ({
    sources = originalOf,
    importsOf = importsFrom(barrel),
    plugins = [],
    isLazy = false,
    jest,
  }) => ({
    ...sources(name),
    ...testFilesOf(namesOf(name, listFile), importsOf),
    'package.json': JSON.stringify({ name: 'bench', jest, babelMacros: { moddef: { onDemand: true } } }),
    // `lazy: true` would leave relative imports alone.
    'babel.config.js': `module.exports = {
      plugins: [...${JSON.stringify([...plugins, NAMESPACES])}, [${JSON.stringify(COMMONJS)}, { lazy: ${isLazy && '() => true'} }]],
      presets: [${JSON.stringify(require.resolve('@babel/preset-typescript'))}],
    }`,
  })
  const onDemand = { sources: adoptedOf, plugins: [MACROS] }
  const rivals = {
    direct: { importsOf: (pair) => pair.map(({ direct }) => direct).join('\n') },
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
    for (const { file } of namesOf(name, listFile).slice(0, 5))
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
      [
        'onDemand and preset, warm',
        contender({ ...onDemand, rounds: FEW_ROUNDS, jest: { preset: 'moddef.macro' } }, 'warm'),
      ],
    ]),
    ratios: [
      ...['cold', 'warm'].flatMap((state) =>
        Object.keys(rivals).map((style) =>
          ratio(`onDemand, ${state}`, `${style}, ${state}`, style === 'direct' ? 1.2 : 1),
        ),
      ),
      ratio('onDemand, edited', 'direct, warm'),
      ratio('onDemand and preset, warm', 'direct, warm'),
    ],
  }
}

module.exports = { jestBenchmark }
