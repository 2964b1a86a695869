const fs = require('node:fs')
const path = require('node:path')
const { IMPORT, createProject, declare, empty, runFile } = require('../support')
const { runCli } = require('../support/cli')

const CLEAN = { status: 0, stdout: 'No orphans.\n', stderr: '' }

test('lists what nothing declares or reaches, with the line to add', async () => {
  const root = createProject({
    'package.json': '{ "name": "app", "bin": "src/tool.js" }',
    '.gitignore': 'built.js',
    'src/index.ts': declare('mod a for cfg(windows), mod b for cfg(feature = "x")', "import('./late')"),
    'src/a.ts': "import type { T } from './types'",
    'src/a.test.ts': "import './helper'",
    'src/a.stories.tsx': "import './sample'",
    ...empty('src/b.js src/b.ios.js src/late.js src/types.ts src/helper.js src/sample.js src/tool.js'),
    ...empty('src/built.js src/env.d.ts vite.config.js src/lost.js'),
  })
  for (const [args, status] of [
    [[], 0],
    [['--deny'], 1],
    [['--lib'], 0],
  ]) {
    const result = await runCli(root, ['orphans', ...args])
    expect(result).toMatchObject({ status, stdout: 'Found 1 orphan.\n' })
    expect(result.stderr).toContain('add `mod lost` to the template at src/index.ts:2')
  }
})

test('takes what Remix loads by its name for entry points', async () => {
  const root = createProject({
    'package.json': '{ "name": "app", "dependencies": { "@remix-run/react": "2" } }',
    ...empty('app/root.tsx app/entry.client.tsx app/routes/home.tsx app/item.tsx'),
  })
  const { stdout, stderr } = await runCli(root, ['orphans'])
  expect(stdout).toBe('Found 1 orphan.\n')
  expect(stderr).toContain('`app/item.tsx`')
})

async function fix(index, files = empty('src/lost.js')) {
  const root = createProject({ 'src/index.js': index, ...files })
  const file = path.join(root, 'src/index.js')
  expect(await runCli(root, ['orphans', '--fix', '--deny'])).toMatchObject({ status: 0, stderr: '' })
  expect(await runCli(root, ['orphans', '--fix'])).toEqual(CLEAN)
  expect(await runCli(root, ['check'])).toMatchObject({ status: 0, stderr: '' })
  return { text: fs.readFileSync(file, 'utf8'), ...runFile(file) }
}

const ADDED = `${IMPORT}\nmoddef\`mod lost\`\n`

test.each([
  ['', ADDED],
  [declare(''), declare('mod lost')],
  [
    declare('\n  mod off for cfg(false) // why\n'),
    declare('\n  mod off for cfg(false), // why\n  mod lost\n'),
  ],
  [declare('mod off for cfg(false);'), declare('mod off for cfg(false); mod lost;')],
  ["'use client'\nlet a\n", `'use client'\n${ADDED}let a\n`],
  ['#!/usr/bin/env node\nlet a\n', `#!/usr/bin/env node\n${ADDED}let a\n`],
  [
    '\ufeff// Head\r\n\r\n/** A */\r\nlet a\r\n',
    `\ufeff// Head\n\n${ADDED}\n/** A */\nlet a\n`.replaceAll('\n', '\r\n'),
  ],
  ['[1].map(String)\n', `${ADDED.trimEnd()};\n\n[1].map(String)\n`],
  ["'use strict'\n;[1].map(String)\n", `'use strict'\n${ADDED};[1].map(String)\n`],
])('--fix on %j', async (before, after) => {
  expect(await fix(before)).toMatchObject({ text: after, loaded: ['lost.js'] })
})

test('--fix declares odd names, and files in a folder with no index', async () => {
  const names = [
    '404.js',
    'a b.js',
    "it's `x`.js",
    'class.js',
    'default.js',
    'for.js',
    'URL.js',
    'x/404.js',
    'x/y/z.js',
    'x.y.js',
    'w/index.js',
    'w/v.js',
    'moddef.js',
  ]
  const { loaded } = await fix(declare(''), Object.fromEntries(names.map((name) => [`src/${name}`, ''])))
  expect(loaded.sort()).toEqual(names.sort())
})

test('--fix does not change what a name means', async () => {
  const files = { 'src/a.js': 'export const lost = 1', 'src/lost.js': '' }
  expect((await fix(declare('flat mod a', 'export const result = lost'), files)).result).toBe(1)
})

test('--fix keeps legal the imports between orphans', async () => {
  const files = { 'src/a/index.js': '', 'src/a/b.js': '', 'src/c.js': "import './a/b'" }
  expect((await fix('', files)).loaded).toContain('c.js')
})

test.each([
  ['a name that no template can hold', { 'src/index.js': '', 'src/${a}.js': '' }],
  ['a CommonJS parent', { 'src/index.js': 'module.exports = 1' }],
  ['a file that does not parse', { 'src/index.js': '', 'src/a.test.js': '(' }],
  ['another encoding', { 'src/index.js': Buffer.from('// é', 'latin1') }],
])('--fix writes nothing with %s', async (_, files) => {
  const root = createProject({ ...files, 'src/lost.js': '' })
  expect(await runCli(root, ['orphans', '--fix', '--deny'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Found \d/),
  })
  expect(fs.readFileSync(path.join(root, 'src/index.js'))).toEqual(Buffer.from(files['src/index.js']))
})
