const { barrel, compile, declare, expand, expandUnmarked, expectError, specifiersOf } = require('../support')
const { installed, published, runNatively } = require('../support/packages')

const PACKAGES = {
  ...installed(
    'modern',
    {
      'index.js': "export const tool = 1; export * as parts from './parts.js'",
      'parts.js': 'export const bolt = 2',
    },
    { type: 'module' },
  ),
  ...installed('classic', { 'index.js': 'exports.tool = 3' }),
  ...installed('opaque', { 'index.js': 'module.exports = make()' }),
}
const using = (template, rest) => barrel(template, rest, PACKAGES)

test.each([
  ['use "modern"::*', 'tool', 1],
  ['use "modern"::parts::bolt', 'bolt', 2],
  ['use "modern"::parts, use parts::*', 'bolt', 2],
  ['use "classic"::tool', 'tool', 3],
  ['use "classic"::default as all', 'all', { tool: 3 }],
  ['use "node:path"::*', "extname('a.b')", '.b'],
  ['use "path"::{ self, extname }', 'path.extname === extname', true],
  ['mod box { pub use "classic"::* }', '{ ...box }', { tool: 3 }],
])('Node loads `%s`', (template, expression, result) => {
  expect(runNatively(using(template, `export const result = ${expression}`))).toEqual(result)
})

test.each([
  ['pub use "opaque"::anything', ["export { anything } from 'opaque'"]],
  ['pub use "@/alias"::anything', ["export { anything } from '@/alias'"]],
  ['pub use "@/alias"::*', ["export * from '@/alias'"]],
  [
    'pub use "@/alias"::kebab-name',
    ["import { 'kebab-name' as kebabName } from '@/alias'", 'export { kebabName }'],
  ],
  ['use "@/alias"', ["import '@/alias'"]],
])('`%s` is taken at its word', (template, lines) => {
  expect(expandUnmarked(using(template))).toEqual(lines)
})

test.each([
  ['use "modern"::‸tol', ['did you mean `tool`']],
  ['use "classic"::‸tol', ['did you mean `tool`']],
  ['use "node:path"::‸extnam', ['did you mean `extname`']],
  ['use "modern"::parts::‸bolts', ['did you mean `bolt`']],
  ['use "modern"::‸tool::x', ['not a module']],
  ['pub mod box { pub use ‸"opaque"::* }', ['cannot be read']],
  ['exposed use ‸"@/alias"::*', ['cannot be read']],
  ['layer use ‸"modern"', ['no tiers']],
  ['layer use ‸"absent"', ['cannot be found']],
])('`%s` is an error', (template, mentions) => {
  expectError(using(template), mentions)
})

test.each(['use "opaque"::*', 'use "@/alias"::*'])('`%s` warns that it may bind too little', (template) => {
  expect(compile(using(template)).warnings).toEqual([expect.stringContaining('may leave some out')])
})

test.each([
  [
    'a glob of the parent',
    { 'b.js': declare('use super::parts::bolt', 'bolt'), 'index.js': declare('pub use "modern"::*') },
  ],
  ['a glob of the file itself', barrel('pub use "modern"::*, pub mod box { pub use super::* }', '', {})],
])("%s leads into none of a package's files", (_, files) => {
  expect(specifiersOf({ ...files, ...PACKAGES })).toEqual(['modern'])
})

test('a type of a JavaScript package needs `type`', () => {
  expect(expand({ 'index.ts': declare('pub use "modern"::{ type Shape }'), ...PACKAGES })).toContain(
    "export type { Shape } from 'modern'",
  )
  expectError({ 'index.ts': declare('pub use "modern"::‸Shape'), ...PACKAGES }, ['type Shape'])
})

describe.each(['module', 'commonjs'])('a package that was compiled earlier, as %s', (type) => {
  const kit = (files) => published('kit', files, type)
  // Node gives an ES module a copy of what CommonJS exports.
  const bumped = type === 'module' ? 1 : 0
  const LAYERED = barrel(
    'layer { counter, zip }, own use mine, orphan use child, exposed mod util',
    'const mine = 1, child = 2',
    {
      'counter.js': declare('prelude use { count, bump }', 'let count = 0; function bump() { count++ }'),
      'zip.js': declare('prelude use zip', "const zip = 'function'"),
      'util.js': 'export const id = 3',
    },
  )

  test('is a layer', () => {
    const rest =
      'bump(); export const result = [[own, exposed, prelude].map(Object.keys), count, prelude.count, prelude.zip, kit.mine]'
    const tiers = [
      ['bump', 'child', 'count', 'util', 'zip'],
      ['bump', 'count', 'util', 'zip'],
      ['bump', 'count', 'zip'],
    ]
    expect(runNatively(barrel('layer use "kit"', rest, kit(LAYERED)))).toEqual([
      tiers,
      bumped,
      bumped,
      'function',
      1,
    ])
  })

  test.each([
    ['use "kit"::prelude::*', '(bump(), [count, zip])', [bumped, 'function']],
    ['use "kit"::{ *, prelude::* }', '(bump(), count)', bumped],
    ['use "kit"::util::*', 'id', 3],
    ['use "kit"::exposed::util::id', 'id', 3],
    ['layer use "kit"::counter', 'Object.keys(prelude)', ['bump', 'count']],
  ])('takes `%s`', (template, expression, result) => {
    expect(runNatively(barrel(template, `export const result = ${expression}`, kit(LAYERED)))).toEqual(result)
  })

  test.each([
    ['the tag', "import { prelude } from 'moddef.macro'\nprelude`mod pub use util`", {}],
    ['a file', declare('pub mod prelude'), { 'prelude.js': declare('pub use "./util"::*') }],
  ])('gives a prelude that is %s', (_, index, more) => {
    const files = kit({ 'index.js': index, 'util.js': 'export const id = 3', ...more })
    expect(runNatively(barrel('use "kit"::prelude::*', 'export const result = id', files))).toBe(3)
    expectError(barrel('use "kit"::prelude::‸ide', '', files), ['did you mean `id`'])
  })
})
