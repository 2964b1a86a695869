const { A_AND_B, IMPORT, barrel, declare, expand, expectError, run } = require('../support')
const { runNatively } = require('../support/packages')

const FILES = { ...A_AND_B, 'box/c.js': 'export const z = 1', 'box/inner/d.js': 'export default 2' }
const plain = (value) => JSON.parse(JSON.stringify(value))

test('it is a frozen object of getters', () => {
  expect(expand(barrel('mod a, pub mod box { pub use super::a::x }')).join(' ').replace(/\s+/g, ' ')).toBe(
    "import { x } from './a' const box = /*#__PURE__*/Object.freeze({ __proto__: null, get x() { return x } }) export { box }",
  )
})

test.each([
  ['', {}],
  ['pub mod c', { c: { z: 1 } }],
  ['mod c, use c::z', {}],
  ['flat(pub) mod *', { z: 1 }],
  ['pub mod inner { default(pub) mod d }', { inner: { d: 2 } }],
  ['pub mod inner { pub use super::super::a::x }', { inner: { x: 'ax' } }],
  ['mod c, pub mod inner { pub use super::c::z, pub use a::x }', { inner: { x: 'ax', z: 1 } }],
  ['pub use self::c::z as class', { class: 1 }],
  ['flat(pub) mod other for path = "b.js"', { y: 'by' }],
  ['pub use super::local, pub use a::default', { local: 3, default: 'ad' }],
  ['pub mod c for cfg(false)', {}],
  [
    'exposed use local',
    { local: 3, own: { local: 3 }, orphan: { local: 3 }, exposed: { local: 3 }, prelude: {} },
  ],
])('`mod box { %s }`', (body, members) => {
  expect(
    plain(
      run(barrel(`mod a, mod box { ${body} }`, 'const local = 3; export const result = box', FILES)).result,
    ),
  ).toEqual(members)
})

test('it is read-only and has no prototype', () => {
  const { box } = run(barrel('pub mod box { pub mod c }', '', FILES)).exports
  expect([
    Reflect.set(box, 'c', 1),
    Reflect.set(box, 'd', 1),
    Reflect.deleteProperty(box, 'c'),
    'toString' in box,
  ]).toEqual(Array(4).fill(false))
})

test('a lazy member loads nothing', async () => {
  const { exports, loaded } = run(barrel('pub mod box { pub mod c for lazy }, use box::c', '', FILES))
  expect(loaded).toEqual([])
  expect((await exports.box.c()).z).toBe(1)
})

test.each([
  [
    'has a name of a member',
    'mod box { pub use "./a"::x }',
    'const x = 1; export const result = [box.x, x]',
    ['ax', 1],
  ],
  [
    'uses the name of a member as a global',
    'mod box { pub use "./a"::x as JSON }',
    'export const result = JSON.stringify(box.JSON)',
    '"ax"',
  ],
  ['has an `Object`', 'mod box { pub use "./a"::x }', 'const Object = 1; export const result = box.x', 'ax'],
  [
    'is given an `Object`',
    'use "./a"::x as Object, mod box {}',
    'export const result = [Object, box]',
    ['ax', {}],
  ],
  [
    'renames it in an earlier template',
    'use box as crate_',
    'moddef`mod box {}`; export const result = box === crate_',
    true,
  ],
  [
    'reads it above its template',
    '',
    'export const result = box.x; moddef`mod box { pub use "./a"::x }`',
    'ax',
  ],
  ['puts it inside itself', 'mod box { pub use self as me }', 'export const result = box.me === box', true],
])('a file that %s', (_, template, rest, result) => {
  expect(runNatively(barrel(template, rest))).toEqual(result)
})

describe("a child takes a declaration from its parent's inline module", () => {
  const family = (declaration) => ({
    'index.js': declare('pub mod box { pub use helper }, flat(pub) mod child', declaration),
    'child.js': declare('use super::box::‸helper', 'export const result = helper()'),
  })

  test('through its export', () => {
    expect(runNatively(family('export function helper() { return 1 }'))).toBe(1)
  })

  test('and is told if there is none, since the parent has not run yet', () => {
    expectError({ 'child.js': '', ...family('function helper() {}') }, [
      'does not export',
      'put `export` before it',
    ])
  })

  test('unless the parent does not load it', () => {
    const files = {
      'child.js': '',
      ...family(''),
      'index.js': declare('pub mod box { pub use helper }', 'const helper = () => 1'),
    }
    expect(runNatively(files)).toBe(1)
  })
})

test('a specifier that another file wrote is rebased', () => {
  const files = {
    'deep/z.js': declare('use crate::prelude::*', 'export const result = [x, y]'),
    'index.js': `${IMPORT}import { x } from './a.js'\nmoddef\`prelude use { x, "./b.js"::y }\``,
    ...A_AND_B,
  }
  expect(runNatively(files)).toEqual(['ax', 'by'])
})

test.each([
  ['mod box { mod ‸cc }', ['no module `cc` in `box/`', '`c`']],
  ['mod box { mod c }, use box::‸z', ['no `z` in `box`']],
  ['mod box for ‸lazy {}', ['cannot be `lazy`']],
  ['default mod ‸box {}', ['cannot be `default`']],
  ['mod ‸* {}', ['one name']],
  ['mod box {}, mod ‸box {}', ['declared twice']],
  ['mod box { mod c‸', ['never closed']],
])('`%s` is an error', (template, mentions) => {
  expectError(barrel(template, '', FILES), mentions)
})
