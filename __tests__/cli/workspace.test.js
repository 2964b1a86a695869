const { expectVerdicts } = require('../features/check/verdicts')
const { runCli } = require('../support/cli')
const { createProject, declare, empty } = require('../support/project')

const PACKAGES = {
  'packages/app/package.json': '{ "name": "app", "bin": "src/index.js", "dependencies": { "@x/core": "*" } }',
  'packages/app/src/index.js': "import { open, ‸inner } from '@x/core'; import ‸'@x/core/src/inner'",
  'packages/core/package.json': '{ "name": "@x/core", "main": "dist/index.js" }',
  'packages/core/src/index.js': declare('pub mod open, pub(crate) mod inner'),
  'packages/core/test/a.js': "import { inner } from '../src'",
  'packages/presets/package.json': '{ "name": "presets" }',
  ...empty('packages/core/src/open.js packages/core/src/inner.js packages/presets/base.js'),
}
const NPM = { 'package.json': '{ "private": true, "workspaces": ["packages/*"] }' }

async function visitedBy(files, args) {
  const { stderr } = await runCli(createProject({ ...PACKAGES, ...files }), [...args, '--verbose'])
  return stderr.match(/^\S+(?=: root)/gm)
}

describe.each([
  ['npm', { ...NPM, 'node_modules/@x/core': { link: '../../packages/core' } }],
  ['Yarn', { 'package.json': '{ "workspaces": { "packages": ["./packages/*/"] } }' }],
  [
    'pnpm',
    {
      'pnpm-workspace.yaml': "packages:\r\n  - 'packages/**'\r\n  - '!**/old'\r\n",
      'packages/old/package.json': '{ "name": "old" }',
    },
  ],
])('%s', (_, top) => {
  test('pub(crate) stops at the edge', () =>
    expectVerdicts({ ...PACKAGES, ...top }, 'error private', ['--workspace']))
  test('dependencies come first', async () =>
    expect(await visitedBy(top, ['check', '--workspace'])).toEqual(['@x/core', 'app', 'presets']))
})

test.each([
  [
    ['-p', 'app', '-p', '@x/core'],
    ['@x/core', 'app'],
  ],
  [['packages/app'], ['app']],
  [['--manifest-path', 'packages/app/package.json', '-p', '@x/core'], ['@x/core']],
  [['--workspace', '--bin', 'app'], ['app']],
  [
    ['--workspace', '--lib'],
    ['@x/core', 'app'],
  ],
])('%j selects %j', async (args, names) => expect(await visitedBy(NPM, ['check', ...args])).toEqual(names))

test("the top's own source is checked too", async () => {
  const top = { 'package.json': '{ "name": "top", "workspaces": ["packages/*"] }', 'src/App.js': '' }
  expect(await visitedBy(top, ['check', '--workspace'])).toContain('top')
})

test('a package with no entry point does not stop the search for orphans', async () => {
  const root = createProject({ ...PACKAGES, ...NPM, 'packages/core/src/lost.js': '' })
  const { status, stderr } = await runCli(root, ['orphans', '--workspace'])
  expect(stderr).toMatch(/packages\/core\/src\/lost.js[^]*`presets` has no entry point/)
  expect(status).toBe(0)
})

const runIn = (files, ...args) => runCli(createProject({ ...PACKAGES, ...NPM, ...files }), args)

test('structure prints a tree for each package', async () => {
  expect(await runIn({}, 'structure', '--workspace')).toEqual({
    status: 0,
    stderr: '',
    stdout: `crate @x/core
├── mod inner: pub(crate)
└── mod open: pub

crate app

crate presets
└── mod base: pub
`,
  })
})

test.each([
  ['--workspace', ['packages/core/src/index.js', 'packages/core/src/inner.js']],
  ['-p app', ['extern:@x/core']],
])('dependencies %s leads from app to %j', async (flags, targets) => {
  const { stdout } = await runIn({}, 'dependencies', '--format', 'json', ...flags.split(' '))
  const fromApp = JSON.parse(stdout).edges.filter(({ from }) => from === 'packages/app/src/index.js')
  expect(fromApp.map(({ to }) => to)).toEqual(targets)
})

test('a cycle through two packages is found', async () => {
  const files = { 'packages/core/src/open.js': "import 'app/src/index.js'" }
  const { status, stderr } = await runIn(files, 'dependencies', '--workspace', '--acyclic')
  expect(stderr).toContain('packages/core/src/open.js:1:8')
  expect(stderr).toContain('packages/app/src/index.js:1:')
  expect(status).toBe(1)
})

test.each([
  ['--workspace --features pdf', 0],
  ['--workspace --features pfd', 2],
  ['-p @x/core --features pdf', 2],
])('one of the chosen packages must name a feature: %s exits with %i', async (flags, status) => {
  const manifest = (name, features) => JSON.stringify({ name, babelMacros: { moddef: { features } } })
  const files = {
    'packages/app/package.json': manifest('app', { pdf: [] }),
    'packages/core/package.json': manifest('@x/core', { charts: [] }),
  }
  expect(await runIn(files, 'structure', ...flags.split(' '))).toMatchObject({ status })
})

describe('members', () => {
  const workspaces = (...patterns) => ({ 'package.json': JSON.stringify({ workspaces: patterns }) })
  const pnpm = (text) => ({ 'pnpm-workspace.yaml': text })
  const ALL = ['@x/core', 'app', 'presets']

  test.each([
    [
      "pnpm's settings beside `workspaces`",
      { ...NPM, ...pnpm('onlyBuiltDependencies:\n  - esbuild\n') },
      ALL,
    ],
    ['UTF-16', pnpm(Buffer.from('\ufeffpackages:\r\n  - packages/*\r\n', 'utf16le')), ALL],
    ['a negation', workspaces('./packages/**', '!./packages/presets/'), ['@x/core', 'app']],
    [
      'which npm lets a later pattern undo',
      workspaces('packages/*', '!packages/presets', 'packages/presets'),
      ALL,
    ],
    ['and pnpm does not', pnpm("packages: ['!packages/presets', 'packages/*']"), ['@x/core', 'app']],
    [
      'a package below one that is left out',
      {
        ...pnpm("packages: ['packages/**', '!packages/presets']"),
        'packages/presets/a/package.json': '{ "name": "a" }',
      },
      ['@x/core', 'app', 'a'],
    ],
    ['two with one name', { ...NPM, 'packages/twin/package.json': '{ "name": "app" }' }, [...ALL, 'app']],
    [
      'two with none',
      { ...workspaces('packages/*', 'x/*', 'y/*'), 'x/a/package.json': '{}', 'y/a/package.json': '{}' },
      [...ALL, 'a', 'a'],
    ],
  ])('%s', async (_, files, names) => expect(await visitedBy(files, ['check'])).toEqual(names))

  test.each([
    [workspaces('pakages/*'), 2],
    [pnpm('packages: packages/*'), 2],
    [{ ...workspaces('pakages/*'), 'src/index.js': '' }, 0],
  ])('none in %j is reported once', async (files, status) => {
    const result = await runCli(createProject({ ...PACKAGES, ...files }), ['check'])
    expect(result.stderr.match(/has no members[^]*?help: list the folders/g)).toHaveLength(1)
    expect(result.status).toBe(status)
  })

  test("another member's broken package.json is named", () =>
    expectVerdicts(
      {
        ...NPM,
        ...PACKAGES,
        'packages/app/src/index.js': '',
        'packages/core/package.json': '{ "name": "a", ‸}',
      },
      'error unreadable-config',
      ['-p', 'app'],
    ))

  test('`exports` into an unbuilt outDir lead to the source', () =>
    expectVerdicts(
      {
        ...NPM,
        ...PACKAGES,
        'packages/app/src/index.js': "import ‸'@x/core/secret'",
        'packages/core/package.json': '{ "name": "@x/core", "exports": { "./secret": "./out/inner.js" } }',
        'packages/core/tsconfig.build.json': '{ "compilerOptions": { "outDir": "out" } }',
      },
      'error private',
      ['--workspace'],
    ))
})
