const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { createContext, listImporters, openProject, pathInProject } = require('../../src/project')
const { diagnosticsIn, expectVerdicts } = require('../features/check/verdicts')
const { runCli } = require('../support/cli')
const { createProject, declare, empty } = require('../support/project')

const SHOP = {
  'src/index.js': declare('pub mod größe'),
  'src/größe/index.js': declare('mod tax'),
  'src/größe/tax.js': '',
}
const MAIN = { 'src/main.js': "import '@shop/tax'" }
const PATHS = '"compilerOptions": { "paths": { "@shop/*": ["./src/größe/*"] } }'
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
const codesIn = async (files) =>
  (await diagnosticsIn(createProject(files))).map(({ severity, code, file }) => `${severity} ${code} ${file}`)

describe.each([
  ['comments and trailing commas', (text) => `// Shop\r\n${text.replace(/ }$/, ', /* end */ }')}`],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
  ['UTF-16 LE', utf16],
  ['UTF-16 BE', (text) => utf16(text).swap16()],
])('with %s', (_, save) => {
  test.each([
    ['a jsconfig', { 'jsconfig.json': save(`{ ${PATHS} }`) }],
    ['a base', { 'tsconfig.json': '{ "extends": "./base" }', 'base.json': save(`{ ${PATHS} }`) }],
  ])('%s is read', async (_, files) =>
    expect(await codesIn({ ...SHOP, ...MAIN, ...files })).toEqual(['error private src/main.js']),
  )
})

test.each([
  ['a missing comma', 'error', { 'tsconfig.json': `{ "include": ["src"] ‸${PATHS} }` }],
  [
    'one in a base',
    'error',
    { 'tsconfig.json': `{ "extends": "./base.json", ${PATHS} }`, 'base.json': '{ "a": 1\n‸"b": 2 }' },
  ],
  [
    'a base that is not installed',
    'warning',
    { 'tsconfig.json': `{ "extends": ‸"@tsconfig/node", ${PATHS} }` },
  ],
  [
    "a base's missing base",
    'warning',
    {
      'tsconfig.json': '{ "extends": ["./a.json"] }',
      'a.json': `{ "extends": ‸"./.svelte-kit/tsconfig.json", ${PATHS.replace('./', '')} }`,
    },
  ],
  [
    'a missing reference',
    'warning',
    { 'tsconfig.json': `{ "references": [{ "path": ‸"./.nuxt" }], ${PATHS} }` },
  ],
])('%s is reported at its place, and the rest counts', async (_, severity, files) => {
  await expectVerdicts({ ...SHOP, ...files }, `${severity} unreadable-config`)
  expect(await codesIn({ ...SHOP, ...MAIN, ...files })).toContain('error private src/main.js')
})

test.each([
  ['error', 'tsconfig.json', '{ "extends": "./tsconfig.json" }'],
  ['error', 'tsconfig.json', '[]'],
  ['error', 'tsconfig.json', '{ "compilerOptions": { "paths": { "a": "./a" } } }'],
  ['error', 'tsconfig.json', Buffer.from('{}', 'utf16le')],
  ['warning', '.gitignore', utf16('dist')],
  ['warning', 'vite.config.js', utf16('export default { alias: {} }')],
])('%s: %s is named, case %#', async (severity, name, text) =>
  expect(await codesIn({ ...SHOP, [name]: text })).toContain(`${severity} unreadable-config ${name}`),
)

test.each([['check'], ['check', '--format', 'github'], ['structure'], ['dependencies', '--acyclic']])(
  '%s reports a broken tsconfig once',
  async (...args) => {
    const { status, stdout, stderr } = await runCli(
      createProject({ ...SHOP, 'tsconfig.json': '{ "a": 1 "b": 2 }' }),
      args,
    )
    expect((stdout + stderr).match(/cannot read tsconfig.json: comma expected/g)).toHaveLength(1)
    expect(status).toBe(1)
  },
)

test('a project with no source file does not pass', async () =>
  expect(await runCli(createProject({ '.gitignore': 'src', 'src/a.js': '' }), ['check'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('no source file'),
  }))

test.each([
  ['a folder taken back below', { '.gitignore': 'lib/', 'app/.gitignore': '!src/lib/' }, []],
  ['less some of its files', { '.gitignore': 'lib/\nb.js', 'app/src/.gitignore': '!lib' }, []],
  ['a file in a folder that stays ignored', { '.gitignore': 'lib/', 'app/.gitignore': '!src/lib/a.js' }, []],
  ['a name with brackets', { '.gitignore': '*id*/', 'app/src/.gitignore': '!*id*/' }, []],
  ['tracked files', { '.gitignore': 'lib/\nindex.js' }, ['app/src/lib/deep/c.js', 'app/src/index.js']],
  ['a byte-order mark and CRLF', { 'app/.gitignore': '\ufefflib/\r\n# no\r\n' }, []],
])('the files are those that git lists: %s', (_, rules, tracked) => {
  const sources = empty(
    'app/src/index.js app/src/lib/a.js app/src/lib/b.js app/src/lib/deep/c.js app/src/lib/lib/d.js app/lib/e.js app/src/[id]/f.js',
  )
  const root = createProject({ 'app/package.json': '{ "name": "inner" }', ...sources, ...rules })
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' })
  git('init')
  for (const file of tracked) git('add', '--force', file)
  const listed = git(
    '-C',
    'app',
    'ls-files',
    '--cached',
    '--others',
    '--exclude-per-directory=.gitignore',
    '*.js',
  )
  const project = openProject(createContext({}), path.join(root, 'app'))
  expect(listImporters(project).map((file) => pathInProject(project, file))).toEqual(
    listed.trim().split('\n').sort(),
  )
})

describe('output', () => {
  test('a long report is capped, with errors first', async () => {
    const missing = Array.from({ length: 150 }, (_, index) => `mod m${index}`).join(',\n')
    const root = createProject({
      'src/index.js': declare(missing),
      'tsconfig.json': '{ "extends": "absent" }',
    })
    const { stdout, stderr } = await runCli(root, ['check'])
    expect(stderr.match(/^(error|warning)/gm)).toEqual(Array(100).fill('error'))
    expect(stderr).toContain('… and 51 more: add --verbose')
    expect(stdout).toContain('150 errors, 1 warning')
    expect((await runCli(root, ['check', '--verbose'])).stderr).toContain('> 151 | mod m149')
    expect(await diagnosticsIn(root)).toHaveLength(151)
  })

  const ODD = {
    'src/index.js': "import './a\\nb\\x1b/index.js'",
    'src/a\nb\x1b/index.js': "export * from './c.js'",
    'src/a\nb\x1b/c.js': 'export const c = 1',
  }
  const onUnix = process.platform === 'win32' ? test.skip : test

  onUnix.each([
    [['check'], { 'src/a\nb\x1b/d.js': declare('mod absent') }],
    [['structure'], {}],
    [['orphans'], { 'src/a\nb\x1b/d.js': '' }],
    [['adopt'], {}],
    [['dependencies'], {}],
    [['dependencies', '--format', 'mermaid'], {}],
  ])("%j escapes a file's name", async (args, files) => {
    const { stdout, stderr } = await runCli(createProject({ ...ODD, ...files }), args)
    expect(stdout + stderr).toMatch(/a(\\+|#92;)nb/)
    expect(stdout + stderr).not.toContain('a\nb')
    expect(stdout + stderr).not.toContain('\x1b')
  })

  onUnix('JSON has the name as it is', async () =>
    expect(await codesIn({ ...ODD, 'src/a\nb.js': declare('mod absent') })).toEqual([
      'error unresolved-module src/a\nb.js',
    ]),
  )
})
