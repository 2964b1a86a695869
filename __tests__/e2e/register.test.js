const { barrel, projectWith } = require('./support/inline-project')

const REGISTER = '--import moddef.macro/register'
const THROWN_AT = /index\.[jt]s:5:/

function sourcesFor(extension) {
  const isTyped = extension === 'ts'
  return {
    [`src/main.${extension}`]: `
      import * as shop from './shop/index.${extension}'
      console.log(Object.keys(shop).filter((name) => !/^(default|module.exports)$/.test(name)).sort().join(' '))
      if (process.argv[2]) shop.fail()`,
    [`src/shop/index.${extension}`]: barrel(
      `flat(pub) mod *, pub mod nested,\n pub mod gone for cfg(false)\n${isTyped ? ', pub use apples::Apple' : ''}`,
      "export const fail = () => { throw new Error('here') }",
    ),
    [`src/shop/apples.${extension}`]: `export const apples = 1\n${isTyped ? 'export interface Apple {}' : ''}`,
    [`src/shop/odd #name.${extension}`]: 'export const odd = 1',
    [`src/shop/nested/index.${extension}`]: barrel('pub mod inner'),
    [`src/shop/nested/inner.${extension}`]: 'export const inner = 1',
  }
}

let project

beforeAll(async () => {
  project = projectWith('register', { 'package.json': { private: true } })
  await project.install({ tsx: 'latest' })
})

test.each([
  ['the Node of the tests', 'module', 'js', `node ${REGISTER}`],
  ['the Node of the tests', 'module', 'ts', `node --import tsx ${REGISTER}`],
  ['the Node of the tests', 'module', 'ts', `node ${REGISTER} --import tsx`],
  ['the Node of the tests', 'commonjs', 'ts', `tsx ${REGISTER}`],
  ['Node 24', 'module', 'js', `node ${REGISTER}`],
  ['Node 24', undefined, 'js', `node ${REGISTER}`],
  ['Node 24', 'module', 'ts', `node ${REGISTER}`],
  ['Node 24', 'module', 'ts', `node --import tsx ${REGISTER}`],
  ['Node 24', 'module', 'ts', `node ${REGISTER} --import tsx`],
  ['Node 24', 'module', 'ts', `tsx ${REGISTER}`],
  ['Node 24', 'commonjs', 'ts', `tsx ${REGISTER}`],
])('on %s, a package of type %s in .%s files runs with `%s`', async (node, type, extension, command) => {
  project.env = {}
  if (node === 'Node 24') project.onNode24()
  project.remove('src')
  project.writeAll({ 'package.json': { type }, ...sourcesFor(extension) })
  const run = (more = '') =>
    project.shell(`${command} --enable-source-maps src/main.${extension} ${more}`, { mayFail: true })
  expect((await run()).stdout).toBe('apples fail nested odd\n')
  project.write(`src/shop/plums.${extension}`, 'export const plums = 1')
  const second = await run('fail')
  expect(second.stdout).toBe('apples fail nested odd plums\n')
  expect(second.output).toMatch(THROWN_AT)
})

test('a fault in a template is reported with its position', async () => {
  project.writeAll({ 'package.json': { type: 'module' }, 'broken.js': barrel('mod missing') })
  const { status, output } = await project.shell(`node ${REGISTER} broken.js`, { mayFail: true })
  expect(status).toBe(1)
  expect(output).toMatch(/broken\.js:2:12/)
})
