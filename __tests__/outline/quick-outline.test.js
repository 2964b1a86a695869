const fc = require('fast-check')
const { outlineOf } = require('../../src/outline/outline')
const { parseModule } = require('../../src/outline/parse-module')
const { quickOutlineOf } = require('../../src/outline/quick-outline')
const { SEED } = require('../support/arbitraries')

const READ = [
  "import a, { b as c, default as d } from './x'\nimport * as e from './y'\nimport './z'\nexport { a, c as f, e }",
  "export { a }\nimport { a } from './x'",
  "import {\n  a, // one\n  /* two */ b,\n} from './x'\nexport { a /* , b */ }",
  "export * from './x'\nexport * as n from './y'\nexport { a as b, default, default as c } from './z'",
  "export {} from './x'",
  'class A {}\nasync function* b() {}\nconst c = (x) => x\nconst d = /*#__PURE__*/ make()\nlet e\nexport { A, b, c, d, e as f }',
  "export const a = (b = f(g(')'))) => b\nexport const c = (d + 1) * 2\nexport const größe = größe => 1",
  'export default class A {}\nexport var b = 1',
  'export default async function () {}',
  'export default {}',
  'export default (a) => a',
  'function a() {}\nexport default a',
  'export const a = await f(import.meta.url)',
  '/*\nclass a {}\n*/\nfunction a() {}\nexport { a }',
  "\ufeffimport { a } from './x' // größe 😀\r\nexport const b = () => import('./y', {})\r\n",
]
const LEFT_TO_THE_TREE = [
  "export const a = require('./x')",
  'export const a = () => import(`./x`)',
  "export const a = import('./x')\n{}",
  'export const { a, b } = c',
  'export const a = 1, b = () => {}',
  'export const a = (function () {})',
  'export const \\u0061 = 1',
  '/*\nclass a {}\n*/\n  function a() {}\nexport { a }',
  'export const a = <b />',
  'export type A = 1',
  "import a from './x' with { type: 'json' }",
  "import defer * as a from './x'",
  'exports.a = 1',
]
const BROKEN = [
  'export const a = 1\nconst a = 2',
  "import { a } from './x'\nfunction a() {}",
  'export function a() { return 1 + }',
  'let a\nexport { a, a }',
  "import { a b } from './x'",
  "import './x'b",
  "if (a) import './x'",
  'a * export class B {}',
  'export default a, b',
]

const sourceOf = (text) => ({ file: '/a.js', text })

function fullOutlineOf(text) {
  const ast = parseModule(sourceOf(text), () => {})
  return ast && outlineOf(sourceOf(text), ast.program)
}

function essenceOf({ exports, stars, imports, locals }) {
  const nameOf = ({ name, target, item, isExpression = false, span }) => [
    [name, target, item, isExpression],
    [span.start, name === 'default' || span.end],
  ]
  const imported = [...locals.values()].filter(({ target }) => target.kind !== 'local')
  return { exports: [...exports.values()].map(nameOf), imported: imported.map(nameOf), stars, imports }
}

test.each(READ)('the quick reader agrees with the syntax tree on %j', (text) => {
  expect(essenceOf(quickOutlineOf(sourceOf(text)))).toEqual(essenceOf(fullOutlineOf(text)))
})

test.each(LEFT_TO_THE_TREE)('it declines %j', (text) => {
  expect(quickOutlineOf(sourceOf(text))).toBeUndefined()
})

test.each(BROKEN)('it leaves the mistake in %j to be reported', (text) => {
  expect([quickOutlineOf(sourceOf(text)), fullOutlineOf(text)]).toEqual([undefined, undefined])
})

test('it never runs the module', () => {
  expect(quickOutlineOf(sourceOf('export const a = 1\nthrow new Error()')).exports.has('a')).toBe(true)
  expect(quickOutlineOf(sourceOf('export const a = 1 }}; throw new Error(); {{'))).toBeUndefined()
})

test('whatever it reads of random modules, the syntax tree reads alike', () => {
  const lines = [...READ, ...LEFT_TO_THE_TREE].flatMap((text) => text.split('\n'))
  const gaps = fc.infiniteStream(fc.constantFrom(...' '.repeat(12), '\n', '\t', ' /* c */ ', ' // c\n'))
  let compared = 0
  const property = fc.property(fc.array(fc.constantFrom(...lines), { maxLength: 3 }), gaps, (picked, gap) => {
    const text = picked.join('\n').replaceAll(' ', () => gap.next().value)
    const [quick, full] = [quickOutlineOf(sourceOf(text)), fullOutlineOf(text)]
    if (!quick) return
    compared++
    expect(essenceOf(quick)).toEqual(essenceOf(full))
  })
  fc.assert(property, { seed: SEED, numRuns: 1000 })
  expect(compared).toBeGreaterThan(100)
})
