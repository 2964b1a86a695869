const fs = require('node:fs')
const path = require('node:path')
const { ESLint } = require('eslint')
const moddef = require('../../dist/hosts/eslint')
const { createProject, declare, writeFiles } = require('../support/project')

const FILES = {
  'src/index.js': declare('pub mod cart'),
  'src/cart/index.js': declare('mod tax'),
  'src/cart/tax.js': 'export const rate = 1',
}
const PEEK = "export { rate } from './cart/tax'"

async function lint(cwd, file, text) {
  const rules = { 'no-undef': 2, 'no-unused-expressions': 2, 'no-unused-vars': 2 }
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [{ rules }, moddef.configs.recommended],
  })
  const [{ messages }] = await eslint.lintText(text, { filePath: path.join(cwd, file) })
  return messages.map(({ ruleId, line }) => `${line} ${ruleId}`)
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
