const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { createProject } = require('../support')

const READ = [
  "import a, { b as c, default as d } from './x'\nimport * as e from './y'\nimport './z'\nexport { a, c as f, e }",
  "export { a }\nimport { a } from './x'",
  "export * from './x'\nexport * as n from './y'\nexport { a as b, default, default as c } from './z'",
  'class A {}\nasync function* b() {}\nconst c = (x) => x\nconst d = /*#__PURE__*/ make()\nlet e\nexport { A, b, c, d, e as f }',
  'export default class A {}\nexport var b = 1',
  'function a() {}\nexport default a',
  "\ufeff// größe 😀\r\nimport { a } from './x'\r\nexport const b = () => import('./y', {})\r\nexport const c = <a.B />",
]
const LEFT_TO_THE_TREE = [
  "export {} from './x'",
  "export const a = require('./x')",
  'export const a = () => import(`./x`)',
  'export const { a, b } = c',
  'export const a = (function () {})',
  'export default {}',
  '/*\nclass a {}\n*/\nexport function a() {}',
  'export const a = 1\nconst a = 2',
  'export type A = 1',
  'exports.a = 1',
]

const texts = [...READ, ...LEFT_TO_THE_TREE]
let results
beforeAll(() => {
  const files = Object.fromEntries(texts.map((text, index) => [`${index}.js`, text]))
  const script = path.join(__dirname, '../support/compare-outlines.js')
  results = JSON.parse(
    execFileSync(process.execPath, [script, ...Object.keys(files)], { cwd: createProject(files) }),
  )
})

test.each(READ)('the quick reader agrees with the syntax tree on %j', (text) => {
  const { quick, full } = results[texts.indexOf(text)]
  expect(quick).toEqual(full)
})

test.each(LEFT_TO_THE_TREE)('it declines %j', (text) => {
  expect(results[texts.indexOf(text)]).toBeNull()
})
