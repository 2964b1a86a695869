const assert = require('node:assert/strict')
const { spawn, spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { setTimeout: sleep } = require('node:timers/promises')
const { pathToFileURL } = require('node:url')
const { launchChromium } = require('../../__tests__/e2e/support/browser')
const { freePort } = require('../../__tests__/e2e/support/servers')
const { installed, newerNode } = require('../harness/packages')
const { IMPORTERS, directImports, importsFrom, pairsOf } = require('./names')
const { PACKAGES, adoptedOf, originalOf } = require('./real')

const VITE = '8.4.5'
const VITEST = { 4: '4.1.12', 5: '5.1.2' }
const TARGET = 1.15
const ENTRY_SHAKING = path.join(
  installed('vite-plugin-entry-shaking', '0.5.2', { vite: VITE }),
  'dist/index.mjs',
)

/** Enough where a contender is slow, and far from the others. */
const FEW_ROUNDS = 3

/** Vite compiles file by file, and must be told which of a barrel's names are types. */
function withTypesMarked(name) {
  const { barrel } = PACKAGES[name]
  const files = originalOf(name)
  const all = Object.values(files).join('\n')
  const isType = (each) => !new RegExp(`export (abstract )?(class|const|function|enum) ${each}\\b`).test(all)
  const mark = (list) => list.replace(/\w+/g, (each) => (isType(each) ? `type ${each}` : each))
  return barrel.endsWith('.ts')
    ? { ...files, [barrel]: files[barrel].replace(/(?<=^export \{)[^}]*/gm, mark) }
    : files
}

/** The ways to import a package's names. `listFile` has its re-exports. */
function stylesOf(name, listFile) {
  const { barrel } = PACKAGES[name]
  const targets = JSON.stringify([...new Set([barrel, listFile])])
  const byBarrel = { sources: originalOf, importsOf: importsFrom(barrel) }
  return {
    always: {
      ...byBarrel,
      sources: adoptedOf,
      plugin: ['moddef.macro/vite', "{ onDemand: 'always' }"],
    },
    direct: { sources: originalOf, importsOf: directImports },
    'hand-written': { ...byBarrel, sources: withTypesMarked, rounds: FEW_ROUNDS },
    'entry-shaking': {
      ...byBarrel,
      plugin: [
        pathToFileURL(ENTRY_SHAKING),
        `{ targets: ${targets}.map((file) => process.cwd() + '/' + file) }`,
      ],
    },
  }
}

/** The package, a config, and a module for each pair of names. */
function filesOf(name, listFile, { sources, importsOf, plugin: [from, options] = [] }) {
  const users = pairsOf(name, listFile).map((pair, index) => [
    `user${index}.js`,
    `${importsOf(pair)}\nexport const used = [${pair.map(({ exported }) => exported)}]\n`,
  ])
  return {
    ...sources(name),
    ...Object.fromEntries(users),
    'package.json': JSON.stringify({ name: 'bench', type: 'module' }),
    'vite.config.js': `${from ? `import plugin from '${from}'` : ''}
      export default { plugins: [${from ? `plugin(${options})` : ''}], test: { globals: true } }`,
  }
}

const eachImporter = (entryOf) => Array.from({ length: IMPORTERS }, (_, index) => entryOf(index))
const dropCaches = () => fs.rmSync('node_modules/.vite', { recursive: true, force: true })

/** Whole Vitest runs of 20 test files, each of which reaches two names of a package through a module of its own. */
function vitestBenchmark(name, listFile = PACKAGES[name].barrel) {
  const styles = stylesOf(name, listFile)
  const testOf = (index) => `import { used } from './user${index}.js'
    test('names', () => expect(used.filter((each) => each !== undefined)).toHaveLength(2))`
  const tests = Object.fromEntries(eachImporter((index) => [`t${index}.test.js`, testOf(index)]))
  const names = pairsOf(name, listFile)[0].map(({ exported }) => `${exported}: 1`)
  const mocking = {
    't0.test.js': `vi.mock('./${PACKAGES[name].barrel}', () => ({ ${names} }))\n${testOf(0)}`,
  }
  const mockingPartly = {
    't0.test.js': `vi.mock('./${PACKAGES[name].barrel}', (original) => original())\n${testOf(0)}`,
  }
  function contender(major, style, more) {
    const vitest = path.join(installed('vitest', VITEST[major], { vite: VITE }), 'vitest.mjs')
    let node
    return {
      files: () => ({ ...filesOf(name, listFile, style), ...tests, ...more }),
      rounds: style.rounds,
      warmUp: async () => void (dropCaches(), (node = await newerNode())),
      run: () => spawnSync(node, [vitest, 'run', '--no-color'], { encoding: 'utf8' }),
      isWrapper: true,
      check: ({ stdout, stderr }) => assert.match(stdout + stderr, new RegExp(`Tests +${IMPORTERS} passed`)),
    }
  }
  const majors = Object.keys(VITEST)
  const ratio = (of, to, atMost) => ({ of, to, metric: 'wall', atMost })
  return {
    description: `whole Vitest runs of ${IMPORTERS} test files that each reach two names of ${name}`,
    rounds: 7,
    contenders: Object.fromEntries([
      ...majors.flatMap((major) =>
        Object.entries(styles).map(([label, style]) => [`${label}, ${major}`, contender(major, style)]),
      ),
      ['one test mocks the barrel, 5', contender(5, { ...styles.always, rounds: FEW_ROUNDS }, mocking)],
      [
        'one test imports the original, 5',
        contender(5, { ...styles.always, rounds: FEW_ROUNDS }, mockingPartly),
      ],
    ]),
    ratios: [
      ...majors.flatMap((major) => [
        ratio(`always, ${major}`, `direct, ${major}`, TARGET),
        ratio(`always, ${major}`, `hand-written, ${major}`, 1),
        ratio(`always, ${major}`, `entry-shaking, ${major}`, 1),
      ]),
      ratio('one test mocks the barrel, 5', 'always, 5'),
      ratio('one test imports the original, 5', 'always, 5'),
    ],
  }
}

async function startVite() {
  const vite = path.join(installed('vite', VITE), 'bin/vite.js')
  const port = await freePort()
  const server = spawn(await newerNode(), [vite, '--host', '127.0.0.1', '--port', port], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  process.on('exit', () => server.kill())
  await new Promise((resolve, reject) => {
    server.stdout.on('data', (chunk) => /ready in/.test(chunk) && resolve())
    server.on('exit', () => reject(new Error('Vite ended before it was ready')))
  })
  return { server, url: `http://127.0.0.1:${port}/` }
}

/** A page of the same 20 modules, which an open Chromium asks a new development server for once that is ready. */
function pageBenchmark(name, listFile = PACKAGES[name].barrel) {
  const main = [
    ...eachImporter((index) => `import { used as used${index} } from './user${index}.js'`),
    `report([${eachImporter((index) => `...used${index}`)}].filter((each) => each !== undefined).length)`,
  ].join('\n')
  function contender(style, pause) {
    let browser, page, vite, reported
    let requests = 0
    return {
      files: () => ({
        ...filesOf(name, listFile, style),
        'index.html': '<link rel="icon" href="data:,"><script type="module" src="/page.js"></script>',
        'page.js': main,
      }),
      rounds: style.rounds,
      async warmUp() {
        dropCaches()
        browser = await launchChromium()
        page = await browser.newPage()
        page.on('request', () => requests++)
        let report
        reported = new Promise((resolve, reject) => ((report = resolve), page.on('pageerror', reject)))
        await page.exposeFunction('report', report)
        vite = await startVite()
        await sleep(pause)
      },
      run: async () => (await Promise.all([reported, page.goto(vite.url, { waitUntil: 'commit' })]))[0],
      isWrapper: true,
      async check(count) {
        vite.server.kill()
        await browser.close()
        assert.equal(count, IMPORTERS * 2)
      },
      count: () => ({ requests }),
    }
  }
  const pauses = { 'at once': 0, 'after a second': 1000 }
  const styles = Object.entries(stylesOf(name, listFile))
  return {
    description: `the first load of a page whose ${IMPORTERS} modules each take two names of ${name}`,
    rounds: 7,
    contenders: Object.fromEntries(
      Object.entries(pauses).flatMap(([when, pause]) =>
        styles.map(([label, style]) => [`${label}, ${when}`, contender(style, pause)]),
      ),
    ),
    ratios: [
      ...Object.keys(pauses).flatMap((when) =>
        Object.entries({ direct: TARGET, 'hand-written': 1, 'entry-shaking': 1 }).map(([to, atMost]) => ({
          of: `always, ${when}`,
          to: `${to}, ${when}`,
          metric: 'wall',
          atMost,
        })),
      ),
      { of: 'always, at once', to: 'direct, at once', metric: 'requests', isDifference: true, atMost: 2 },
    ],
  }
}

module.exports = { pageBenchmark, vitestBenchmark }
