const { barrel, compile, expectError, run } = require('../support')

const PROBE = `export const result = [typeof a === 'object' ? 'namespace' : a, typeof x === 'string' && x]`
const RESTRICTED = ['pub', 'pub(crate)', 'pub(super)', 'pub(in crate)']

test.each([
  ...['', 'pub(self)'].map((descriptor) => [descriptor, ['namespace', false], {}]),
  ...RESTRICTED.map((descriptor) => [descriptor, ['namespace', false], { a: { x: 'ax' } }]),
  ...['flat', 'flat(pub(self))'].map((descriptor) => [descriptor, ['namespace', 'ax'], {}]),
  ...RESTRICTED.map((reach) => [`flat(${reach})`, ['namespace', 'ax'], { x: 'ax' }]),
  ...['default', 'default(pub(self))'].map((descriptor) => [descriptor, ['ad', false], {}]),
  ...RESTRICTED.map((reach) => [`default(${reach})`, ['ad', false], { a: 'ad' }]),
  ['pub flat(pub(crate))', ['namespace', 'ax'], { a: { x: 'ax' }, x: 'ax' }],
  ['pub flat', ['namespace', 'ax'], { a: { x: 'ax' } }],
  ['flat(pub) default(pub)', ['ad', 'ax'], { a: 'ad', x: 'ax' }],
  ['flat default', ['ad', 'ax'], {}],
  ['pub default', ['ad', false], { a: { x: 'ax' } }],
  ['pub(self) default(pub)', ['ad', false], { a: 'ad' }],
])('"%s mod a" has %j in scope and exports %j', (descriptor, inScope, exported) => {
  const { exports, names, loaded } = run(barrel(`${descriptor} mod a`, PROBE))
  expect(exports).toMatchObject({ result: inScope, ...exported })
  expect(names).toEqual([...Object.keys(exported), 'result'].sort())
  expect(loaded).toEqual(['a.js'])
})

test.each([
  ['pub mod { a, pub(self) b }', ['a']],
  ['mod { a, pub b }', ['b']],
  ['pub mod { a, flat(pub) b }', ['a', 'b', 'y']],
  ['flat(pub) mod { a, flat b }', ['x']],
  ['flat(pub) mod { a, pub b }', ['b', 'x', 'y']],
  ['default(pub) mod { a, default b }', ['a']],
  ['pub mod for cfg(true) { a, b for cfg(false) }', ['a']],
  ['pub mod for cfg(false) { a, b for cfg(true) }', []],
  ['#[cfg(false)] pub mod { a, b }', []],
  ['pub mod { #[cfg(false)] a, b }', ['b']],
])('a member overrides its group part by part, and adds to its attributes: %s', (template, names) => {
  expect(run(barrel(template)).names).toEqual(names)
})

test.each(['pub default(pub) mod a', 'pub mod { default(pub(crate)) a }'])(
  '%s claims one name twice',
  (template) => {
    expectError(barrel(template), ['default', /twice|both/])
  },
)

test('every module loads once, in the order written', () => {
  const files = {
    'a.js': '',
    'b.js': '',
    'c.js': 'export default 1',
    'd.js': '',
    'e.js': 'export const e1 = 1',
  }
  const template = 'flat(pub) mod d, mod b, default(pub) mod c, flat mod e, pub flat(pub) mod a'
  expect(run(barrel(template, 'e1', files)).loaded).toEqual(['d.js', 'b.js', 'c.js', 'e.js', 'a.js'])
})

test('bindings and exports are live', () => {
  const files = { 'a.js': 'export let n = 0; export { n as default }; export const bump = () => n++' }
  const { exports } = run(barrel('flat(pub) default(pub) mod a', 'export const read = () => [n, a]', files))
  exports.bump()
  expect([exports.n, exports.a, exports.read()]).toEqual([1, 1, [1, 1]])
})

test("the file's own export wins over a public module, with a warning", () => {
  const files = barrel('pub mod a', "export const a = 'mine'")
  expect(run(files)).toMatchObject({ exports: { a: 'mine' }, loaded: ['a.js'] })
  expect(compile(files).warnings).toEqual([expect.stringMatching(/index\.js:2:16/)])
})
