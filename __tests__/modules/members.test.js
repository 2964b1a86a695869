const path = require('node:path')
const {
  IMPORT,
  barrel,
  compileFile,
  declare,
  entryOf,
  expandUnmarked,
  expectError,
  writeFiles,
} = require('../support')

const BOUND = ["import { x } from './a'", 'x']
const UNBOUND = ["import './a'", 'x']
const X = 'export const x = 1'
const usingX = (files, settings) => expandUnmarked(barrel('flat mod a', 'x', files), settings)

test.each([
  'export const x = 1',
  'export var w, x',
  'export const { k: [, { x = 1 }] } = {}',
  'export const [...x] = []',
  'export function x() {}',
  'export async function* x() {}',
  'export class x {}',
  'const w = 1; export { w as x }',
  "const w = 1; export { w as 'x' }",
  "export { default as x } from 'some-package'",
  "export * as x from './gone'",
  'export const x = await 1',
  "throw new Error('never run'); export const x = 1",
  'exports.x = 1',
  'module.exports = { x }',
  "Object.defineProperty(exports, 'x', { value: 1 })",
  'if (done) return; module.exports.x = 010',
  `${IMPORT}moddef\`pub mod b as x\``,
  `${IMPORT}moddef\`default(pub) mod b as x\``,
  `${IMPORT}moddef\`pub mod b as x for lazy\``,
  `${IMPORT}const { b: x } = moddef\`mod b\`; export { x }`,
])('x is a member of: %s', (text) => {
  expect(usingX({ 'a.js': text, 'b.js': 'export default 1' })).toEqual(BOUND)
})

test.each([
  'const x = 1; export {}',
  'export default function x() {}',
  'const x = 1; export { x as w }',
  'export const { x: w } = {}',
  'export {}; exports.x = 1',
  "module.exports = makeExports('x')",
  '// export const x = 1',
  `${IMPORT}moddef\`flat mod b\``,
  `${IMPORT}moddef\`mod b as x\``,
  `${IMPORT}moddef\`flat(pub) mod b for cfg(false)\``,
  'const moddef = String.raw; moddef`flat(pub) mod b`; export {}',
])('x is no member of: %s', (text) => {
  expect(usingX({ 'a.js': text, 'b.js': X })).toEqual(UNBOUND)
})

test.each([
  ['a chain of stars', { 'a.js': "export * from './b'", 'b/index.ts': "export * from '../c.js'", 'c.ts': X }],
  ['a cycle of stars', { 'a.js': "export * from './b'", 'b.js': `export * from './a'; ${X}` }],
  ['a cycle of declarations', { 'a.js': declare('flat(pub) mod b'), 'b.js': declare('flat(pub) mod a', X) }],
  ['a renamed tag', { 'a.js': "import m from 'moddef.macro'; m`flat(pub) mod b`", 'b.js': X }],
  ['a wildcard', { 'a/index.js': declare('flat(pub) mod *'), 'a/b.js': X }],
  ['a package', { 'a.js': "export * from 'p'", 'node_modules/p/index.js': 'exports.x = 1' }],
  ['a CommonJS re-export', { 'a.js': "module.exports = require('./b')", 'b.js': 'exports.x = 1' }],
  ['a star of a built-in module', { 'a.js': `export * from 'node:path'; ${X}` }],
  ['a star of a stylesheet', { 'a.js': `export * from './s.css'; ${X}`, 's.css': 'a { b: c }' }],
  ['a platform variant', { 'a.ios.js': X, 'a.android.js': X }],
  ['a script beside its types', { 'a.js': X, 'a.d.ts': 'export {}' }],
])('x arrives through %s', (_, files) => {
  expect(usingX(files)).toEqual(BOUND)
})

test("a child's conditions are those of the build", () => {
  const files = { 'a.js': declare('flat(pub) mod b for cfg(test)'), 'b.js': X }
  expect([usingX(files, { envName: 'test' }), usingX(files)]).toEqual([BOUND, UNBOUND])
})

describe('a name that two flat modules give', () => {
  const both = (left, right, more) =>
    barrel('flat mod { left, right }', '‸x', { 'left.js': left, 'right.js': right, ...more })

  test.each([
    [X, "export * from './left'"],
    [X, "export { x } from './left'"],
    [X, "import { x } from './left'; export { x }"],
    ["export { w as x } from './c'", "export { alias as x } from './c'"],
    ["export { default as x } from './c'", "import x from './c'; export { x }"],
    ["export * as x from './c'", "import * as x from './c.js'; export { x }"],
    ["export { x } from 'not-installed'", "export { x } from 'not-installed'"],
    [declare('pub mod c as x'), "export * as x from './c'"],
  ])('is one binding in %j and %j', (left, right) => {
    const c = 'export const w = 1; export { w as alias }; export default 2'
    expect(expandUnmarked(both(left, right, { 'c.js': c }))).toEqual([
      "import { x } from './left'",
      "import './right'",
      'x',
    ])
  })

  test.each([
    [X, X],
    [X, "import { x as w } from './left'; export const x = w"],
    [X, `export * from './left'; ${X}`],
    ["export { x } from 'one'", "export { x } from 'two'"],
    ['exports.x = 1', 'exports.x = 1'],
  ])('is an error in %j and %j', (left, right) => {
    expectError(both(left, right), ['left', 'right'])
  })

  test('is no error while the file does not use it', () => {
    const files = barrel('flat mod { a, b }', 'console', { 'a.js': X, 'b.js': X })
    expect(expandUnmarked(files)).toEqual(["import './a'", "import './b'", 'console'])
  })
})

test('a file with no free names has no module read', () => {
  const files = barrel('flat(pub) mod a', 'const own = 1;\nown', { 'a.js': 'not ( JavaScript' })
  expect(expandUnmarked(files)).toEqual(["export * from './a'", 'const own = 1', 'own'])
})

test.each([
  ['JavaScript', 'export const x = 1\nexport const ‸= 2'],
  ['template', declare('flat(pub) mod { b ‸c }')],
  ['declaration', declare('flat(pub) mod ‸gone')],
])("a fault in a child's %s is reported in that file", (_, text) => {
  expectError(barrel('flat mod a', 'x', { 'a.js': text }))
})

test('the output follows an edit to a file that was read, and a new file', () => {
  const entry = entryOf(barrel('flat mod *', 'x', { 'a.js': '' }))
  expect(compileFile(entry).code).not.toContain('{ x }')
  writeFiles(path.dirname(entry), { 'a.js': X, 'b.js': '' })
  expect(compileFile(entry).code).toMatch(/\{ x \}[^]*\.\/b/)
})

test('a flat module that cannot export a wanted name is not parsed', () => {
  const files = barrel('flat mod a', 'console.log()', { 'a.js': 'not ( JavaScript' })
  expect(expandUnmarked(files)).toContain("import './a'")
})

test.each([
  ['an escape', 'export const \\u0077anted = 1'],
  ['a star behind a comment', "export /* all */ * from './b'"],
  ['require', "module.exports = require('./b')"],
])('a member is found though its module hides it behind %s', (_, text) => {
  const files = barrel('flat mod a', 'wanted', { 'a.js': text, 'b.js': 'exports.wanted = 1' })
  expect(expandUnmarked(files)).toContain("import { wanted } from './a'")
})

test('a link to the declaring file is that file', () => {
  expectError(barrel('mod ‸a', '', { 'a.js': { link: 'index.js' } }), [/itself/])
})
