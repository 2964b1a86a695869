// Who reads a barrel decides what is generated, and the generated files meet the project's other tools.
const { spawnSync } = require('node:child_process')
const { rmSync } = require('node:fs')
const path = require('node:path')
const { runCli, spawnCli } = require('../support/cli')
const { CHECKOUT, declare, expand } = require('../support')
const { ENV, SIDECAR_LINE, createShop } = require('./shop')
const WRITTEN_BY_RELEASE = require('./types-of-0.1.json')

const json = JSON.stringify
const SIDECAR = 'src/index.moddef.ts'
const BY_HAND = { 'src/index.ts': "export * from './cart'\n" }
const COMPILER = {
  strict: true,
  noEmit: true,
  module: 'preserve',
  lib: ['es5'],
  types: [],
  skipLibCheck: true,
}
const tsconfig = (options, more) => ({
  'tsconfig.json': json({ compilerOptions: { ...COMPILER, ...options }, ...more }),
})
const manifest = (fields) => ({ 'package.json': json({ name: 'shop', ...fields }) })
const installed = (name) => ({
  [`node_modules/${name}`]: { link: path.join(CHECKOUT, 'node_modules', name) },
})

function tool(shop, script, ...args) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [path.join(CHECKOUT, 'node_modules', script), ...args],
    { cwd: shop.root, encoding: 'utf8' },
  )
  return { status, output: stdout + stderr }
}
const tsc = (shop) => tool(shop, 'typescript/bin/tsc')
const PASSES = { status: 0, output: '' }

test.each([[[]], [['--sidecars']]])('tsc knows picks after `types` with %j', async (flags) => {
  const shop = createShop({
    ...tsconfig(),
    'src/index.ts': declare(
      '#![sealed] flat(pub) mod { bag::{ sum, type Bag }, "ui/Till"::default as Till, shape::type Shape }, flat mod bag::spare',
      'export const twice: number = spare * 2',
    ),
    'src/bag.ts':
      'export interface Bag { n: number }\nexport const sum = (bag: Bag) => bag.n, spare = 1, hidden = 2',
    'src/shape.ts': 'export class Shape { sides = 3 }',
    'src/ui/Till.ts': "export default 'till'",
    'src/user.ts': `import { sum, Till, type Bag, type Shape } from './index'
      // @ts-expect-error
      import { hidden } from './index'
      // @ts-expect-error
      import { bag } from './index'
      export const all: [number, string, Shape] = [sum({ n: 1 } as Bag), Till, { sides: 4 }]
      // @ts-expect-error
      sum('a')`,
  })
  expect(await shop.types(...flags)).toMatchObject({ status: 0 })
  expect(shop.has(SIDECAR)).toBe(flags.length > 0)
  expect(tsc(shop)).toEqual(PASSES)
})

describe.each([
  ['`types`', manifest({ types: 'dist/index.d.ts' })],
  ['`exports` to its source', manifest({ private: true, exports: './src/index.ts' })],
  ['a `main` that is published', manifest({ main: 'dist/index.js' })],
  ['`declaration`', tsconfig({ noEmit: false, declaration: true })],
  ["a bundler's `dts`", { 'tsdown.config.ts': 'export default { dts: true }' }],
  ['`defineProps`', { 'src/App.vue': '<script setup lang="ts">defineProps<Props>()</script>' }],
  [
    'a dependent',
    {
      ...manifest({ private: true, workspaces: ['.', 'app'] }),
      'app/package.json': json({ name: 'app', dependencies: { shop: '*' } }),
    },
  ],
])('a package with %s', (_, files) => {
  test('gets a sidecar from `adopt`, and no other file', async () => {
    const shop = createShop({ ...BY_HAND, ...files })
    expect(await runCli(shop.root, ['adopt', '--write'])).toMatchObject({ status: 0, stderr: '' })
    expect(shop.read('src/index.ts')).toContain(SIDECAR_LINE)
    expect([SIDECAR, ENV, 'src/moddef-env.d.ts'].filter(shop.has)).toEqual([SIDECAR])
    expect(await shop.types('--check')).toMatchObject({ status: 0 })
  })

  test('is warned once of barrels without one, until `types --sidecars`', async () => {
    const shop = createShop({
      ...files,
      'src/more/index.ts': declare('pub mod *'),
      'src/more/a.ts': 'export {}',
    })
    const warnings = async (command) =>
      (await runCli(shop.root, [command])).stderr.match(/types --sidecars/g)?.length ?? 0
    expect([await warnings('types'), await warnings('check')]).toEqual([1, 1])
    await shop.types('--sidecars')
    expect([await warnings('types'), await warnings('check')]).toEqual([0, 0])
    expect([SIDECAR, 'src/more/index.moddef.ts', ENV].map(shop.has)).toEqual([true, true, false])
  })
})

test.each([
  ['TypeScript', { ...BY_HAND, ...manifest({ private: true, main: 'dist/main.js' }) }, ENV],
  [
    'JavaScript',
    {
      'jsconfig.json': '{}',
      'app/index.js': "export * from './a'",
      'app/a.js': 'export let a',
      ...manifest({ babelMacros: { moddef: { root: 'app' } } }),
      'src/index.ts': '',
    },
    'app/moddef-env.d.ts',
  ],
])('an application in %s gets its one file from `adopt`', async (_, files, file) => {
  const shop = createShop(files)
  const { stdout } = await runCli(shop.root, ['adopt', '--write'])
  expect(stdout.match(/^Wrote .*/gm)).toEqual([`Wrote ${file}`])
  expect(stdout).not.toContain('index.moddef')
})

test('`adopt` leaves a default export that no sidecar could show', async () => {
  const line = "export { total as default } from './cart'\n"
  const shop = createShop({ 'src/index.ts': line, ...manifest({ types: 'src/index.ts' }) })
  expect((await runCli(shop.root, ['adopt', '--write'])).stdout).toContain(
    'would not see the type of `default`',
  )
  expect(shop.read('src/index.ts')).toBe(line)
})

test.each([
  ['index.ts', "import './cart'", './index.moddef'],
  ['index.ts', "import './cart.js'", './index.moddef.js'],
  ['index.ts', "import './cart.ts'", './index.moddef.ts'],
  ['shop.mts', "import './cart'", './shop.moddef.mjs'],
])("the sidecar's line in %s follows %s", async (name, line, specifier) => {
  const shop = createShop({
    'src/index.ts': '',
    [`src/${name}`]: declare('flat(pub) mod cart'),
    'src/user.ts': `${line}\nimport { total } from './${name}'\nexport const sum: 3 = total`,
    'src/other.ts': line,
    ...tsconfig({ allowImportingTsExtensions: true }),
  })
  await shop.types('--sidecars')
  expect(shop.read(`src/${name}`)).toContain(`export * from '${specifier}'\n`)
  expect(tsc(shop)).toEqual(PASSES)
})

test('generated files are no modules, orphans or nodes', async () => {
  const shop = createShop({
    'src/index.ts': declare('flat(pub) mod *', SIDECAR_LINE),
    'src/plain.ts': declare('pub use crate::cart'),
  })
  await shop.types()
  const files = Object.fromEntries(
    ['src/index.ts', 'src/cart.ts', SIDECAR, ENV].map((name) => [name, shop.read(name)]),
  )
  expect(expand(files)).toEqual(["export * from './cart'"])
  for (const command of ['orphans', 'structure', 'dependencies']) {
    const { stdout, stderr } = await runCli(shop.root, [command])
    expect(stdout + stderr).not.toMatch(/moddef/)
  }
})

test('Babel compiles moddef-env.ts to nothing', async () => {
  const shop = createShop({
    'src/index.ts': declare('flat mod inner', 'total'),
    'src/inner.ts': "export * from './cart'",
  })
  await shop.types()
  expect(shop.read(ENV)).toContain('= require(')
  expect(expand({ [ENV]: shop.read(ENV) })).toEqual(['export {}'])
})

test.each(['', SIDECAR_LINE])('a name from a package with `export =` is typed (%#)', async (line) => {
  const shop = createShop({
    'node_modules/hooks/package.json': '{}',
    'node_modules/hooks/index.js': 'exports.useState = () => 1',
    'node_modules/@types/hooks/index.d.ts':
      'export = Hooks\ndeclare namespace Hooks { function useState(): 1 }',
    'src/index.ts': declare('pub use "hooks"::useState', line),
    'src/user.ts': "import { useState } from '.'\nexport const wrong: 2 = useState()",
    ...tsconfig(),
  })
  expect(await shop.types()).toMatchObject({ status: 0, stderr: '' })
  expect(tsc(shop).output).toMatch(/^src\/user.ts.*'1' is not assignable to type '2'.\n$/)
})

test('--declarations refuses bundled declarations', async () => {
  const shop = createShop({ 'dist/index.d.ts': 'export {}\n' })
  expect(await shop.types('--declarations', 'dist')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/src\/cart.ts.*--sidecars/),
  })
  expect(shop.read('dist/index.d.ts')).toBe('export {}\n')
})

describe('in a workspace', () => {
  const member = (name) => ({
    [`packages/${name}/package.json`]: json({ name, private: true }),
    [`packages/${name}/src/index.ts`]: name === 'plain' ? '' : declare('pub mod a'),
    [`packages/${name}/src/a.ts`]: 'export {}',
  })
  const FILES = { ...member('one'), ...member('two'), ...member('plain') }

  test('the top stands for the members that have barrels, and -p for one', async () => {
    const shop = createShop({ ...FILES, ...manifest({ workspaces: ['packages/*'] }) })
    rmSync(shop.at('src'), { recursive: true })
    expect((await shop.types('-p', 'two')).stdout).toBe(`Wrote packages/two/${ENV}\n`)
    expect(await shop.types('--check')).toMatchObject({
      status: 1,
      stderr: `packages/one/${ENV} is missing: run \`moddef types\` without --check.\n`,
    })
  })

  test('a top with code of its own says how to reach the members', async () => {
    const shop = createShop({ ...FILES, ...manifest({ private: true, workspaces: ['packages/*'] }) })
    expect((await shop.types()).stderr).toContain('add --workspace')
    expect((await shop.types('--workspace')).stdout).toBe(
      `Wrote packages/one/${ENV}\nWrote packages/two/${ENV}\n`,
    )
  })
})

describe.each([
  ['one file', ''],
  ['a sidecar', SIDECAR_LINE],
])('%s', (_, line) => {
  const TEMPLATE =
    '/// A comment.\npub mod cart, default(pub) mod Till for deprecated, pub mod tax for lazy, pub mod box { pub use super::cart::* }'
  const files = {
    'src/index.ts': declare(TEMPLATE, line),
    'src/Till.ts': 'export default class {}',
    'src/tax.ts': 'export {}',
    ...tsconfig(),
  }
  const generated = line ? SIDECAR : ENV
  const prettier = (shop, ...args) => tool(shop, 'prettier/bin/prettier.cjs', '--log-level=warn', ...args)

  test.each([
    ['is installed', { useTabs: true, singleQuote: true, printWidth: 50 }, installed('prettier')],
    ['is run from elsewhere', { printWidth: 100 }, {}],
  ])('passes a Prettier that %s', async (_, config, more) => {
    const shop = createShop({ ...files, ...more, '.prettierrc': json(config) })
    prettier(shop, '--write', 'src')
    // Prettier cannot load in Jest's sandbox.
    await spawnCli(shop.root, ['types']).finished
    expect(prettier(shop, '--check', generated)).toEqual(PASSES)
    expect(tsc(shop)).toEqual(PASSES)
    expect((await shop.types('--check')).status).toBe(0)
  })

  test('passes an ESLint that reports unused directives', async () => {
    const config = `module.exports = [{ files: ['**/*.ts'], languageOptions: { parser: require('typescript-eslint').parser } }]`
    const shop = createShop({ ...files, ...installed('typescript-eslint'), 'eslint.config.js': config })
    await shop.types()
    expect(tool(shop, 'eslint/bin/eslint.js', '--report-unused-disable-directives', generated)).toEqual(
      PASSES,
    )
  })
})

describe.each(Object.entries(WRITTEN_BY_RELEASE))('what version 0.1 wrote for %s', (_, files) => {
  const old = Object.keys(files).filter((name) => /moddef/.test(name))
  const create = (more) => createShop({ 'src/index.ts': '', ...files, ...more })

  test('passes --check, and fails it once it is stale', async () => {
    expect(await create().types('--check')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('older form'),
    })
    const stale = {
      [old[0]]: files[old[0]].replace('export * from', '// export * from').replace('export {', '// export {'),
    }
    expect((await create(stale).types('--check')).status).toBe(1)
  })

  test('moves to the new form, with the settings that name it', async () => {
    const shop = create({
      '.prettierignore': 'moddef-env.d.ts\n',
      'tsconfig.json': json({ files: ['src/moddef-env.d.ts'], include: ['src'] }),
    })
    expect((await shop.types()).status).toBe(0)
    expect(old.filter(shop.has)).toEqual([])
    expect(old.map((name) => name.replace('.d.ts', '.ts')).every(shop.has)).toBe(true)
    expect([shop.read('.prettierignore'), JSON.parse(shop.read('tsconfig.json')).files]).toEqual([
      'moddef-env.ts\n',
      [ENV],
    ])
    expect(await shop.types('--check')).toMatchObject({ status: 0, stdout: 'The types are up to date.\n' })
  })
})
