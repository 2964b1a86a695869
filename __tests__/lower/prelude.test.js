const { A_AND_B, expand, expectError, run } = require('../support')
const { runNatively } = require('../support/packages')

const FILES = {
  ...A_AND_B,
  'user-card.js': 'export const card = 1',
  'forms/input.js': 'export const value = 1',
}
const tagged = (template, rest = '') => ({
  'index.js': `import moddef, { prelude } from 'moddef.macro'\nprelude\`${template}\`;\n${rest}`,
  ...FILES,
})

test.each([
  ['pub mod pub use a, b;', 'a b prelude', 'x y'],
  ['mod pub use a', 'prelude', 'x'],
  ['pub(crate) mod pub(crate) use a', 'a prelude', 'x'],
  ['pub use crate::{ a, b }', 'prelude', 'x y'],
  ['pub use self::a, super::b::*', 'prelude', 'x y'],
  ['pub(super) use "./a"', 'prelude', 'x'],
  ['mod pub use { a, user-card, "forms/input" }', 'prelude', 'card value x'],
  ['/// Common.\nmod pub use a; mod use b', 'prelude', 'x y'],
  ['mod pub use a; mod pub(self) use b', 'prelude', 'x'],
  ['mod pub use a; #[cfg(test)] pub mod pub use nope;', 'prelude', 'x'],
  ['mod pub use a; #[path = "b.js"] mod pub use other', 'prelude', 'x y'],
  ['mod pub use a; #[cfg_attr(true, path = "b.js")] mod pub use other', 'prelude', 'x y'],
])('`%s`', (template, exported, members) => {
  const { names, exports } = run(tagged(template))
  expect([names.join(' '), Object.keys(exports.prelude).join(' ')]).toEqual([exported, members])
})

test.each([
  ['', ['export {}']],
  ['// Nothing yet.', ['export {}']],
  ['mod use a', ["import './a'", 'export {}']],
  ['#[cfg(test)] pub use crate::a; pub use crate::b', ['export {}']],
])('`%s` exports no prelude', (template, lines) => {
  expect(expand(tagged(template))).toEqual(lines)
})

test('it takes a module of another template, and keeps the order of loading', () => {
  const { exports, loaded } = run(tagged('pub use b; mod use a', 'moddef`mod { user-card, b }`'))
  expect([Object.keys(exports.prelude), loaded]).toEqual([
    ['x', 'y'],
    ['b.js', 'a.js', 'user-card.js'],
  ])
})

test('a file that needs the name imports the tag under another', () => {
  const text =
    "import { prelude as define } from 'moddef.macro'\ndefine`mod use a`; export const result = prelude.x"
  expect(runNatively({ 'index.js': text, ...FILES })).toBe('ax')
  expectError(tagged('mod use a', '‸prelude.x'), ['under another name'])
})

test('a module that the prelude declares may take the prelude', () => {
  const text = "import moddef from 'moddef.macro'\nmoddef`use crate::prelude::*`; export const z = x"
  const files = { ...tagged('mod pub use a, c', "export { z as result } from './c.js'"), 'c.js': text }
  expect(runNatively(files)).toBe('ax')
})

test.each([
  ['pub use ‸nope', ['no `nope`']],
  ['mod pub use ‸nope', ['no module `nope`']],
  ['pub use ‸crate::a as b', ['no `as`']],
  ['mod pub use ‸crate::a', ['not by a path']],
  ['mod pub use ‸*', ['names each']],
  ['pub use crate::a::‸x', ['not a module']],
  ['pub mod ‸a', ['`use`']],
  ['mod pub use a ‸mod pub use b', ['`;`']],
  ['mod pub use a; #[‸lazy] mod use b', ['`lazy`']],
])('`%s` is an error', (template, mentions) => {
  expectError(tagged(template), mentions)
})

test('the tag and tiers both claim the name', () => {
  expectError(tagged('‸mod pub use a', 'moddef`exposed mod b`'), ['has tiers', 'flat(prelude)'])
})
