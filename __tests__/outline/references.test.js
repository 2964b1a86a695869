const fs = require('node:fs')
const path = require('node:path')
const { traverse } = require('@babel/core')
const { globSync } = require('tinyglobby')
const { findReferences, parseModule } = require('../../dist/outline')
const { CHECKOUT } = require('../support/project')

const parse = (file, text) => parseModule({ file, text }, () => {})

const freeNamesOf = ({ program }) =>
  new Set(findReferences(program).references.flatMap(({ name, variable }) => (variable ? [] : name)))

function babelsFreeNamesOf(ast) {
  const names = new Set()
  const note = ({ scope }, name) => scope.getBinding(name) ?? names.add(name)
  traverse(ast, {
    ReferencedIdentifier: (each) => void note(each, each.node.name),
    'AssignmentExpression|ForXStatement'(each) {
      const left = each.get('left')
      for (const name of left.isDeclaration() ? [] : Object.keys(left.getBindingIdentifiers()))
        note(each, name)
    },
  })
  return names
}

test.each([
  ['{ let a; var b } a, b', 'a'],
  ['function f(a = b, { c, [d]: e }) { var b; return a + c + e + f }', 'b d'],
  ['for (const a of b) a; a', 'b a'],
  ['try {} catch ({ a }) { a }; (function b() { b }); (class c { d = c }); b', 'b'],
  ['switch (a) { case 1: let a }', 'a'],
  ['a: for (;;) { break a }; ({ b, c: d, [e]: 1, f() {} }).g', 'b d e'],
  ['class A { [a](a) {} static { var b; b } #c; d = #c in e }; b', 'a e b'],
  ['[a, { b, c = d }, ...e] = f; g++', 'a b c d e f g'],
  ['<a b={c} d:e><F.g /><h.i /><J></J></a>', 'c F h J'],
  ['import.meta.a; export { b as c } from "x"; export * as d from "y"', ''],
  ['type A<B> = {| c: B, [d: E]: (f: G) => H.i |}; (j: K)', 'E G H j K'],
])('the free names of %s', (text, names) => {
  expect([...freeNamesOf(parse('a.js', text))].join(' ')).toBe(names)
})

test.each([
  ['interface A<B> { c: B; d(e: F): void; [g]: 1; [h: string]: I }; A', 'F g I A'],
  ['type A<B> = B extends (infer C)[] ? C : { [D in E]: D }', 'E'],
  ['enum A { B, C = B + d } namespace E { const f = 1; f } f', 'd f'],
  ['class A { constructor(private b = c, @d() e: F) { b } }', 'c d F'],
  ['const a = b as C satisfies typeof d.e; import f = g.h', 'b C d g'],
])('the free names of the TypeScript %s', (text, names) => {
  expect([...freeNamesOf(parse('a.ts', text))].sort().join(' ')).toBe(names.split(' ').sort().join(' '))
})

test("the free names of the JavaScript in node_modules are those of Babel's scopes", () => {
  const cwd = path.join(CHECKOUT, 'node_modules')
  const files = globSync('{eslint,webpack,rollup,@babel/core}/{lib,dist/es}/**/*.js', { cwd })
  const differing = files.flatMap((file) => {
    const ast = parse(file, fs.readFileSync(path.join(cwd, file), 'utf8'))
    const [ours, babels] = [freeNamesOf(ast), babelsFreeNamesOf(ast)]
    return [...ours, ...babels]
      .filter((name) => ours.has(name) !== babels.has(name))
      .map((name) => `${file} ${name}`)
  })
  expect(differing).toEqual([])
  expect(files.length).toBeGreaterThan(500)
}, 120_000)
