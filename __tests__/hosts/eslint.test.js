const fs = require('node:fs')
const path = require('node:path')
const { ESLint } = require('eslint')
const react = require('eslint-plugin-react')
const typescript = require('typescript-eslint')
const moddef = require('../../dist/hosts/eslint')
const { createProject, declare, writeFiles } = require('../support/project')

const FILES = {
  'src/index.js': declare('pub mod cart'),
  'src/cart/index.js': declare('mod tax'),
  'src/cart/tax.js': 'export const rate = 1',
}
const PEEK = "export { rate } from './cart/tax'"

async function messagesOf(cwd, file, text, config = {}) {
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [config, moddef.configs.recommended],
  })
  const [{ messages }] = await eslint.lintText(text, { filePath: path.join(cwd, file) })
  return messages
}

async function lint(cwd, file, text) {
  const rules = { 'no-undef': 2, 'no-unused-expressions': 2, 'no-unused-vars': 2 }
  return (await messagesOf(cwd, file, text, { rules })).map(({ ruleId, line }) => `${line} ${ruleId}`)
}

test('it checks unsaved text, and follows a change to another file', async () => {
  const root = createProject(FILES)
  expect(await lint(root, 'src/new.js', `\n${PEEK}`)).toEqual(['2 moddef/errors'])
  writeFiles(root, { 'src/cart/index.js': declare('pub mod tax') })
  expect(await lint(root, 'src/new.js', `\n${PEEK}`)).toEqual([])
})

test.each(['', '\ufeff'])('core rules accept the macro and catch the rest (prefix %j)', async (mark) => {
  const text = mark + declare('flat mod tax', 'export const a = rate\r\nexport const b = rat\r\na`x`')
  const root = createProject({ ...FILES, 'src/cart/index.js': text })
  expect(await lint(root, 'src/cart/index.js', text)).toEqual(['4 no-undef', '5 no-unused-expressions'])
})

test('it enforces `#![sealed]`, and follows its exceptions', async () => {
  const root = createProject({ ...FILES, 'src/cart/index.js': declare('#![sealed]') })
  const [{ message }] = await messagesOf(root, 'src/new.js', PEEK)
  expect(message).toContain('#![sealed]')
  expect(await lint(root, 'src/cart/new.test.js', "export { rate } from './tax'")).toEqual([])
  writeFiles(root, { 'src/cart/index.js': declare('#![sealed(except(tax))]') })
  expect(await lint(root, 'src/new.js', PEEK)).toEqual([])
})

test.each([
  ["import '~/cart/tax'", ['1 moddef/warnings']],
  ["export { rate } from 'rates'", ['1 moddef/warnings']],
  ["import '~/cart/index'", []],
  ["export { build } from 'bundler'", []],
  ["import './routes.generated'", []],
])('the unresolved %s is a warning only if it might mean a private module', async (text, expected) => {
  const root = createProject({ ...FILES, 'src/main.js': text })
  expect(await lint(root, 'src/main.js', text)).toEqual(expected)
})

test('a virtual file is passed over', async () => {
  const root = createProject({ ...FILES, 'notes.md': '' })
  expect(await lint(root, 'notes.md/0.js', PEEK)).toEqual([])
})

test('a project with no package.json is checked', async () => {
  const root = createProject(FILES)
  fs.rmSync(path.join(root, 'package.json'))
  expect(await lint(root, 'src/new.js', PEEK)).toEqual(['1 moddef/errors'])
})

test('broken options are reported', async () => {
  const root = createProject({ ...FILES, 'package.json': '{ "babelMacros": { "moddef": { "root": 7 } } }' })
  expect(await lint(root, 'src/new.js', PEEK)).toEqual(['1 moddef/errors'])
})

const placeOf = ({ ruleId, line, column, endLine, endColumn }) =>
  `${ruleId} ${line}:${column}-${endLine}:${endColumn}`

test('react/jsx-no-undef accepts what the macro binds and catches the rest', async () => {
  const root = createProject({
    'src/ui.js': 'export const Button = 1',
    'src/Card.js': 'export default 1',
    'src/kit.js': 'export const Button = 2',
  })
  const text = declare(
    'flat mod ui, mod kit, default mod Card',
    '<Card><Button /><kit.Button />\n<Buton /><kat.Button /></Card>',
  )
  const messages = await messagesOf(root, 'src/index.js', text, {
    plugins: { react },
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
    rules: { 'react/jsx-no-undef': 2 },
  })
  expect(messages.map(placeOf)).toEqual(['react/jsx-no-undef 4:2-4:7', 'react/jsx-no-undef 4:11-4:14'])
})

test("typescript-eslint's rules accept the macro and catch the rest", async () => {
  const root = createProject({ 'src/tax.ts': 'export const rate = 1\nexport type Rate = number' })
  const text = declare('flat mod tax', 'export const a: Rate = rate\nexport let b: Rat\nString.raw`x`')
  const messages = await messagesOf(root, 'src/index.ts', text, {
    ...typescript.configs.base,
    files: ['**/*.ts'],
    rules: { '@typescript-eslint/no-unused-expressions': 2, 'no-undef': 2 },
  })
  expect(messages.map(placeOf)).toEqual([
    'no-undef 4:15-4:18',
    '@typescript-eslint/no-unused-expressions 5:1-5:14',
  ])
})

test.each([
  ['', [{ ruleId: 'moddef/warnings', severity: 1 }]],
  ['#[deny(default_only)]', [{ ruleId: 'moddef/errors', severity: 2 }]],
  ['#[allow(default_only)]', []],
])('a lint under %j is reported as %j', async (attribute, expected) => {
  const root = createProject({ 'src/a.js': 'export default 1' })
  const messages = await messagesOf(root, 'src/index.js', declare(`${attribute} flat mod a`))
  expect(messages).toMatchObject(
    expected.map((each) => ({ ...each, message: expect.stringMatching(/^\[default-only]/) })),
  )
})

test.each([
  ['a plain file', PEEK, '1:22-1:34'],
  ['a byte order mark', `\ufeff${PEEK}`, '1:22-1:34'],
  ['CRLF and a tab', `\r\n\r\n\t${PEEK}`, '3:23-3:35'],
  ['a character beyond the BMP', `/*🛒*/${PEEK}`, '1:28-1:40'],
  ['a line separator', `//\u2028${PEEK}`, '2:22-2:34'],
  ['a template', declare('\n  mod missing\n'), '3:7-3:14'],
])('the range is exact with %s', async (_, text, range) => {
  const root = createProject(FILES)
  for (const files of [{}, { 'src/new.js': text }]) {
    writeFiles(root, files)
    expect((await messagesOf(root, 'src/new.js', text)).map(placeOf)).toEqual([`moddef/errors ${range}`])
  }
})

test('it knows paths, tiers and the prelude tag', async () => {
  const root = createProject({
    ...FILES,
    'src/tools.js': declare('exposed use saw', 'function saw() {}'),
    'src/kit/drill.js': 'export const bit = 1',
  })
  const linted = (text) => lint(root, 'src/kit/index.js', text)
  expect(await linted(declare('\nuse crate::cart::tax::rate'))).toEqual(['3 moddef/errors'])
  expect(await linted(declare('layer use crate::tools', 'saw(own, exposed.saw)\nsow()'))).toEqual([
    '4 no-undef',
  ])
  expect(
    await linted(
      "import { prelude as common } from 'moddef.macro'\ncommon`mod use drill`\nprelude.bit(drill)",
    ),
  ).toEqual([])
})

test('a declaration that only a `use` exports is not unused', async () => {
  const text = declare(
    'own use helper, pub use shown as other, pub mod bag { pub use super::{ held, join } }',
    "import { join } from 'node:path'\nfunction helper() {}\nconst shown = 1, held = 2\nconst idle = (helper) => 1",
  )
  expect(await lint(createProject({ 'src/index.js': text }), 'src/index.js', text)).toEqual([
    '6 no-unused-vars',
    '6 no-unused-vars',
  ])
})

test('a project that names the package only in its config is not checked', async () => {
  const root = createProject({
    'settings.js': "require('moddef.macro/eslint')",
    'src/a.js': 'export const x = 1',
    'src/b.js': 'export const x = 2',
  })
  const clash = "export * from './a'\nexport * from './b'"
  expect(await lint(root, 'src/all.js', clash)).toEqual([])
  writeFiles(root, { 'src/index.js': declare('pub mod { a, b }') })
  expect(await lint(root, 'src/all.js', clash)).toEqual(['2 moddef/errors'])
})

test("a spell checker's complaint about the macro's name is dropped, and no other", async () => {
  const report = (context, node) => context.report({ node, message: `Unknown word: "${node.name}"` })
  const spellchecker = { create: (context) => ({ Identifier: (node) => report(context, node) }) }
  const config = { plugins: { cspell: { rules: { spellchecker } } }, rules: { 'cspell/spellchecker': 1 } }
  const messages = await messagesOf(
    createProject(FILES),
    'src/cart/index.js',
    declare('mod tax', 'let tpyo'),
    config,
  )
  expect(messages.map(({ message }) => message)).toEqual(['Unknown word: "tpyo"'])
})
