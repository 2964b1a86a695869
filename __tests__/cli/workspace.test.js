const { expectVerdicts } = require('../crate/verdicts')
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
