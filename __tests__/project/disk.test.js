const path = require('node:path')
const babel = require('@babel/core')
const { expandProgram } = require('../../src/hosts/babel/expand-program')
const { declare, errorFrom, linesOf, transform } = require('../support')

const ROOT = 'C:\\My Code\\app'

/** Expands the first of `files` on an in-memory Windows disk, and logs each access. */
function expandOnWindows(files) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [path.win32.join(ROOT, name), text]))
  const accesses = []
  const disk = {
    path: path.win32,
    realPath: (file) => file,
    read: (file) => (accesses.push(`read ${file}`), texts.get(file)),
    list(folder) {
      accesses.push(`list ${folder}`)
      const below = [...texts.keys()].map((file) => path.win32.relative(folder, file).split('\\'))
      const entries = new Map(
        below.filter(([name]) => name !== '..').map((parts) => [parts[0], parts.length > 1]),
      )
      return entries.size > 0 ? Array.from(entries, ([name, isFolder]) => ({ name, isFolder })) : undefined
    },
  }
  const [[filename, text]] = texts
  function Program(_, state) {
    // Babel would resolve the name by the rules of the machine that runs the test.
    Object.assign(state.file.opts, { filename, cwd: ROOT })
    expandProgram({ types: babel.types, state, files: disk })
  }
  const { code } = babel.transformSync(text, {
    configFile: false,
    plugins: [() => ({ visitor: { Program } })],
  })
  return { lines: linesOf(code), accesses }
}

const PROJECT = {
  'src/net.js': declare(
    String.raw`flat(pub) mod { *, "..\shared\c" }, mod d for path = "impl\d.js"`,
    'f(x, y)',
  ),
  'src/net/a/index.ts': "export * from '../b'; export const x = 1",
  'src/net/b.js': "export * from './a'; export * from '../../shared/c'",
  'src/impl/d.js': '',
  'shared/c.js': 'export const y = 2',
  'package.json': '{ "type": "module" }',
}

test('Windows paths give specifiers with forward slashes', () => {
  expect(expandOnWindows(PROJECT).lines).toEqual([
    "import { x, y } from './net/a/index.ts'",
    "export * from './net/a/index.ts'",
    "export * from './net/b.js'",
    "export * from '../shared/c.js'",
    "import './impl/d.js'",
    'f(x, y)',
  ])
})

test('an error names a Windows path as Windows writes it', () => {
  const { message } = errorFrom(() =>
    expandOnWindows({ 'index.js': declare('mod a'), 'a.js': '', 'a/index.js': '' }),
  )
  expect(message).toContain(`${ROOT}\\index.js:2:12`)
  expect(message).toContain('`a/index.js`')
})

test('a folder is listed once, and a file read once', () => {
  const { accesses } = expandOnWindows(PROJECT)
  expect(accesses).toContain(`read ${ROOT}\\shared\\c.js`)
  expect(accesses).toEqual([...new Set(accesses)])
})

describe.each([undefined, '/no/such/folder/repl.js'])('with the file name %s', (filename) => {
  test('what needs no disk expands', () => {
    const text = declare('flat(pub) mod a, pub mod user-card, mod b for cfg(test)', 'console.log(userCard)')
    expect(linesOf(transform(text, filename).code)).toEqual([
      "export * from './a'",
      "import * as userCard from './user-card'",
      'export { userCard }',
      'console.log(userCard)',
    ])
  })

  test.each([declare('mod *'), declare('flat mod a', 'member()')])('%j gets a clear error', (text) => {
    const { name, message } = errorFrom(() => transform(text, filename))
    expect(`${name}: ${message}`).toMatch(/^MacroError: [^]*(disk|file name)[^]*:2:\d+/)
  })
})
