const { A_AND_B, barrel, declare, expand, expectError, linesOf, compile, run } = require('../support')

describe('which names are bound', () => {
  const importsFor = (rest) => expand(barrel('flat mod a', rest, { 'a.js': 'export let x, X, div' }))[0]

  test.each([
    ['x()', 'x'],
    ['({ x })', 'x'],
    ['o[x]', 'x'],
    ['typeof x', 'x'],
    ['x.count++', 'x'],
    ['x`tagged`', 'x'],
    ['export default x', 'x'],
    ['class C extends x {}', 'x'],
    ['function f(p = x) {}', 'x'],
    ['function f(x) {} x', 'x'],
    ['{ let x } x', 'x'],
    ['const { [x]: p } = o', 'x'],
    ['<X />', 'X'],
    ['<x.Y />', 'x'],
    ['<p k={x} />', 'x'],
  ])('%s uses %s', (rest, name) => {
    expect(importsFor(rest)).toBe(`import { ${name} } from './a'`)
  })

  test.each([
    'o.x; o?.x',
    '({ x: 1, X() {} })',
    'class C { x; X() {} }',
    'x: for (;;) break x',
    'const x = 1; x',
    'x(); function x() {}',
    'x; { var x }',
    'function f(x) { return x }',
    'try {} catch (x) { x }',
    "import { x } from 'p'; x",
    "export { x } from 'p'",
    '<div x="1"><o.X /></div>',
  ])('%s uses none', (rest) => {
    expect(importsFor(rest)).toBe("import './a'")
  })
})

test.each([
  ['a member wins over a global', 'flat mod a', 'Map', { 'a.js': "export const Map = 'won'" }],
  ['a module wins over a global', 'default mod console', 'console', { 'console.js': "export default 'won'" }],
  ["a member wins over its module's name", 'flat mod zip', 'zip', { 'zip.js': "export const zip = 'won'" }],
  [
    "a module's name wins over another module's member",
    'flat mod a, default mod x',
    'x',
    { ...A_AND_B, 'x.js': "export default 'won'" },
  ],
  [
    'an active module wins over one that is off',
    'mod x for cfg(false), flat mod a',
    'x',
    { 'a.js': "export const x = 'won'" },
  ],
])('%s', (_, template, name, files) => {
  expect(run(barrel(template, `export const result = ${name}`, files)).result).toBe('won')
})

test.each([
  [
    'pub mod a',
    "const a = 'mine', _a = 'too'; export const result = [a, _a]",
    { a: { x: 'ax' }, result: ['mine', 'too'] },
  ],
  ['default(pub) mod a', 'export function a2() {} const a = 1', { a: 'ad' }],
  ['flat(pub) mod a', "const x = 'mine'; export const result = x", { x: 'ax', result: 'mine' }],
  ['flat(pub) mod a', "export const x = 'mine'", { x: 'mine' }],
  ['mod a for cfg(false)', "const a = 'mine'; export const result = a", { result: 'mine' }],
  ['pub flat mod a as x', 'export const result = x', { x: { x: 'ax' }, result: 'ax' }],
])("`%s` leaves the file's own names alone: %s", (template, rest, exports) => {
  expect(run(barrel(template, rest)).exports).toMatchObject(exports)
})

test.each([
  ['mod plot for cfg(test)', '‸plot.draw()', ['plot', 'cfg(test)']],
  ['mod for cfg(feature = "x") { user-card }', 'f(‸userCard)', ['userCard', 'feature = "x"']],
  ['default mod Plot for cfg(test)', '<‸Plot />', ['Plot', 'cfg(test)']],
  ['mod a', '‸a = 1', [/assign/]],
  ['flat mod a', '‸x++', [/assign/]],
  ['flat mod a', '[‸x] = []', [/assign/]],
  ['flat mod a', 'function f() { ({ k: ‸x = 1 } = {}) }', [/assign/]],
  ['flat mod a', 'for (‸x of []);', [/assign/]],
])('`%s` refuses %s', (template, rest, mentions) => {
  expectError(barrel(template, rest), mentions)
})

describe('TypeScript', () => {
  const SHAPES = `
    export type T = 1; export interface I {}; export enum E { A }; export class C {}
    export namespace N { export const v = 1 }
    export type Bar = number; export const Bar = 4
    export interface Map {}`
  const typed = (template, rest, files = { 'a.ts': SHAPES }) => ({
    'index.ts': declare(template, rest),
    ...files,
  })

  test.each([
    ['let v: T', 'T'],
    ['let v: Array<I>', 'I'],
    ['class K implements I {}', 'I'],
    ['interface J extends I {}', 'I'],
    ['let v: typeof Bar', 'Bar'],
    ['let v: E.A', 'E'],
    ['let v = 1 as T', 'T'],
    ['let v: a.T', 'a'],
    ['function f<T>(v: T) {} let w: T', 'T'],
    ['import v = N.v', 'N'],
  ])('%s uses %s', (rest, name) => {
    expect(expand(typed('flat mod a', rest)).join('\n')).toMatch(
      new RegExp(`^import .*\\b${name}\\b.* from`, 'm'),
    )
  })

  test.each([
    'type T = 2; let v: T',
    'interface I {} let v: I',
    'enum E { B } E.B',
    'declare const Bar: 1; Bar',
    'declare function Bar(): void; Bar()',
    'namespace N { export const w = 1 } N.w',
    'function f<T>(v: T) {}',
    'type M = { [T in "k"]: T }',
    'type U<V> = V extends Array<infer T> ? T : never',
    'type F = (Bar: 1) => void',
    'interface J { Bar: 1; C(E: 1): void; [N: string]: 1 }',
    'type P = [Bar: 1]',
    'enum Own { Bar, Next = Bar }',
    'class K { constructor(private Bar: 1) { Bar } }',
    'class K { constructor(readonly Bar = 1) { Bar } }',
    'let v: Other.T',
    "let v: import('p').T",
    'new Map()',
  ])('%s uses none', (rest) => {
    expect(expand(typed('flat mod a', rest))[0]).toBe("import './a'")
  })

  test.each([
    ['a type and a value of one name', 'export const result: Bar = Bar', 4],
    ['an enum and a namespace', 'export const result = [E.A, N.v]', [0, 1]],
    ['a type of the file beside a value of the module', 'type Bar = 1; export const result = Bar', 4],
    ['a type beside a global of its name', 'export const result: Map = new Map().size', 0],
    ['types only', 'export const result: T | C | a.I = 1', 1],
  ])('runs with %s', (_, rest, result) => {
    expect(run(typed('flat mod a', rest))).toMatchObject({ result, loaded: ['a.ts'] })
  })

  test.each([false, true])('with onlyRemoveTypeImports %s, modules load and no type is imported', (only) => {
    const files = typed('mod b, flat mod { a, t }', 'let v: T | b.Y | D', {
      'a.ts': SHAPES,
      'b.ts': '',
      't.d.ts': 'export type D = 1',
    })
    const presets = [[require.resolve('@babel/preset-typescript'), { onlyRemoveTypeImports: only }]]
    const lines = linesOf(compile(files, { babel: { presets } }).code)
    expect(lines.join('\n')).not.toMatch(/\b[TD]\b/)
    expect([...new Set(lines.flatMap((line) => /'(.*)'/.exec(line)?.[1] ?? []))]).toEqual(['./b', './a'])
  })

  test('an `import type` just above the template leaves the imports alone', () => {
    const text =
      "import moddef from 'moddef.macro'\nimport type { T } from './a'\nmoddef`flat mod a`\nexport const result: T = Bar"
    expect(run({ 'index.ts': text, 'a.ts': SHAPES }).result).toBe(4)
  })

  test.each(['mod t', 'pub mod t', 'flat(pub) mod t', 'default(pub) mod t', 'pub mod t for lazy'])(
    '`%s` of a declaration file emits no code',
    (template) => {
      const types = { 't.d.ts': 'export default interface D {}' }
      expect(run(typed(template, '', types))).toMatchObject({ names: [], loaded: [] })
      expect(expand(barrel(template, '', types))).toEqual(['export {}'])
    },
  )
})
