const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { CHECKOUT, IMPORT, createProject, declare } = require('../support')

const PRESET_ENV = [require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]

function node(root, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
  return { status, stdout, stderr }
}

test('both forms work in Jest, with --coverage and with jest.mock of a declared module', () => {
  const root = createProject({
    'babel.config.json': JSON.stringify({
      presets: [PRESET_ENV],
      plugins: [require.resolve('babel-plugin-macros')],
    }),
    'lib/index.js': declare(
      'flat(pub) mod clock, pub mod listed, mod fake for cfg(test)',
      'export const read = () => [now(), fake.id]',
    ),
    'lib/listed.js': `import moddef, { cfg } from 'moddef.macro'
      const { count, bump, off } = moddef\`flat mod counter, mod off for cfg(false)\`
      const isTest = cfg\`test\`
      export const next = () => (bump(), [count, off, isTest])`,
    'lib/counter.js': 'export let count = 0; export const bump = () => count++',
    'lib/clock.js': "export const now = () => 'real'",
    'lib/fake.js': "export const id = 'fake'",
    'lib.test.js': `${IMPORT}moddef\`flat mod lib\`
      jest.mock('./lib/clock', () => ({ now: () => 'mocked' }))
      test('mock', () => expect([now(), read()]).toEqual(['mocked', ['mocked', 'fake']]))
      test('live', () => expect(listed.next()).toEqual([1, undefined, true]))`,
  })
  const jestBin = path.join(CHECKOUT, 'node_modules/jest/bin/jest.js')
  const { status, stdout, stderr } = node(
    root,
    jestBin,
    '--coverage',
    '--json',
    '--cacheDirectory',
    path.join(root, '.cache'),
  )
  expect({ status, stderr }).toMatchObject({ status: 0, stderr: expect.stringContaining('2 passed') })
  const { coverageMap } = JSON.parse(stdout)
  const counts = ['index.js', 'listed.js'].flatMap((file) =>
    Object.values(coverageMap[path.join(root, 'lib', file)].s),
  )
  expect(Math.min(...counts)).toBe(1)
})

test.each([
  ['main.mjs', declare('mod a')],
  ['main.mjs', "import { cfg } from 'moddef.macro'; cfg`test`"],
  ['main.cjs', "require('moddef.macro').default`mod a`"],
  ['main.cjs', "require('moddef.macro').cfg`test`"],
])('without Babel, %s says how to set it up: %j', (file, text) => {
  const { status, stderr } = node(createProject({ [file]: text }), file)
  expect(status).toBe(1)
  expect(stderr).toMatch(/^\w*Error: [^]*babel-plugin-macros[^]*plugins/m)
})
