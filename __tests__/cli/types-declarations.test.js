const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const { runCli } = require('../support/cli')
const { IMPORT, createProject, declare } = require('../support/project')
const { SIDECAR_LINE, createShop } = require('./shop')

const COMPILER = { strict: true, module: 'preserve', lib: ['es2022'], types: [], skipDefaultLibCheck: true }
const EMITTING = { ...COMPILER, declaration: true, emitDeclarationOnly: true, outDir: 'dist', rootDir: 'src' }
const tsconfig = (compilerOptions, include) => JSON.stringify({ compilerOptions, include })

function tsc(cwd, ...args) {
  const command = [require.resolve('typescript/bin/tsc'), ...args]
  const { status, stdout } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' })
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' })
}

async function emittedShop(files, ...flags) {
  const manifest = { name: 'app', scripts: { build: 'tsc && moddef types --declarations dist' } }
  const shop = createShop({
    'tsconfig.json': tsconfig(EMITTING, ['src']),
    'package.json': JSON.stringify(manifest),
    ...files,
  })
  expect(await shop.types()).toMatchObject({ status: 0, stderr: '' })
  tsc(shop.root, ...flags)
  return shop
}

describe('a library', () => {
  let shop

  beforeAll(async () => {
    shop = await emittedShop(
      {
        'src/index.ts': declare(
          'flat(pub) mod { cart, shapes }, pub mod till, default(pub) mod Basket, pub mod admin for lazy',
          `${SIDECAR_LINE}export const opened = till.open()`,
        ),
        'src/shapes.d.ts': 'export interface Size { width: number }',
        'src/Basket.ts': 'export default class Basket { count = 1 }',
        'src/admin.ts': 'export const level = 9',
        'src/till/index.ts': declare(
          `flat mod drawer for path = "deep/er/drawer.ts",
           default mod Key for path = "deep/er/Key.ts",
           mod coins for path = "deep/er/coins.ts"`,
          'export const open = (): Drawer => ({ isOpen: true }), key = new Key(), purse = coins, coin = coins.mint()',
        ),
        'src/till/deep/er/drawer.ts': 'export interface Drawer { isOpen: boolean }',
        'src/till/deep/er/Key.ts': 'export default class Key { teeth = 5 }',
        'src/till/deep/er/coins.ts': 'export class Coin { value = 1 }\nexport const mint = () => new Coin()',
        'src/named.ts':
          "import { coin, key, open, purse } from './till'\nexport const all = { drawer: open(), coin, key, purse }",
        'src/starred.ts': "import * as till from './till'\nexport const drawer = till.open()",
        'src/nested.ts': "import { till } from '.'\nexport const drawer = till.open()",
        'src/listed.ts': `${IMPORT}import type { ListedScope } from './moddef-env'
          const { cart, Basket, level: rank, admin } = moddef<ListedScope>\`mod cart, default mod Basket, flat mod levels, mod admin for lazy\`
          export { cart, rank, admin }
          export const basket = new Basket()`,
        'src/levels.ts': 'export const level = 2',
      },
      '--declarationMap',
    )
    expect(shop.read('dist/named.d.ts')).toContain('import("./till").Drawer')
    expect(await shop.types('--declarations', 'dist', '--check')).toMatchObject({ status: 1 })
    expect(await shop.types('--declarations', 'dist')).toMatchObject({ status: 0, stderr: '' })
  })

  test('has exact types for a consumer without the macro', () => {
    const consumer = createProject({
      'tsconfig.json': tsconfig({ ...COMPILER, noEmit: true }, ['use.ts']),
      'use.ts': `
        import { admin, Basket, opened, type Size, till, total } from './dist'
        import * as listed from './dist/listed'
        import { all } from './dist/named'
        import * as nested from './dist/nested'
        import * as starred from './dist/starred'
        // @ts-expect-error: private
        import type { Drawer } from './dist/till'
        declare function exact<Value>(value: Value): 0 extends 1 & Value ? 'any' : Value
        const size: Size = { width: exact(total) + exact(new Basket().count) + exact((await admin()).level) }
        const drawers = [opened, till.open(), all.drawer, nested.drawer, starred.drawer]
        const isOpen: boolean = exact(drawers[0].isOpen)
        const numbers: number[] = [exact(all.key.teeth), exact(all.coin.value), exact(all.purse.mint().value)]
        numbers.push(exact(listed.cart.total), exact(listed.rank), exact(listed.basket.count))
        numbers.push(exact((await listed.admin()).level))`,
    })
    fs.rmSync(`${consumer}/node_modules`, { recursive: true })
    fs.cpSync(shop.at('dist'), `${consumer}/dist`, { recursive: true })
    tsc(consumer)
  })

  test('is not changed by a second run', async () => {
    expect(await shop.types('--declarations', 'dist')).toMatchObject({
      stdout: 'The types are up to date.\n',
    })
  })

  test('keeps the link to its declaration map last, where editors look for it', () => {
    expect(shop.read('dist/index.d.ts')).toMatch(/\n\/\/# sourceMappingURL=index.d.ts.map$/)
  })
})

test('finds the files under a rootDir that only a flag gave', async () => {
  const shop = await emittedShop({}, '--rootDir', '.')
  expect((await shop.types('--declarations', 'dist')).stdout).toBe(
    'Wrote dist/src/index.d.ts\nRemoved dist/src/moddef-env.d.ts\n',
  )
  expect(shop.read('dist/src/index.d.ts')).toContain("export * from './cart.js'")
})

test('refuses a Scope type in the published types', async () => {
  const shop = await emittedShop({
    'src/index.ts': `${IMPORT}import type { Scope } from './moddef-env'
      const { cart } = moddef<Scope>\`mod cart\`
      export type Cart = Scope['cart']`,
  })
  const stderr = expect.stringMatching(/moddef-env is not shipped[^]*dist\/index.d.ts:1:[^]*typeof/)
  expect(await shop.types('--declarations', 'dist')).toEqual({ status: 1, stdout: '', stderr })
})

test('refuses a folder with no declarations of the project', async () => {
  const result = await createShop({ 'dist/index.js': '' }).types('--declarations', 'dist')
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('has no declarations') })
})

describe('the build that is described', () => {
  const CONDITIONS = {
    core: 'feature = "core"',
    pdf: 'feature = "pdf"',
    fake: 'test',
    debug: 'debug_assertions',
    phone: 'target_os = "android"',
  }
  let shop

  beforeAll(async () => {
    const entries = Object.entries(CONDITIONS)
    shop = await emittedShop({
      'package.json': JSON.stringify({
        scripts: { build: 'tsc && moddef types --declarations dist' },
        babelMacros: { moddef: { features: { default: ['core'], core: [], pdf: [] } } },
      }),
      'src/index.ts': declare(entries.map(([name, when]) => `pub mod ${name} for cfg(${when})`).join(', ')),
      ...Object.fromEntries(entries.map(([name]) => [`src/${name}.ts`, 'export {}'])),
    })
  })

  test.each([
    [[], {}, 'core debug'],
    [[], { NODE_ENV: 'production' }, 'core'],
    [[], { MODDEF_FEATURES: 'pdf', MODDEF_NO_DEFAULT_FEATURES: '1' }, 'pdf debug'],
    [['--features', 'pdf'], {}, 'core pdf debug'],
    [['--all-features'], {}, 'core pdf debug'],
    [['--no-default-features'], {}, 'debug'],
    [['--cfg-test'], {}, 'core fake debug'],
    [['--target', 'aarch64-linux-android'], {}, 'core debug phone'],
  ])('follows %j and %j', async (flags, env, names) => {
    const result = await runCli(shop.root, ['types', '--declarations', 'dist', ...flags], { env })
    expect(result).toMatchObject({ status: 0, stderr: '' })
    expect(shop.read('dist/index.d.ts').match(/(?<=\* as )\w+/g)).toEqual(names.split(' '))
  })
})
