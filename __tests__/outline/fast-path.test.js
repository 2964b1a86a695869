const fs = require('node:fs')
const path = require('node:path')
const fc = require('fast-check')
const { globSync } = require('tinyglobby')
const { outlineOf } = require('../../dist/outline/outline')
const { parseModule } = require('../../dist/outline/parse-module')
const { parseTopLevel } = require('../../dist/outline/parse-top-level')
const { SEED } = require('../support/arbitraries')
const { CHECKOUT } = require('../support/project')

const READ = [
  "import a, { b as c, default as d, 'e f' as g } from './x'\nimport * as e from './y'\nimport './z'\nexport { a, c as f, e }",
  "export { a }\nimport { a } from './x'",
  "export * from './x'\nexport * as n from './y'\nexport * as 'm' from './y'\nexport { a as b, default } from './z'",
  "export {} from './x'\nimport j from './x' with { type: 'json' }\nimport defer * as k from './x'",
  'class A {}\nasync function* b() {}\nconst c = (x) => x\nconst d = /*#__PURE__*/ make()\nlet e\nexport { A, b, c, d, e as f }',
  'export const a = (function () {}), größe = new\nMap(), \\u0062 = 2',
  'export const { a = 1, b: [c, , d] } = e',
  'export default class A {}\nexport var b = 1',
  'export default async function () {}',
  'export default ((a) => a)',
  'function a() {}\nexport default a',
  'export const a = await f(import.meta.url)',
  "export const a = [require('./x'), import(`./y`), import(z), require(`./${z}`)] // import('./no')",
  "export const a = { ...import('./x') }",
  "\ufeffimport { a } from './x' // größe 😀\r\nexport const b = () => import('./y', {})\r\n",
]
const READ_AS_TYPESCRIPT = [
  "import type A from './x'",
  "import { type A, b } from './x'\nexport { A, type b }\nexport type { C } from './y'\nexport type * from './z'",
  "export type * as n from './z'",
  'export type A = 1\nexport const A = 1\nexport interface B {}\nexport enum C {}\nexport abstract class D {}',
  'export function a(): void\nexport function a() {}\nexport declare const b: 1\nexport declare class C {}',
  'export namespace A.B { export type C = 1 }\nexport namespace D { export const e = 1 }',
  "declare global { var a: 1 }\ndeclare module 'x' { export const b: 1 }\nexport {}",
  'export default interface A {}',
  "export type A = import('./x').B.C<typeof import('./y')>",
  'export const a = (() => 1) as F',
]
const LEFT_TO_BABEL = [
  'exports.a = 1',
  'export type A = {| a: 1 |}',
  'export const { a, ...b } = c',
  'export class A extends f(x.require(1)) {}',
  `export const a = ${'['.repeat(1001)}${']'.repeat(1001)}`,
]
const BROKEN = [
  'export const a = 1\nconst a = 2',
  'export function a() { return 1 + }',
  'let a\nexport { a, a }',
  "export {}\nif (a) import './x'",
  'export {}\n{ export const a = 1 }',
  'export default a, b',
]

function essenceOf(source, program) {
  const { exports, locals, stars, imports, isCommonJs } = outlineOf(source, program)
  const byPlace = imports.toSorted((left, right) => left.span.start - right.span.start)
  const all = { isCommonJs, exports: [...exports], locals: [...locals], stars, imports: byPlace }
  return JSON.stringify(all, (key, value) => (key === 'source' ? undefined : value), 1)
}

/** The outline by each parser. The fast one is `undefined` where it declines. */
function readBothWays(file, text) {
  const source = { file, text }
  const fast = parseTopLevel(source)
  const full = fast && parseModule(source, () => {})?.program
  return [fast && essenceOf(source, fast), full && essenceOf(source, full)]
}

test.each([
  ...READ.flatMap((text) => ['a.js', 'a.ts'].map((file) => [text, file])),
  ...READ_AS_TYPESCRIPT.map((text) => [text, 'a.ts']),
  ['export const A = () => <b>{import("./x")}</b>', 'a.js'],
  ['export const A = <T,>(b: T) => <b />', 'a.tsx'],
  ['export const a: 1\nexport function b(): void', 'a.d.ts'],
])("the fast path gives Babel's outline of %j, as %s", (text, file) => {
  const [fast, full] = readBothWays(file, text)
  expect(fast).toBeDefined()
  expect(fast).toBe(full)
})

test.each(LEFT_TO_BABEL)('it declines what it cannot be sure of, %#', (text) => {
  expect(parseTopLevel({ file: 'a.js', text })).toBeUndefined()
})

test.each(BROKEN)('it leaves the mistake in %j to be reported', (text) => {
  const source = { file: 'a.js', text }
  expect([parseTopLevel(source), parseModule(source, () => {})]).toEqual([undefined, undefined])
})

test('whatever it reads of random modules, Babel reads alike', () => {
  const lines = [...READ, ...READ_AS_TYPESCRIPT].flatMap((text) => text.replace('\ufeff', '').split('\n'))
  const gaps = fc.infiniteStream(fc.constantFrom(...' '.repeat(24), '\n', '\t', ' /* c */ ', ' // c\n'))
  let compared = 0
  const property = fc.property(fc.array(fc.constantFrom(...lines), { maxLength: 3 }), gaps, (picked, gap) => {
    // After these words a line break ends the statement.
    const spaces = /(?<!type|interface|namespace|module|declare|abstract) /g
    const text = picked.join('\n').replace(spaces, () => gap.next().value)
    const [fast, full] = readBothWays('a.ts', text)
    if (fast && full) compared++
    if (full) expect(fast).toBe(full)
  })
  fc.assert(property, { seed: SEED, numRuns: 1000 })
  expect(compared).toBeGreaterThan(200)
})

test('so it does of the JavaScript and the TypeScript in node_modules', () => {
  const cwd = path.join(CHECKOUT, 'node_modules')
  const compared = { js: 0, ts: 0 }
  const differing = globSync('**/*.{js,mjs,jsx,ts,mts,cts,tsx}', { cwd }).filter((file) => {
    const [fast, full] = readBothWays(file, fs.readFileSync(path.join(cwd, file), 'utf8'))
    if (fast) compared[/ts$|tsx$/.test(file) ? 'ts' : 'js']++
    return fast !== full
  })
  expect(differing).toEqual([])
  expect(Math.min(compared.js, compared.ts)).toBeGreaterThan(500)
}, 300_000)
