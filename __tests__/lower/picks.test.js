const { compile, createProject, declare, expand, expandUnmarked, expectError, run } = require('../support')
const { runCli } = require('../support/cli')

const MODULES = {
  'a.ts': 'export const x = 1, spare = 2, a = 3\nexport class T {}\nexport default 4',
  'b.ts': 'export const y = 5',
  'tag.queries.ts': 'export const list = 6',
  'process.ts': 'export const start = 7',
  'ui/index.ts': declare('default(pub) mod Till, pub mod kit'),
  'ui/Till.ts': 'export default 8',
  'ui/kit.ts': 'export const tool = 9',
  'shapes.d.ts': 'export type Shape = 1',
  'logo.svg': '',
}
const project = (template, rest) => ({ 'index.ts': declare(template, rest), ...MODULES })
const X = "export { x } from './a'"
const Y = "export { y } from './b'"
const T = "export type { T } from './a'"

test.each([
  ['flat(pub) mod { b::y, a::x }', [Y, X]],
  ['flat(pub) mod { a::x, b::y } for open', [X, Y]],
  ['flat(pub) mod a::{ x, type T }', [X, T]],
  ['flat(pub) mod a::type T', [T]],
  ['flat(pub) mod a::{ type T }', [T]],
  ['flat(pub) mod { a::x, b::y, a::{ type T } }', [X, T, Y]],
  ['flat(pub) mod { a::type T, b::y, a::x }', [Y, X, T]],
  ['flat(pub) mod { a::default as A, a }', ["export * from './a'", "export { default as A } from './a'"]],
  ['flat(pub) mod a::{ default, default as A }', ["export { default, default as A } from './a'"]],
  ['flat(pub) mod a::a', ["export { a } from './a'"]],
  ['flat(pub) mod a::*', ["export * from './a'"]],
  ['flat(pub) mod a::{}', ["import './a'"]],
  ['flat(pub) mod a::{ self }', ["import * as a from './a'", 'export { a }']],
  ['flat(pub) default(pub) mod b as B::y', ["export { default as B, y } from './b'"]],
  ['flat(pub) mod tag.queries::list', ["export { list } from './tag.queries'"]],
  ['flat(pub) mod "a.ts"::x', ["export { x } from './a'"]],
  ['flat(pub) mod other::x for path = "a.ts"', [X]],
  ['flat(pub) mod "ui/Till"::default as Till', ["export { default as Till } from './ui/Till'"]],
  ['flat(pub) mod ui::{ Till, kit }', ["export { Till, kit } from './ui'"]],
  ['flat(pub) mod shapes::Shape', ["export type { Shape } from './shapes'"]],
  ['flat(pub) mod logo.svg::default as Logo', ["export { default as Logo } from './logo.svg'"]],
  ['flat(pub) mod { gone::x for cfg(false), b::y }', [Y]],
  ['flat(pub) mod a::x, pub use self::a::spare', ["export { x, spare } from './a'"]],
  ['flat mod a::x', ["import './a'"]],
])('`%s`', (template, lines) => {
  expect(expandUnmarked(project(template))).toEqual(lines)
})

test('the name of a picked module is left to the file, and to the globals', () => {
  expect(expand(project('flat(pub) mod { process::start, b::y }', 'process.exit(b)'))).toEqual([
    "export { start } from './process'",
    Y,
    'process.exit(b)',
  ])
})

test.each([
  ['flat mod a as all::x', '[x, all.spare]', [1, 2]],
  ['pub(self) flat mod a::x', '[x, a.spare]', [1, 2]],
  ['flat mod a::x, mod a', '[x, a.spare]', [1, 2]],
  ['flat(exposed) mod a::x', '[x, exposed.x, typeof spare]', [1, 1, 'undefined']],
  ['mod ui { flat(pub) mod kit::tool }', 'Object.keys(ui)', ['tool']],
])('after `%s`, `%s`', (template, expression, result) => {
  expect(run(project(template, `export const result = ${expression}`)).result).toEqual(result)
})

test('a listed name of a pick that is off is undefined', () => {
  const text = "import moddef from 'moddef.macro'\nconst { x } = moddef`flat mod a::x for cfg(false)`"
  expect(expandUnmarked({ 'index.ts': text })).toEqual(['const x = undefined'])
})

test.each([
  ['flat(pub) mod a::‸sprae', '', ['`spare`']],
  ['flat(pub) mod a::‸super', '', ['no `super` in `a`']],
  ['flat(pub) mod ‸c::x', '', ['no module `c`', 'an error']],
  ['pub(crate) mod a::‸{ x }', '', ['flat(pub(crate)) mod a::{ x }']],
  ['layer a::‸x', '', ['needs `flat`']],
  ['flat mod *::‸x', '', ['one module']],
  ['flat mod a1..a3::‸x', '', ['one module']],
  ['flat mod a::‸x { mod b }', '', ['inline module']],
  ['flat mod a::x for ‸lazy', '', ['`lazy`']],
  ['flat mod a::‸', '', ['expected a path']],
  ['flat(pub) mod { a::x, b::y as ‸x }', '', ['given twice']],
  ['flat mod a::x, use ‸a::spare', '', ['self::a']],
  ['flat mod a::x for cfg(false)', '‸x', ['switched off']],
])('`%s` is refused', (template, rest, mentions) => {
  expectError(project(template, rest), mentions)
})

test('`dependencies` takes a pick of types for no import at run time', async () => {
  const root = createProject(project('flat(pub) mod { a::type T, b::y }'))
  const { edges } = JSON.parse((await runCli(root, ['dependencies', '--format', 'json'])).stdout)
  const imports = edges.filter(({ from, kind }) => from === 'index.ts' && kind === 'imports')
  expect(imports.map(({ to, typeOnly }) => [to, Boolean(typeOnly)])).toEqual([
    ['a.ts', true],
    ['b.ts', false],
  ])
})

test('5,000 picks of one module give one line', () => {
  const names = Array.from({ length: 5000 }, (_, index) => `x${index}`)
  const { code } = compile({
    'index.js': declare(`flat(pub) mod { ${names.map((name) => `a::${name}`)} }`),
    'a.js': `export let ${names}`,
  })
  expect(code).toBe(`export { ${names.join(', ')} } from "./a";`)
})
