const {
  A_AND_B,
  IMPORT,
  barrel,
  declare,
  empty,
  expand,
  expandUnmarked,
  expectError,
  linesOf,
  run,
  specifiersOf,
} = require('../support')

test.each([
  ['use self::a::x', '', ["import './a'"]],
  ['use self::a::x', 'x', ["import { x } from './a'"]],
  ['mod a, use a::{ x as z, default as d }', 'f(z, d)', ["import d, { x as z } from './a'"]],
  ['mod a, use a::*', 'x', ["import { x } from './a'"]],
  ['mod a, use a::*', 'y', ["import './a'"]],
  ['mod a, use a::x', 'const x = 1', ["import './a'"]],
  ['mod a, use a::{}', '', ["import './a'"]],
  ['mod a, pub use a::x', '', ["export { x } from './a'"]],
  ['mod a, pub(crate) use a::x', 'x', ["import { x } from './a'", 'export { x }']],
  ['mod a, pub(self) use a::x', '', ["import './a'"]],
  ['mod a, pub use a::x as default', '', ["export { x as default } from './a'"]],
  ['mod a, pub use a::x as class', '', ["export { x as class } from './a'"]],
  ['mod a, pub use a::*', '', ["export * from './a'"]],
  ['mod a, pub use a', '', ["import * as a from './a'", 'export { a }']],
  ['mod a, use a::x, pub use x', '', ["export { x } from './a'"]],
  ['mod a for lazy, pub use a as load', '', ["const load = () => import('./a')", 'export { load }']],
  ['mod box { pub use "./a"::x }', '', ["import './a'"]],
  ['mod box { pub use "./a"::x }, pub use box::x', '', ["export { x } from './a'"]],
])('`%s`, then "%s"', (template, rest, lines) => {
  expect(expandUnmarked(barrel(template, rest))).toEqual([...lines, ...linesOf(rest)])
})

describe('modules load in the order written', () => {
  const TIERED = declare('prelude use n', 'export const n = 1')
  const FILES = { ...A_AND_B, ...empty('c.js box/d.js box/e.js'), 'layer.js': TIERED }

  test.each([
    ['use b::y, mod { a, b }', '', 'b a'],
    ['mod c, pub use "./b"::*, use "./a"::x', 'x', 'c b a'],
    ['prelude mod c, own use "./b"::y, mod a', '', 'c b a'],
    ['mod c, layer layer, flat(prelude) mod b, default(own) mod a', '', 'c layer b a'],
    ['mod c, pub mod box { pub mod e, mod d, pub use "./b"::* }, mod a', '', 'c box/e box/d b a'],
    ['use box::x, mod b, mod box { pub use "./a"::x }', '', 'a b'],
    ['mod c', "import './b'; moddef`exposed mod a`", 'c b a'],
  ])('`%s`, then "%s"', (template, rest, order) => {
    expect(specifiersOf(barrel(template, rest, FILES))).toEqual(order.split(' ').map((name) => `./${name}`))
  })

  test("also behind another file's inline module", () => {
    const files = {
      'z.js': declare('use crate::prelude::*, use crate::b', 'x'),
      ...barrel('flat(prelude) mod a'),
    }
    expect(specifiersOf(files)).toEqual(['./a', './b'])
  })
})

test.each([
  ['use a::{ count, bump }', 'count'],
  ['use a::{ *, count as renamed }', 'renamed'],
  ['flat mod box { pub use super::a::* }', 'count'],
  ['mod box { pub mod inner { pub use crate::a::* } }, use a::bump', 'box.inner.count'],
  ['prelude use a::*', 'own.count'],
])('`%s` is live', (template, read) => {
  const files = { 'a.js': 'export let count = 0; export const bump = () => count++' }
  expect(run(barrel(`mod a, ${template}`, `bump(); export const result = ${read}`, files)).result).toBe(1)
})

test('a name from a `use` cannot be assigned', () => {
  expectError(barrel('mod a, use a::x', '‸x = 1'), ['cannot be assigned'])
})

describe('types', () => {
  const SHAPES = {
    'a.ts': 'export interface Shape {}; export class Box {}; export const area = 1',
    'types.ts': "export type * from './a'",
  }
  const typed = (template, rest) => ({ 'index.ts': declare(template, rest), ...SHAPES })

  test.each([
    ['pub use self::a::{ type Shape }', '', ["export type { Shape } from './a'"]],
    ['pub use type self::a::Box as Crate', '', ["export type { Box as Crate } from './a'"]],
    [
      'pub use self::a::{ Shape, area }',
      '',
      ["export { area } from './a'", "export type { Shape } from './a'"],
    ],
    ['pub use self::types::Box', '', ["import './types'", "export type { Box } from './types'"]],
    ['use self::a::{ type Box }', 'let box: Box', ["import type { Box } from './a'"]],
    ['use self::a::{ type Box }', '', []],
    ['use self::a::*', 'let shape: Shape', ["import './a'", "import type { Shape } from './a'"]],
    ['pub use Own', 'type Own = 1', ['export type { Own }']],
  ])('`%s`, then "%s"', (template, rest, lines) => {
    expect(expandUnmarked(typed(template, rest))).toEqual([...lines, ...linesOf(rest)])
  })

  test('a type that a plain import took is exported as one', () => {
    expect(expand(typed('pub use Shape', "import { Shape } from './a'"))).toContain('export type { Shape }')
  })

  test('a type is no member at run time, and climbs as a type', () => {
    const files = {
      ...typed('layer mid', 'export const result = { ...prelude }'),
      'mid.ts': declare('flat(prelude) mod a, prelude use Own', 'type Own = 1'),
    }
    expect(Object.keys(run(files).result)).toEqual(['Box', 'area'])
    expect(expand(files)).toContain("export type { Own, Shape } from './mid'")
  })

  test('JavaScript leaves a type out', () => {
    expect(expandUnmarked(barrel('pub use self::a::{ type Shape }'))).toEqual([])
  })

  test('a name taken as a type has no value', () => {
    expectError(typed('use self::a::{ type Box }', 'new ‸Box()'), ['leave out `type`'])
  })
})

describe('cfg', () => {
  const FORMS = [
    ['use nope::x for cfg(test)', 'x'],
    ['#[cfg(test)] pub use nope::{ x as z }', 'z'],
    ['exposed use nope::x for cfg(test)', 'x'],
    ['exposed mod nope for cfg(test)', 'nope'],
    ['pub mod box for cfg(test) { mod nope, use nope::x }', 'box'],
    ['layer nope for cfg(test)', 'nope'],
    ['layer use crate::nope for cfg(test)', 'nope'],
  ]
  const GLOBS = ['use nope::*', 'exposed use nope::*', 'flat(own) mod nope', 'layer nope', 'layer use "nope"']
  const listing = (template, name) => ({
    'index.js': `${IMPORT}const { ${name} } = moddef\`${template}\`; export const result = [${name}]`,
    ...A_AND_B,
  })

  test.each(FORMS)('`%s` is off', (template, name) => {
    expect(run(listing(template, name))).toMatchObject({ result: [undefined], loaded: [] })
    expectError(barrel(template, `‸${name}`), ['switched off', 'cfg(test)'])
  })

  test.each(GLOBS)('a listed name may be one of `%s`, which is off', (template) => {
    expect(run(listing(`${template} for cfg(test)`, 'member')).result).toEqual([undefined])
  })

  test.each([
    ['test', 'ax'],
    ['production', 'by'],
  ])('alternatives share a name, in %s', (envName, value) => {
    const template = 'mod { a, b }, prelude use a::x for cfg(test), prelude use b::y as x for cfg(not(test))'
    expect(run(listing(template, 'x'), { envName }).result).toEqual([value])
  })

  test.each(['use ‸a::x', 'use self::‸a::x', 'mod box { use ‸a::x }', 'mod box { use super::‸a }'])(
    '`%s` leads through what is off',
    (template) => {
      expectError(barrel(`mod a for cfg(test), ${template}`), ['switched off', 'same condition'])
    },
  )

  test('only a file that is off itself may take a name that is off', () => {
    const files = (condition) => ({
      'z.js': declare('pub use super::‸x'),
      ...barrel(`mod z for cfg(${condition}), pub use "./a"::x for cfg(test)`),
    })
    expect(expand(files('test'))).toEqual(["export { x } from './index'"])
    expectError(files('true'), ['switched off'])
  })
})

test('the const form lists every kind of name', () => {
  const text = `${IMPORT}const { x, y: why, box, own: all, d } = moddef\`mod a, use a::x, flat(own) mod b, mod box { pub use x }, use a::default as d\`
export { x }; export const result = [x, why, box.x, all.y, d]`
  expect(run({ 'index.js': text, ...A_AND_B }).result).toEqual(['ax', 'by', 'ax', 'by', 'ad'])
})

test.each([
  [
    'React',
    "use './a'::self as React",
    'export const result = <b />',
    'export const createElement = (tag) => tag + tag',
  ],
  [
    'a pragma',
    "use './a'::make",
    '/** @jsx make */\nexport const result = <b />',
    'export const make = (tag) => tag + tag',
  ],
])('classic JSX counts as a use of its factory: %s', (_, template, code, factory) => {
  const babel = { presets: [require.resolve('@babel/preset-react')] }
  expect(run(barrel(template, code, { 'a.js': factory }), { babel }).result).toBe('bb')
})
