const { traverseFast } = require('@babel/types')
const { A_AND_B, IMPORT, barrel, compile, expand, linesOf, markedPositions } = require('../support')

// Babel marks its CommonJS output as an ES module only where there is an export.
const MARKER = 'export {}'

test.each([
  ['mod a', '', ["import './a'"]],
  ['mod a', 'a', ["import * as a from './a'"]],
  ['pub mod a', '', ["import * as a from './a'", 'export { a }']],
  ['pub mod a', 'a', ["import * as a from './a'", 'export { a }']],
  ['pub mod a as class', '', ["import * as _class from './a'", 'export { _class as class }']],
  ['flat mod a', 'y', ["import './a'"]],
  ['flat mod a', 'f(x, x)', ["import { x } from './a'"]],
  ['flat mod a', 'f(a, x)', ["import * as a from './a'", "import { x } from './a'"]],
  ['flat(pub) mod a', '', ["export * from './a'"]],
  ['flat(pub) mod a', 'x', ["import { x } from './a'", "export * from './a'"]],
  ['default mod a', '', ["import './a'"]],
  ['default mod a', 'a', ["import a from './a'"]],
  ['flat default mod a', 'f(a, x)', ["import a, { x } from './a'"]],
  ['default(pub) mod a', '', ["export { default as a } from './a'"]],
  ['mod a for lazy', 'a', ["const a = () => import('./a')"]],
  ['pub mod a for lazy', '', ["const a = () => import('./a')", 'export { a }']],
  ['mod a for lazy', '', []],
  ['mod a for cfg(false)', '', []],
  ['mod a for cfg(false)', 'export const own = 1', []],
  ['', '', []],
  ['/// Docs.\n mod a // note', '', ["import './a'"]],
])('`%s`, then "%s"', (template, rest, lines) => {
  const marker = [...lines, rest].some((line) => line.startsWith('export')) ? [] : [MARKER]
  expect(expand(barrel(template, rest))).toEqual([...lines, ...marker, ...linesOf(rest)])
})

test.each([
  [
    'const { a, y: z } = moddef`mod a, flat mod b`',
    ["import * as a from './a'", "import { y as z } from './b'", MARKER],
  ],
  ['const { a } = moddef`pub mod a`', ["import * as a from './a'", 'export { a }']],
  ['const { a } = moddef`mod a for cfg(false), mod b`', ["import './b'", 'const a = undefined', MARKER]],
  [
    "import 'first'; moddef`mod a`; import 'last'",
    ["import 'first'", "import './a'", MARKER, "import 'last'"],
  ],
  ["moddef`mod a for cfg(false)`; import 'p'", [MARKER, "import 'p'"]],
  ['', [MARKER]],
])('%s', (text, lines) => {
  expect(expand({ 'index.js': IMPORT + text, ...A_AND_B })).toEqual(lines)
})

test("the file's comments and directives stay", () => {
  const text = `// @flow\n'use client'\n/*! Licence. */\n${IMPORT}// Above.\nmoddef\`mod a, mod b\` // Beside.\nf()`
  expect(expand({ 'index.js': text, ...A_AND_B }).join(' ')).toMatch(
    /^\/\/ @flow 'use client' \/\*! Licence. \*\/ \/\/ Above. import '.\/a' import '.\/b' export \{\}; \/\/ Beside. f\(\)$/,
  )
})

describe('source positions', () => {
  const TEMPLATE =
    '\n  pub mod ‸a, /* 語 */ flat(pub) mod {\n\t‸b\n },\n default(pub) mod ‸c, pub mod ‸d for lazy'

  test.each([
    ['LF', (text) => text],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ])('with %s, every node is at its name in the template', (_, convert) => {
    const files = barrel(TEMPLATE, '', { ...A_AND_B, 'c.js': '', 'd.js': '' })
    files['index.js'] = convert(files['index.js'])
    const { ast } = compile(files, { babel: { ast: true } })
    const positions = []
    for (const statement of ast.program.body) {
      traverseFast(statement, ({ loc }) =>
        positions.push(`index.js:${loc?.start.line}:${loc?.start.column + 1}`),
      )
    }
    expect([...new Set(positions)]).toEqual(markedPositions(files))
  })
})
