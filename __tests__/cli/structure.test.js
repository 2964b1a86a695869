const { runCli } = require('../support/cli')
const { createProject, declare, empty } = require('../support/project')

const shop = createProject({
  'package.json': '{ "name": "shop" }',
  'src/index.js': declare('pub mod cart, #[cfg(test)] pub(crate) mod fixtures'),
  'src/cart/index.js': declare('mod tax', 'export function total() {}'),
  ...empty('src/cart/tax.js src/fixtures.js src/stray.js'),
})
const structure = async (...flags) => (await runCli(shop, ['structure', ...flags])).stdout

test('prints the tree', async () => {
  expect(await structure('--cfg-test')).toBe(`crate shop
├── mod cart: pub
│   ├── fn total: pub
│   └── mod tax: pub(self)
└── mod fixtures: pub(crate) #[cfg(test)]
`)
})

test.each([
  ['--no-fns', 'shop cart tax'],
  ['--max-depth 1 --orphans', 'shop cart stray'],
  ['--sort-by name', 'shop cart tax total'],
  ['--sort-by visibility --sort-reversed --cfg-test', 'shop fixtures cart tax total'],
  ['--focus-on cart::{self,tax}', 'shop cart tax'],
  ['--focus-on cart::* --cfg-test', 'shop cart total tax'],
])('%s shows %s', async (flags, expected) => {
  const namesIn = ({ name, children }) => [name, ...children.flatMap(namesIn)]
  const { crates } = JSON.parse(await structure('--format', 'json', ...flags.split(' ')))
  expect(crates.flatMap(namesIn).join(' ')).toBe(expected)
})

test('colours keywords, visibilities and orphans', async () => {
  const { stdout } = await runCli(shop, ['structure', '--orphans', '--cfg-test'], {
    env: { FORCE_COLOR: '1' },
  })
  for (const painted of ['34mmod', '32mpub', '33mpub(crate)', '31mpub(self)', '35morphan'])
    expect(stdout).toContain(`\x1b[${painted}`)
})
