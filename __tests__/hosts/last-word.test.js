// What a bundler's plugin takes from its host: the environment, aliases, conditions and the order of extensions.
const fs = require('node:fs')
const path = require('node:path')
const { setTimeout: sleep } = require('node:timers/promises')
const esbuild = require('esbuild')
const webpack = require('webpack')
const { createProject, declare, writeFiles } = require('../support')
const {
  BUNDLERS,
  bundleIn,
  esbuildConfig,
  exportsOf,
  pluginFor,
  webpackConfig,
} = require('../support/bundlers')

async function withEsbuild(root, more) {
  const { warnings } = await esbuild.build({
    ...esbuildConfig(root, [pluginFor('esbuild')]),
    format: 'cjs',
    ...more,
  })
  return { exports: exportsOf(bundleIn(root)), warnings: warnings.map(({ text }) => text) }
}

async function withWebpack(root, more) {
  const { compilation } = await new Promise((resolve, reject) =>
    webpack({ ...webpackConfig(root), ...more }, (error, stats) => (error ? reject(error) : resolve(stats))),
  )
  if (compilation.errors[0]) throw compilation.errors[0]
  return { exports: exportsOf(bundleIn(root)), warnings: compilation.warnings.map(({ message }) => message) }
}

afterEach(() => jest.restoreAllMocks())

describe('the environment', () => {
  const NAMES = ['development', 'production', 'staging']
  const FILES = {
    'src/main.js': declare(`flat(pub) mod { ${NAMES.map((name) => `${name} for cfg(env = "${name}")`)} }`),
    ...Object.fromEntries(NAMES.map((name) => [`src/${name}.js`, `export const name = '${name}'`])),
  }
  const STAGING = { 'process.env.NODE_ENV': '"staging"' }

  test.each([
    ['esbuild', undefined, { platform: 'browser' }, 'development'],
    ['esbuild', undefined, { platform: 'browser', minify: true }, 'production'],
    ['esbuild', undefined, { platform: 'browser', minifySyntax: true }, 'development'],
    ['esbuild', undefined, { platform: 'node', minify: true }, 'development'],
    ['esbuild', 'production', { platform: 'node' }, 'production'],
    ['esbuild', undefined, { platform: 'browser', minify: true, define: STAGING }, 'staging'],
    ['webpack', undefined, { mode: 'production' }, 'production'],
    ['webpack', 'development', { mode: 'production' }, 'production'],
    ['webpack', 'staging', { mode: 'production' }, 'staging'],
    ['webpack', 'production', { mode: 'development' }, 'development'],
    ['webpack', 'production', { mode: 'none' }, 'production'],
    ['webpack', undefined, { mode: 'production', optimization: { nodeEnv: 'staging' } }, 'staging'],
  ])('of %s with NODE_ENV=%s and %j is %s', async (host, NODE_ENV, config, name) => {
    jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV })
    const { exports } = await (host === 'esbuild' ? withEsbuild : withWebpack)(createProject(FILES), config)
    expect(exports.name).toBe(name)
  })
})

describe.each([
  [
    'esbuild',
    withEsbuild,
    ({ alias, extensions, conditions }) => ({ alias, resolveExtensions: extensions, conditions }),
  ],
  [
    'webpack',
    withWebpack,
    ({ alias = {}, extensions = ['.js'], conditions = [] }) => ({
      resolve: { alias, extensions, conditionNames: conditions },
    }),
  ],
])('%s', (_, build, configOf) => {
  const USES_WORD = declare('flat mod utils', 'export const result = word')

  test('follows a star through its alias', async () => {
    const root = createProject({
      'src/main.js': USES_WORD,
      'src/utils.js': "export * from '@shop/text.js'",
      'lib/text.js': "export const word = 'aliased'",
    })
    const { exports, warnings } = await build(root, configOf({ alias: { '@shop': path.join(root, 'lib') } }))
    expect([exports.result, warnings]).toEqual(['aliased', []])
  })

  test('follows a star by its conditions', async () => {
    const root = createProject({
      'src/main.js': USES_WORD,
      'src/utils.js': "export * from 'words'",
      'node_modules/words/package.json': '{ "exports": { "mine": "./mine.mjs", "default": "./plain.mjs" } }',
      'node_modules/words/mine.mjs': "export const word = 'mine'",
      'node_modules/words/plain.mjs': 'export const other = 1',
    })
    expect((await build(root, configOf({ conditions: ['mine'] }))).exports.result).toBe('mine')
  })

  test.each([[['.js', '.ts']], [['.ts', '.js']], [['.js']], [['.json', '.js', '.ts']]])(
    'with the extensions %j loads the file that the macro read',
    async (extensions) => {
      const root = createProject({
        'src/main.js': USES_WORD,
        'src/utils.ts': "export const word: string = 'typed'",
        'src/utils.js': 'export const other = 1',
        'src/utils.json': '{}',
      })
      expect((await build(root, configOf({ extensions }))).exports.result).toBe('typed')
    },
  )

  test('names a star that it cannot follow, where a name may depend on it', async () => {
    const root = createProject({
      'src/main.js': declare('flat mod utils', 'export const read = () => word'),
      'src/utils.js': "export * from 'node:nothing-here'",
    })
    const external = build === withEsbuild ? {} : { externals: { 'node:nothing-here': 'var {}' } }
    const stubbed = build === withEsbuild ? { alias: { 'node:nothing-here': 'node:os' } } : {}
    const { warnings } = await build(root, { ...external, ...stubbed })
    expect(warnings.join()).toMatch(/word.*node:nothing-here|node:nothing-here.*word/s)
  })
})

test('webpack builds once, though a plugin writes beside what an expansion has listed', async () => {
  const workspace = createProject({
    'package.json': '{ "workspaces": ["packages/*"] }',
    'packages/app/package.json': '{ "name": "app", "main": "src/main.js" }',
    'packages/app/src/main.js': declare('flat(pub) mod parts, mod extra'),
    'packages/app/src/parts/index.js': declare('flat(pub) mod *, pub use crate::extra::*'),
    'packages/app/src/extra.js': 'export const extra = 1',
  })
  const root = path.join(workspace, 'packages/app')
  let builds = 0
  const stamp = ({ hooks }) =>
    hooks.done.tap('stamp', () => writeFiles(root, { 'dist/stamp': String(++builds) }))
  const config = webpackConfig(root)
  const watcher = webpack({ ...config, plugins: [...config.plugins, stamp] }).watch({}, () => {})
  while (builds === 0) await sleep(25)
  // webpack builds again for files that are as new as its first build.
  await sleep(1500)
  const settled = builds
  await sleep(1500)
  await new Promise((resolve) => watcher.close(resolve))
  expect([builds, builds <= 2]).toEqual([settled, true])
})

test.each([
  ['esbuild', (root) => withEsbuild(root, { plugins: [], platform: 'browser' })],
  ['webpack', (root) => withWebpack(root, { plugins: [], target: 'web' })],
])('%s without the plugin bundles a few lines, which name it', async (host, build) => {
  const root = createProject({ 'src/main.js': declare('mod a'), 'src/a.js': '' })
  await expect(build(root)).rejects.toThrow(`moddef.macro/${host}`)
  expect(fs.statSync(path.join(root, 'out/main.js')).size).toBeLessThan(10_000)
})

test("Rollup follows a star through another plugin's alias", async () => {
  const root = createProject({
    'src/main.js': declare('flat mod utils', 'export const result = word'),
    'src/utils.js': "export * from '@text'",
    'lib/text.js': "export const word = 'aliased'",
  })
  const alias = { name: 'alias', resolveId: (id) => (id === '@text' ? path.join(root, 'lib/text.js') : null) }
  expect(exportsOf(await BUNDLERS.rollup.build(root, undefined, [alias])).result).toBe('aliased')
})
