// The bundlers that take another's plugin, and the steps that stand beside ours.
const { setTimeout: sleep } = require('node:timers/promises')
const { barrel, projectWith } = require('./support/inline-project')
const { PATIENCE_MS, expectFile, startServer } = require('./support/servers')

const SOURCES = {
  'src/main.ts': `
    import * as shop from './shop/index.js'
    const one: shop.Money = { cents: 1 }
    console.log(Object.keys(shop).sort().join(' '), shop.prices.tea + one.cents)`,
  'src/shop/index.ts': barrel(
    `pub mod prices, mod money, pub use money::{ type Money, format }, flat(pub) mod goods,
    flat(pub) mod debugging for cfg(debug_assertions)`,
  ),
  'src/shop/prices.ts': 'export const tea: number = 2',
  'src/shop/money.ts': 'export interface Money { cents: number }\nexport const format = String',
  'src/shop/debugging.ts': 'export const debugging = true',
  'src/shop/goods/index.ts': barrel('flat(pub) mod *'),
  'src/shop/goods/apples.ts': 'export const apples = 1',
}
const FOR_DEVELOPMENT = 'apples debugging format prices 3\n'
const FOR_PRODUCTION = 'apples format prices 3\n'

const configOf = (host, config, imports = '') =>
  `import moddef from 'moddef.macro/${host}'\n${imports}\nexport default ${config}`
const webpackLike = (rule) =>
  configOf(
    'webpack',
    `{
      entry: './src/main.ts',
      target: 'node',
      output: { filename: 'main.cjs' },
      resolve: { extensions: ['.ts', '.js'], extensionAlias: { '.js': ['.ts', '.js'] } },
      module: { rules: [{ test: /\\.ts$/, ${rule} }] },
      plugins: [moddef()],
    }`,
  )

let project

function reset(type = 'module') {
  const manifest = JSON.parse(project.read('package.json'))
  const resolution =
    type === 'module' ? { module: 'nodenext' } : { module: 'esnext', moduleResolution: 'bundler' }
  project.remove('src', 'dist')
  project.writeAll({
    ...SOURCES,
    'package.json': { ...manifest, type },
    'tsconfig.json': {
      compilerOptions: { ...resolution, target: 'es2022', strict: true, skipLibCheck: true, types: [] },
      include: ['src'],
    },
  })
}

async function buildAndRun(line, file) {
  const { output } = await project.shell(line)
  expect(output).not.toMatch(/warn|TS\d+/i)
  return (await project.run('node', [file])).output
}

beforeAll(async () => {
  project = projectWith('other-bundlers', { 'package.json': { private: true } })
  await project.onNode24().install({
    '@rollup/plugin-commonjs': 'latest',
    '@rollup/plugin-typescript': 'latest',
    '@rspack/cli': 'latest',
    '@rspack/core': 'latest',
    rollup: '4',
    'ts-loader': '9',
    tsdown: 'latest',
    tslib: '2',
    tsup: 'latest',
    typescript: '~6.0',
    webpack: '5',
    'webpack-cli': 'latest',
  })
})

beforeEach(() => reset())

describe.each([
  ['tsdown', 'dist/main.mjs', configOf('rollup', "{ entry: 'src/main.ts', plugins: [moddef()] }")],
  [
    'tsup',
    'dist/main.js',
    configOf('esbuild', "{ entry: ['src/main.ts'], format: 'esm', esbuildPlugins: [moddef()] }"),
  ],
  [
    'rspack',
    'dist/main.cjs',
    webpackLike("loader: 'builtin:swc-loader', options: { jsc: { parser: { syntax: 'typescript' } } }"),
  ],
])('%s', (tool, output, config) => {
  const forProduction = { tsdown: '--env.NODE_ENV production', tsup: '--env.NODE_ENV production' }[tool]
  const forDevelopment = tool === 'rspack' ? ['--mode', 'development'] : []

  beforeEach(() => project.write(`${tool}.config.mjs`, config))

  test('it builds for the environment that it is given', async () => {
    expect(await buildAndRun([tool, ...forDevelopment].join(' '), output)).toBe(FOR_DEVELOPMENT)
    expect(await buildAndRun(`${tool} ${forProduction ?? '--mode production'}`, output)).toBe(FOR_PRODUCTION)
  })

  test('`--watch` follows a new file', async () => {
    const built = /Build success|Rebuilt in|Build complete|compiled successfully/
    const flags = [...forDevelopment, '--watch']
    const { stop } = await startServer(project, `node_modules/.bin/${tool}`, flags, { ready: built })
    // A watcher starts after the first build has been announced.
    await sleep(1500)
    project.write('src/shop/goods/plums.ts', 'export const plums = 1')
    const deadline = Date.now() + PATIENCE_MS
    let printed = ''
    while (!printed.includes('plums') && Date.now() < deadline)
      printed = (await project.run('node', [output], { mayFail: true })).output
    await stop()
    expect(printed).toBe('apples debugging format plums prices 3\n')
  })
})

test.each(['module', 'commonjs'])(
  'ts-loader checks a package of type %s after `moddef types`',
  async (type) => {
    reset(type)
    project.write('webpack.config.mjs', webpackLike("loader: 'ts-loader'"))
    expect(await buildAndRun('moddef types && webpack --mode production', 'dist/main.cjs')).toBe(
      FOR_PRODUCTION,
    )
    project.edit('src/main.ts', 'prices.tea', 'prices.coffee')
    expect((await project.shell('webpack --mode production', { mayFail: true })).output).toContain('TS2339')
  },
)

test('`webpack --watch` keeps the types current in development', async () => {
  project.write('webpack.config.mjs', webpackLike("loader: 'ts-loader', options: { transpileOnly: true }"))
  await project.shell('moddef types')
  const flags = ['--watch', '--mode', 'development']
  const { stop } = await startServer(project, 'node_modules/.bin/webpack', flags, { ready: /compiled/ })
  project.write('src/shop/goods/plums.ts', 'export const plums = 1')
  await expectFile(project, 'src/moddef-env.ts', /plums/)
  await stop()
})

test('an entry glob publishes no generated file', async () => {
  project.write(
    'tsup.config.mjs',
    configOf('esbuild', "{ entry: ['src/*.ts'], format: 'esm', esbuildPlugins: [moddef()] }"),
  )
  await project.shell('moddef types && tsup')
  expect(project.list('dist')).toEqual(['main.js'])
})

test.each(['moddef(), typescript()', 'typescript(), moddef()'])(
  'Rollup builds with [%s]',
  async (plugins) => {
    const config = `{ input: 'src/main.ts', output: { dir: 'dist' }, plugins: [${plugins}] }`
    project.write(
      'rollup.config.mjs',
      configOf('rollup', config, "import typescript from '@rollup/plugin-typescript'"),
    )
    expect(await buildAndRun('moddef types && rollup -c', 'dist/main.js')).toBe(FOR_DEVELOPMENT)
  },
)

test("barrels in a cycle do not wait for each other under Rollup's CommonJS plugin", async () => {
  const config = "{ input: 'src/a/index.js', output: { file: 'dist/a.js' }, plugins: [commonjs(), moddef()] }"
  project.writeAll({
    'rollup.config.mjs': configOf('rollup', config, "import commonjs from '@rollup/plugin-commonjs'"),
    'src/a/index.js': barrel('use "../b/index.js"::*', 'export const a = 1\nconsole.log(b())'),
    'src/b/index.js': barrel('use "../a/index.js"::*', 'export const b = () => a + 1'),
  })
  expect(await buildAndRun('rollup -c --silent', 'dist/a.js')).toBe('2\n')
})
