const { barrel, declare, expectError, run } = require('../support')

const RIVALS = {
  'a.js': 'export const same = 1, x = 2',
  'b.js': 'export const same = 3, y = 4',
  'again.js': "export { same } from './a'",
  'both.js': "export * from './a'; export * from './b'",
}
const withRivals = (template, rest) => barrel(`mod { a, b, again }, ${template}`, rest, RIVALS)

test.each([
  ['it is not used', 'use { a::*, b::* }', '[x, y]', [2, 4]],
  ['both give one binding', 'pub use { a::*, again::* }', 'same', 1],
  ['a use names one', 'use { a::*, b::*, b::same }', 'same', 3],
  ['an export names one', 'pub use { a::*, b::*, b::same }', 'same', 3],
  ['a tier names one', 'use a::*, exposed use b::same', '[same, exposed.same]', [3, 3]],
  [
    'a private inline module has it',
    'mod box { pub use super::{ a::*, b::* } }',
    'Object.keys(box)',
    ['x', 'y'],
  ],
  ['another member is exported', 'mod box { pub use super::{ a::*, b::* } }, pub use box::x', 'x', 2],
  [
    'both are `flat`',
    'pub mod box for path = "." { flat(pub) mod { a, b } }',
    'Object.keys(box)',
    ['x', 'y'],
  ],
])('a name that two globs give is no error where %s', (_, template, expression, result) => {
  expect(run(withRivals(template, `export const result = ${expression}`)).result).toEqual(result)
})

test.each([
  ['use { a::*, b::* }', '‸same', ['both `a` and `b`', '`use a::same`']],
  ['use { a::*, b::* }, pub use ‸same', '', ['ambiguous']],
  ['use self::both::‸same', '', ['ambiguous']],
  ['use self::both::*', '‸same', ['`self::both` gets it from two']],
  ['pub use { a::*, ‸b::* }', '', ['both `a` and `b` export `same`']],
  ['pub use ‸b::*', "export * from './a'", ['export `same`']],
  ['pub mod box { pub use super::{ a::*, ‸b::* } }', '', ['export `same`']],
  ['mod box { pub use super::{ a::*, ‸b::* } }, pub mod other { pub use super::box }', '', ['export `same`']],
  ['mod box { pub use super::{ a::*, b::* } }, use box::‸same', '', ['ambiguous']],
  ['exposed use { a::*, ‸b::* }', '', ['both `a` and `b` export `same`']],
  ['own use a::same, prelude use b::‸same', '', ['given twice']],
  ['pub use a::same, exposed use b::‸same', '', ['given twice']],
])('`%s`, then "%s", is an error', (template, rest, mentions) => {
  expectError(withRivals(template, rest), mentions)
})

test('two layers that give one name are reported once', () => {
  const layer = declare('prelude use same', 'const same = 1')
  const report = expectError(barrel('layer { a, ‸b }', '', { 'a.js': layer, 'b.js': layer }), [
    'both `a` and `b` export `same`',
  ])
  expect(report.match(/export `same`/g)).toHaveLength(1)
})

test.each([
  'mod zip, use zip::zip',
  'mod zip, pub use zip::zip',
  'mod zip, use zip::*',
  'mod zip, exposed use zip::zip',
  'layer zip',
])('in `%s` the member takes the name from its module', (template) => {
  const files = { 'zip.js': declare('prelude use zip', 'const zip = 1') }
  expect(run(barrel(template, 'export const result = zip', files)).result).toBe(1)
})
