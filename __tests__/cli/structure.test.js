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

test('shows what is open, and what a seal hides', async () => {
  const root = createProject({
    'src/index.js': declare(
      '#![sealed(except(kept))] flat(pub) mod { a::x, b for open }',
      "import './inner'; import './kept'",
    ),
    'src/a.js': 'export let x',
    ...empty('src/b.js src/inner.js src/kept.js'),
  })
  const { crates } = JSON.parse((await runCli(root, ['structure', '--format', 'json'])).stdout)
  const shown = Object.fromEntries(crates[0].children.map(({ name, visibility }) => [name, visibility]))
  expect(shown).toEqual({ a: 'pub(self)', b: 'open', inner: 'pub(self)', kept: 'pub' })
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

test.each([
  ['--no-types', 'interface const fn'],
  ['--no-traits', 'type enum class const fn'],
  ['--no-types --no-traits --no-fns', 'const'],
])('%s leaves %s', async (flags, kinds) => {
  const root = createProject({
    'src/index.ts':
      'export function f() {}\nexport class C {}\nexport enum E {}\nexport type T = 1\nexport interface I {}\nexport const c = 1',
  })
  const { stdout } = await runCli(root, ['structure', ...flags.split(' ')])
  expect(stdout.match(/(?<=── )\w+/g).join(' ')).toBe(kinds)
})

test.each([
  ['a', 'pub', '32'],
  ['b', 'pub(crate)', '33'],
  ['c', 'pub(super)', '38;5;208'],
  ['d', 'pub(in crate::cart)', '38;5;208'],
  ['e', 'pub(self)', '31'],
  ['stray', 'orphan', '35'],
])('a blue keyword leads %s, whose %s has the colour %s', async (name, label, colour) => {
  const root = createProject({
    'src/index.js': declare('pub mod cart'),
    'src/cart/index.js': declare(
      'pub mod a, pub(crate) mod b, pub(super) mod c, pub(in crate::cart) mod d, mod e',
    ),
    [`src/cart/${name}.js`]: '',
    ...empty('src/cart/a.js src/cart/b.js src/cart/c.js src/cart/d.js src/cart/e.js'),
  })
  const { stdout } = await runCli(root, ['structure', '--orphans'], { env: { FORCE_COLOR: '1' } })
  expect(stdout).toContain(`\x1b[34mmod\x1b[39m ${name}: \x1b[${colour}m${label}\x1b[39m\n`)
})

test.each([
  [{ default: [], charts: ['canvas'] }, 'charts,canvas', 0, /^$/],
  [{ default: [], charts: [] }, 'charts,chrats', 2, /no feature `chrats`.*did you mean `charts`/],
  [{ charts: [], pdf: [] }, 'networking', 2, /`charts` and `pdf`/],
  [{}, 'toString', 2, /the table is empty/],
  [['charts'], 'pdf', 0, /^$/],
  [undefined, 'pdf', 0, /^$/],
])('with the features %j, --features %s exits with %i', async (features, names, status, message) => {
  const root = createProject({
    'package.json': JSON.stringify({ babelMacros: { moddef: { features } } }),
    'src/index.js': '',
  })
  expect(await runCli(root, ['structure', '--features', names])).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  })
})
