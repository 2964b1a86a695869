// A barrel that Jest or babel-loader has cached names files in dist/ by path, and outlives the version that wrote it.
const fs = require('node:fs')
const path = require('node:path')
const TYPED = require('./fixtures/typescript')
const { CHECKOUT, run } = require('./support/commands')
const { barrel, projectWith } = require('./support/inline-project')
const { Project } = require('./support/project')

/** The commit of version 0.1.0. The checkout needs its history. */
const RELEASE = 'a3532db'
const TOOLS = {
  '@babel/core': '^7',
  '@babel/plugin-transform-modules-commonjs': '^7',
  'babel-loader': '^10',
  'babel-plugin-macros': '^3',
  jest: '^30',
  webpack: '^5',
}
const COMPILED = 'scratch/compiled.txt'
const INSTALLED = 'node_modules/moddef.macro'

const SOURCES = {
  'src/all/index.js': barrel('pub mod *'),
  'src/all/a.js': 'export const one = 1',
  'src/free/index.js': barrel('flat mod a', 'export default one + 1'),
  'src/free/a.js': 'export const one = 1',
  'src/inline/index.js': barrel('mod a, pub mod box { pub use super::a::*, pub mod inner { pub mod b } }'),
  'src/inline/a.js': 'export const one = 1',
  'src/inline/box/inner/b.js': 'export const two = 2',
  'src/tiers/index.js': barrel('layer low, flat(exposed) mod a'),
  'src/tiers/a.js': 'export const one = 1',
  'src/tiers/low/index.js': barrel('flat(prelude) mod b'),
  'src/tiers/low/b.js': 'export const two = 2',
  'src/demand/package.json': { name: 'demand', babelMacros: { moddef: { onDemand: true } } },
  'src/demand/index.js': barrel('flat(pub) mod *'),
  'src/demand/a.js': 'export const one = 1',
  'src/demand/b.js': 'globalThis.hasLoadedB = true\nexport const two = 2',
}
const BARRELS = Object.keys(SOURCES).filter((file) => file.endsWith('index.js'))

/** For each folder, an expression that reads its barrel as `lib`. */
const READS = {
  all: '[Object.keys(lib), lib.a.one]',
  free: 'lib.default',
  inline: '[lib.box.one, lib.box.inner.b.two]',
  tiers: '[Object.keys(lib.prelude), lib.exposed.one, lib.two]',
  demand: '[lib.one, globalThis.hasLoadedB ?? false, lib.two]',
}
const FOLDERS = Object.keys(READS)

/** What those give when `one` has this value. */
const valuesFor = (one, { isEager }) => ({
  all: [['a'], one],
  free: one + 1,
  inline: [one, 2],
  tiers: [['two'], one, 2],
  demand: [one, isEager, 2],
})

const readers = FOLDERS.flatMap((folder) => [
  [
    `read/${folder}.js`,
    `import * as lib from '../src/${folder}'
    process.stdout.write('<' + JSON.stringify({ ${folder}: ${READS[folder]} }) + '>')`,
  ],
  [`read/${folder}.test.js`, `test('${folder}', () => void require('./${folder}'))`],
])

const FILES = {
  ...SOURCES,
  ...Object.fromEntries(readers),
  [COMPILED]: '',
  'package.json': { private: true, jest: { watchman: false, cacheDirectory: 'scratch/jest' } },
  'babel.config.json': {
    plugins: ['./note-barrels.js', 'babel-plugin-macros'],
    env: { test: { plugins: ['@babel/plugin-transform-modules-commonjs'] } },
  },
  'note-barrels.js': `module.exports = () => ({
    visitor: {},
    pre({ code, opts }) {
      if (code.includes('moddef.macro')) require('fs').appendFileSync('${COMPILED}', opts.filename + '\\n')
    },
  })`,
  'bundle.js': `const config = {
    mode: 'development',
    target: 'node',
    entry: ${JSON.stringify(FOLDERS.map((folder) => `./read/${folder}.js`))},
    output: { path: __dirname + '/scratch', filename: 'bundle.js' },
    module: { rules: [{ test: /\\.js$/, loader: 'babel-loader', options: { cacheDirectory: 'scratch/babel' } }] },
  }
  require('webpack')(config, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
    require('./scratch/bundle.js')
  })`,
}

let project
let typed

async function packRelease() {
  const release = new Project('release')
  await run('git', ['archive', '--output', release.path('source.tar'), RELEASE], { cwd: CHECKOUT })
  await release.run('tar', ['-xf', 'source.tar'])
  // This builds too, through the `prepare` script.
  await release.run('npm', ['ci', '--include=dev'])
  const { stdout } = await release.run('npm', ['pack', '--ignore-scripts', '--silent'])
  return release.path(stdout.trim().split('\n').at(-1))
}

/** Runs Node, and gives what the readers saw and the barrels that Babel had to compile. */
async function observe(args, options) {
  project.write(COMPILED, '')
  const { stdout, output } = await project.run('node', args, options)
  const values = Object.assign(
    {},
    ...(stdout.match(/(?<=<)\{.*?\}(?=>)/g) ?? []).map((text) => JSON.parse(text)),
  )
  const compiled = (project.read(COMPILED).match(/.+/g) ?? []).map((file) =>
    path.relative(project.root, file),
  )
  return { values, compiled: [...new Set(compiled)].sort(), output }
}

const inJest = (options) => observe(['node_modules/jest/bin/jest.js', '--runInBand'], options)
const inWebpack = () => observe(['bundle.js'])

async function expectBothToRun({ one, compiled }) {
  expect(await inJest()).toMatchObject({ values: valuesFor(one, { isEager: false }), compiled })
  expect(await inWebpack()).toMatchObject({ values: valuesFor(one, { isEager: true }), compiled })
}

beforeAll(async () => {
  project = projectWith('upgrade', FILES)
  await project.install({ ...TOOLS, 'moddef.macro': `file:${await packRelease()}` })
  await expectBothToRun({ one: 1, compiled: [...BARRELS].sort() })
  typed = projectWith('upgrade-types', { ...TYPED, 'package.json': { type: 'module' } })
  await project.shell(`moddef types ${typed.root}`)

  fs.rmSync(project.path(INSTALLED), { recursive: true })
  // package.json is an input of every barrel, so it is left as it is until a test edits it.
  await project.run('npm', ['install', '--no-save', process.env.E2E_TARBALL])
  const isCurrent =
    project.read(`${INSTALLED}/dist/index.js`) ===
    fs.readFileSync(path.join(CHECKOUT, 'dist/index.js'), 'utf8')
  expect(isCurrent).toBe(true)
})

// Each test goes on from the edits of the one before.
test('the types that the release wrote pass --check, and move to the new form', async () => {
  const listGenerated = () => typed.list('src').filter((file) => file.includes('moddef'))
  const before = listGenerated()
  expect((await project.shell(`moddef types --check ${typed.root}`)).stdout).toContain('older form')
  await project.shell(`moddef types ${typed.root}`)
  expect(listGenerated()).toEqual(before.map((file) => file.replace('.d.ts', '.ts')))
})

describe('the barrels that the release left in a cache', () => {
  test('are reused, and run', () => expectBothToRun({ one: 1, compiled: [] }))

  test('run after edits that leave their expansions the same', async () => {
    for (const folder of FOLDERS) {
      project.write(`src/${folder}/a.js`, '// Longer now.\nexport const one = 11')
      project.write(`src/${folder}/notes.txt`, '')
    }
    project.write('src/tiers/low/b.js', '// Longer now.\nexport const two = 2')
    project.write(
      'package.json',
      JSON.stringify({ ...JSON.parse(project.read('package.json')), version: '2.0.0' }),
    )
    await expectBothToRun({ one: 11, compiled: [] })
  })

  describe('after a real change', () => {
    beforeAll(() => {
      for (const folder of ['all', 'demand']) project.write(`src/${folder}/c.js`, 'export const three = 3')
      for (const folder of ['inline', 'tiers'])
        project.write(`src/${folder}/a.js`, 'export const one = 11, three = 3')
      project.write('src/free/a.js', 'export const uno = 1\nglobalThis.one = 20')
    })

    test('are reported as stale in Jest', async () => {
      const { values, compiled, output } = await inJest({ mayFail: true })
      expect({ values, compiled }).toEqual({ values: {}, compiled: [] })
      for (const folder of FOLDERS) expect(output).toContain(`src/${folder}/index.js is stale`)
    })

    test('follow it in webpack', async () => {
      expect(await inWebpack()).toMatchObject({ values: { all: [['a', 'c'], 11], free: 21 }, compiled: [] })
    })
  })
})
