const hermes = require('hermes-parser')
const { expectVerdicts } = require('../features/check/verdicts')
const { barrel, compile, declare, expandUnmarked, expectError } = require('../support')

test.each([
  'export component x(name: string) { return <b>{name}</b> }',
  "export component x('data-a' as a: 1, ...rest: Props) renders Other { return null }",
  'component Inner() {}\nexport { Inner as x }\nexport default component Outer() {}',
  'export hook useX() {}\nexport const x = useX',
  'export const x = (1 as number)',
  'export const x = [1] as const',
  'type A<T> = T extends string ? 1 : 2\nexport const x = 1',
  'type A = { [K in keyof B]?: B[K] }\nexport const x = 1',
  'type A = [first: 1, second?: 2, ...B]\nexport const x = 1',
  'type A = component(a: 1) renders B\nexport const x = 1',
  'declare component A()\nexport const x = 1',
  'export function x(value: mixed): value is string {}',
  'export function x<const T>(value: T) {}',
  'export const x = (a) => match (a) { 1 => 2, _ => 3 }',
  "export * from './b'\ncomponent A() {}",
  'component A() {}\nexports.x = A',
  '\ufeff#!/usr/bin/env node\nexport component x() {}',
])('a module with `%s` is read', (text) => {
  const files = barrel('flat mod a', 'x', { 'a.js': text, 'b.js': 'export const x = 1' })
  expect(expandUnmarked(files)).toEqual(["import { x } from './a'", 'x'])
})

test('a fault points into such a module', () => {
  const files = {
    'a.js': '// 語𐐀\nexport component ‸X() {}',
    'b.js': 'export hook useA() {}\nexport const ‸X = 1',
  }
  expectError(barrel('flat mod { a, b }', '‸X', files), ['ambiguous'])
})

test.each([
  ['a.js', 'export const x = ‸;'],
  ['a.js', 'export const x = 1; const ‸x = 2'],
  ['a.ts', 'export ‸component x() {}'],
])('%s with `%s` still does not parse', (file, text) => {
  expectError(barrel('flat mod a', 'x', { [file]: text }), ['does not parse'])
})

describe('a barrel in that syntax', () => {
  const FILES = {
    'index.js': declare('mod inner, flat mod a', 'export component App() { return <X /> }'),
    'a.js': 'export component X() {}',
    'inner/index.js': declare('mod hidden'),
    'inner/hidden.js': '',
  }

  test("expands under React Native's parser", () => {
    const plugins = [() => ({ parserOverride: (code) => hermes.parse(code, { babel: true }) })]
    expect(compile(FILES, { babel: { plugins } }).code).toMatch(/import \{ X \} from "\.\/a"/)
  })

  test('is checked', () =>
    expectVerdicts({ ...FILES, 'b.js': "import ‸'./inner/hidden'\nexport hook useB() {}" }))
})
