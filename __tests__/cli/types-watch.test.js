const fs = require('node:fs')
const { eventually, spawnCli, startCli } = require('../support/cli')
const { declare } = require('../support/project')
const { ENV, createShop } = require('./shop')

let watcher
afterEach(() => watcher.stop())

async function watchShop(files, start = startCli) {
  const shop = createShop({ 'src/index.ts': declare('pub mod *'), ...files })
  watcher = start(shop.root, ['types', '--watch'])
  await reports('Watching for changes')
  return shop
}

const reports = (text) => eventually(() => expect(watcher.result.stderr).toContain(text))
const comesToExport = (shop, names) =>
  eventually(() => expect(shop.read(ENV).match(/(?<=export \* as )\w+/g)).toEqual(names))

test('follows new, renamed and deleted files and folders', async () => {
  const shop = await watchShop()
  shop.write({ 'src/tax.ts': '' })
  await comesToExport(shop, ['cart', 'tax'])
  fs.renameSync(shop.at('src/tax.ts'), shop.at('src/vat.ts'))
  await comesToExport(shop, ['cart', 'vat'])
  fs.rmSync(shop.at('src/cart.ts'))
  await comesToExport(shop, ['vat'])
  shop.write({ 'src/till/index.ts': declare('pub mod drawer'), 'src/till/drawer.ts': '' })
  await comesToExport(shop, ['till', 'vat', 'drawer'])
  fs.rmSync(shop.at('src/till'), { recursive: true })
  await comesToExport(shop, ['vat'])
  expect((await watcher.stop()).status).toBe(0)
})

test.each([
  ['src/index.ts', declare('pub mod {'), declare('pub mod *')],
  ['package.json', '{ "name": ', '{}'],
  ['.babel-plugin-macrosrc.json', '{ "moddef": 1 }', '{}'],
])('survives a broken %s, and says when it is mended', async (file, broken, mended) => {
  const shop = await watchShop()
  shop.write({ [file]: broken })
  await reports(`${file}:`)
  await comesToExport(shop, ['cart'])
  shop.write({ [file]: mended })
  await reports('No problems are left')
  shop.write({ 'src/tax.ts': '' })
  await comesToExport(shop, ['cart', 'tax'])
})

test('puts its own file back', async () => {
  const shop = await watchShop()
  fs.rmSync(shop.at(ENV))
  await comesToExport(shop, ['cart'])
})

test('does not repeat a warning on each save', async () => {
  const shop = await watchShop({ 'tsconfig.json': '{ "files": ["src/index.ts"] }' })
  shop.write({ 'src/tax.ts': '' })
  await comesToExport(shop, ['cart', 'tax'])
  expect(watcher.result.stderr.match(/^warning/gm)).toHaveLength(1)
})

test('as a process, it runs until it is interrupted', async () => {
  const shop = await watchShop({}, spawnCli)
  shop.write({ 'src/tax.ts': '' })
  await comesToExport(shop, ['cart', 'tax'])
  expect(await watcher.stop()).toMatchObject({ status: 'SIGINT', stderr: 'Watching for changes.\n' })
})
