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
