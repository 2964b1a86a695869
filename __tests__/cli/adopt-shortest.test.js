const fs = require('node:fs')
const path = require('node:path')
const fc = require('fast-check')
const { createProject, runFile } = require('../support')
const { SEED } = require('../support/arbitraries')
const { runCli } = require('../support/cli')

const BARREL = 'src/lib/index.js'
const PURE = { 'package.json': '{ "sideEffects": false }' }
const words = (text) => text.split(' ')
const modules = (names, text = (name) => `export const ${name} = 1`) =>
  Object.fromEntries(words(names).map((name) => [`src/lib/${name}.js`, text(path.basename(name))]))
const listing = (names, line = (name) => `export { ${path.basename(name)} } from './${name}'`) =>
  words(names).map(line).join('\n')
const importing = (names) => ({ 'src/main.js': listing(names, (name) => `import './lib/${name}'`) })

async function adopt(files, ...flags) {
  const root = createProject({ 'src/index.js': '', ...files })
  const { status, stdout } = await runCli(root, ['adopt', '--write', ...flags])
  expect(status).toBe(0)
  expect(await runCli(root, ['check'])).toMatchObject({ status: 0, stderr: '' })
  const read = (name = BARREL) => fs.readFileSync(path.join(root, name), 'utf8')
  return {
    root,
    stdout,
    read,
    template: /`([^]*)`/
      .exec(read(files[BARREL] ? BARREL : 'src/index.js'))?.[1]
      .replace(/\s+/g, ' ')
      .replace(/^ |, $/g, ''),
  }
}

test.each([
  ['lists its folder', 'a b c', modules('a b c'), 'flat(pub) mod *'],
  ['has a stray', 'a b c', modules('a b c d'), '#![sealed] flat(pub) mod * for except(d)'],
  ['has marked strays', 'a b c', modules('a b c _d _e'), "#![sealed] flat(pub) mod * for except('_*')"],
  ['has many strays', 'a b c', modules('a b c d e'), '#![sealed] flat(pub) mod { a, b, c }'],
  ['lists a folder below', 'x/a x/b x/c', modules('x/a x/b x/c'), "flat(pub) mod 'x/*'"],
  ['has another order', 'b a c', modules('a b c'), 'flat(pub) mod { b, a, c }'],
  ['has another order, and no side effects', 'b a c', { ...modules('a b c'), ...PURE }, 'flat(pub) mod *'],
  [
    'has another order, and side effects in one',
    'b a c',
    { ...modules('a b c'), 'package.json': '{ "sideEffects": ["a.js"] }' },
    'flat(pub) mod { b, a, c }',
  ],
  [
    'has another order, and a cycle',
    'b a c',
    { ...modules('a b c', (name) => `import './a'\nimport './b'\nexport let ${name}`), ...PURE },
    'flat(pub) mod { b, a, c }',
  ],
  [
    'has another order, which enters a cycle elsewhere',
    'b a c',
    {
      ...modules('a b c', (name) => `import '../${name === 'a' ? 'p' : 'q'}'\nexport let ${name}`),
      'src/p.js': "import './q'",
      'src/q.js': "import './p'",
      ...PURE,
    },
    'flat(pub) mod { b, a, c }',
  ],
  [
    'leaves an export out',
    'a b c d',
    { ...modules('a b c'), 'src/lib/d.js': 'export let d, hidden' },
    'flat(pub) mod { *, d::d }',
  ],
  [
    'is passed by for one module',
    'a b c d',
    { ...modules('a b c d'), ...importing('d') },
    'flat(pub) mod { *, d for open }',
  ],
  [
    'is passed by for all',
    'a b c d e',
    { ...modules('a b c d e'), ...importing('a b c d') },
    'flat(pub) mod * for open',
  ],
  [
    'has an internal that is imported',
    'a',
    { ...modules('a b c x/d x/e'), ...importing('b x/d') },
    "#![sealed(except(b, 'x/d'))] flat(pub) mod a",
  ],
  [
    'has many internals that are imported',
    'a',
    { ...modules('a b c d e f'), ...importing('b c d e') },
    'flat(pub) mod a',
  ],
])('a barrel that %s', async (_, names, files, template) => {
  expect((await adopt({ [BARREL]: listing(names), ...files })).template).toBe(template)
})

test('300 lines become 3, the summary says what `*` does, and --explicit names each', async () => {
  const names = Array.from({ length: 300 }, (_, index) => `m${1000 + index}`).join(' ')
  const files = {
    [BARREL]: listing(names, (name) => `export { default as ${name} } from './${name}'`),
    ...modules(names, () => 'export default 1'),
  }
  const { read, stdout } = await adopt(files)
  expect(read()).toBe("import moddef from 'moddef.macro'\n\nmoddef`default(pub) mod *`")
  expect(stdout).toContain('`*` will take new files in')
  expect((await adopt({ [BARREL]: listing('a b c'), ...modules('a b c') }, '--explicit')).template).toBe(
    'flat(pub) mod { a::a, b::b, c::c }',
  )
})

test('a line under a comment of its own is not merged into another', async () => {
  const files = {
    [BARREL]: "export { a } from './a'\n// More\nexport { a2 } from './a'",
    'src/lib/a.js': 'export let a, a2',
  }
  expect((await adopt(files)).template).toBe('flat(pub) mod a::a, // More flat(pub) mod a::a2')
})

describe('the statements of one module', () => {
  const TYPED = 'src/lib/index.ts'
  const typed = (name) =>
    `export const ${name}1 = 1, ${name}2 = 2, ${name}3 = 3, ${name}4 = 4\nexport type ${name.toUpperCase()} = 1`
  const adoptLines = async (lines, flags = [], lineEnd = '\n') => {
    const text = lines.join(lineEnd) + lineEnd
    const named = words('a b').filter((name) => text.includes(`./${name}`))
    const files = Object.fromEntries(named.map((name) => [`src/lib/${name}.ts`, typed(name)]))
    const { root, read } = await adopt({ ...files, [TYPED]: text }, ...flags)
    const items = /`([^]*)`/.exec(read(TYPED))[1].replace(/^\r?\n|,?\r?\n$/g, '')
    return {
      root,
      text,
      read: () => read(TYPED),
      items: items.split(lineEnd).map((line) => line.replace(/^ {2}/, '')),
    }
  }
  const from = (module, names, kind = '') => `export ${kind}{ ${names} } from './${module}'`

  test.each([
    [
      'become one entry',
      [from('a', 'a1'), from('a', 'A', 'type '), from('a', 'a2')],
      ['flat(pub) mod a::{ a1, type A, a2 }'],
    ],
    [
      'stand where the module is first loaded',
      [from('a', 'A', 'type '), from('b', 'b1'), from('a', 'a1')],
      ['flat(pub) mod { b::b1, a::{ type A, a1 } }'],
    ],
    [
      'need no blank line around them',
      [from('a', 'a1'), from('a', 'a2'), '', from('b', 'b1')],
      ['flat(pub) mod { a::{ a1, a2 }, b::b1 }'],
    ],
    [
      'keep a comment at the end of the last',
      [from('a', 'a1'), from('b', 'b1'), `${from('a', 'a2')} // old`],
      ['flat(pub) mod { a::a1, b::b1 },', 'flat(pub) mod a::a2, // old'],
    ],
    [
      'become one entry for a package too',
      ["export { join } from 'node:path'", "export { sep } from 'node:path'", from('a', 'a1')],
      ["pub use 'node:path'::{ join, sep },", 'flat(pub) mod a::a1'],
    ],
  ])('%s', async (_, lines, items) => expect((await adoptLines(lines)).items).toEqual(items))

  test('stay apart with --explicit', async () => {
    const { items } = await adoptLines([from('a', 'a1'), from('a', 'a2')], ['--explicit'])
    expect(items).toEqual(['flat(pub) mod { a::a1, a::a2 }'])
  })

  test.each(['\n', '\r\n'])('keep each comment beside its name, there and back, with %j', async (lineEnd) => {
    const block = (indent) => ['/**', ' * Two lines.', ' */'].map((line) => indent + line)
    const names = ['  // First', '  a1,', '  a2, // second', ...block('  '), '  a3,', '  a4,', '  type A,']
    const lines = [from('b', 'b1'), ...block(''), 'export {', ...names, "} from './a'"]
    const { root, text, read, items } = await adoptLines(lines, [], lineEnd)
    expect(items).toEqual([
      'flat(pub) mod b::b1,',
      ...block(''),
      'flat(pub) mod a::{',
      ...names.slice(0, -3),
      '  a3, a4, type A,',
      '}',
    ])
    await runCli(root, ['expand', '--write'])
    expect(read()).toBe(text)
  })
})

test.each([
  ['a bare name', "import * as all from 'gone'", ''],
  ['a name that no module exports', "import { z } from 'gone'", ''],
  ['a name that a module exports', "import { a } from 'gone'", ' for open'],
  ['a path in its own folder', "import './generated/a'", ''],
  ['an alias with the name of a module', "import '~core/lib/a'", ' for open'],
  ['a path into the package', "import '../core/built/a.js'", ' for open'],
])("a sibling's unresolved import of %s", async (_, text, open) => {
  const root = createProject({
    'package.json': '{ "workspaces": ["core", "other"] }',
    'core/package.json': '{ "name": "core" }',
    'core/src/index.js': "import './lib'",
    'core/src/lib/index.js': listing('a'),
    'core/src/lib/a.js': 'export const a = 1',
    'other/package.json': '{ "name": "other" }',
    'other/index.js': text,
  })
  await runCli(root, ['adopt', '--write', '--all', '--workspace'])
  expect(fs.readFileSync(path.join(root, 'core', BARREL), 'utf8')).toContain(`\`flat(pub) mod a${open}\``)
})

test('a star of a module with only a default export brings no warning', async () => {
  const files = {
    [BARREL]: "export * from './a'\nexport * from './b'",
    ...modules('a'),
    'src/lib/b.js': 'export default 1',
  }
  expect((await adopt(files)).template).toContain("pub use './b'::*")
})

test('both what a barrel exports and what it never mentions become private', async () => {
  const { root } = await adopt({ [BARREL]: listing('total'), ...modules('total internal') })
  fs.writeFileSync(path.join(root, 'src/main.js'), importing('total internal')['src/main.js'])
  expect((await runCli(root, ['check'])).stdout).toContain('2 errors')
})

test.each([
  ['hides nothing', BARREL, importing('a'), 'would get longer and hide nothing', true],
  [
    'is a helper',
    'src/lib/helper.js',
    { 'src/lib/helper.js': "export * from 'node:path'\nexport const b = 1" },
    'no barrel',
    true,
  ],
  [
    'belongs to the tests',
    'src/__tests__/index.js',
    { 'src/__tests__/index.js': "export * from 'node:path'" },
    'tests',
    true,
  ],
  [
    "is Next's proxy",
    'src/proxy.js',
    {
      'src/proxy.js': "export { a as proxy } from './lib/a'",
      'package.json': '{ "dependencies": { "next": "16" } }',
    },
    'Next.js',
  ],
  [
    'is published by jsr.json',
    BARREL,
    { 'jsr.json': '{ "exports": { ".": "./src/lib/index.js" } }' },
    'jsr.json',
  ],
  [
    'is published by `react-native`',
    BARREL,
    { 'package.json': '{ "react-native": "src/index.js" }', 'src/index.js': "import './lib'" },
    'react-native',
  ],
  [
    'is built by a tool with no plugin',
    BARREL,
    { 'package.json': '{ "scripts": { "build": "svelte-package" } }' },
    'svelte-package',
  ],
])('a file that %s is left, with the reason', async (_, name, more, reason, isOptional = false) => {
  const files = { [BARREL]: listing('a'), ...modules('a'), ...more }
  const { read, stdout } = await adopt(files)
  expect(read(name)).toBe(files[name])
  expect(stdout).toMatch(new RegExp(`^Left .*${name}.*${reason}`, 'm'))
  expect((await adopt(files, '--all')).read(name).includes('moddef')).toBe(isOptional)
})

test.each([[[]], [['--explicit']]])('with %j, `expand --write` gives the lines back', async (flags) => {
  const text = `// Values
export * from './a'
export * as b from './b'
export { default as C } from './c'
export { d, type D, d2 as other } from './d' // some

// Types
export type { E } from './e'
export { join } from 'node:path'
`
  const typed = (name) =>
    `export const ${name} = 1, ${name}2 = 2\nexport type ${name.toUpperCase()} = 1\nexport default 1`
  const files = Object.fromEntries(words('a b c d e').map((name) => [`src/lib/${name}.ts`, typed(name)]))
  const { root, read } = await adopt(
    { ...files, 'src/lib/index.ts': text, 'src/index.ts': "import './lib'" },
    '--all',
    ...flags,
  )
  expect(read('src/lib/index.ts')).not.toContain('export')
  await runCli(root, ['expand', '--write'])
  expect(read('src/lib/index.ts')).toBe(text)
})

test('random trees export the same, load in the same order, and pass `check`', async () => {
  const NAMES = words('a b c d e x/f x/g x/i')
  const FORMS = [
    (name, own) => `export { ${own} } from './${name}'`,
    (name, own) => `export { ${own}, ${own}2 } from './${name}'`,
    (name) => `export * from './${name}'`,
    (name, own) => `export { default as ${own} } from './${name}'`,
  ]
  const some = fc.subarray(NAMES)
  const property = fc.asyncProperty(
    fc.oneof(some, fc.shuffledSubarray(NAMES)),
    fc.constantFrom(...FORMS),
    fc.constantFrom(...FORMS),
    some,
    async (listed, usual, odd, imported) => {
      const root = createProject({
        ...modules(
          NAMES.join(' '),
          (own) => `export const ${own} = '${own}', ${own}2 = 2\nexport default 'default ${own}'`,
        ),
        [BARREL]: listed
          .map((name, index) => (index === 1 ? odd : usual)(name, path.basename(name)))
          .join('\n'),
        'src/index.js': ["export * from './lib'", ...imported.map((name) => `import './lib/${name}'`)].join(
          '\n',
        ),
      })
      const behaviour = () => {
        const { exports, loaded } = runFile(path.join(root, 'src/index.js'))
        return { exports: { ...exports }, loaded }
      }
      const before = behaviour()
      await runCli(root, ['adopt', '--write', '--all'])
      expect(behaviour()).toEqual(before)
      expect(await runCli(root, ['check'])).toMatchObject({ status: 0, stderr: '' })
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: 40 })
})
