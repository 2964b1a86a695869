const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const fc = require('fast-check')
const { CHECKOUT, createProject, runFile } = require('../support')
const { SEED } = require('../support/arbitraries')
const { runCli } = require('../support/cli')

const IMPORT = "import moddef from 'moddef.macro'\n\n"
const MODULE = "export const x = 1, y = 2\nexport default 'd'\n"
const MODULES = {
  'src/a.js': MODULE,
  'src/b.js': 'export const z = 3\n',
  'src/deep/c.js': 'export const c = 4\n',
}
const read = (root, name = 'src/index.js') => fs.readFileSync(path.join(root, name), 'utf8')

/** Adopts all of a project, and checks what holds for every one: a second run changes nothing, and `check` is clean. */
async function adopt(barrel, files = {}, more = [], name = 'src/index.js') {
  const flags = ['--all', ...more]
  const root = createProject({ ...MODULES, [name]: barrel, ...files })
  const result = await runCli(root, ['adopt', '--write', ...flags])
  expect(result).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/error|warning(?!: `..gone`)/),
  })
  const text = read(root, name)
  expect((await runCli(root, ['adopt', '--write', ...flags])).stdout).toMatch(/^Nothing to adopt/)
  expect(read(root, name)).toBe(text)
  expect(await runCli(root, ['check'])).toMatchObject({ status: 0 })
  return { root, text, stdout: result.stdout }
}

describe('adopt', () => {
  test.each([
    ["export * from './a'\nexport * from './b'", 'flat(pub) mod { a, b }'],
    ["export * as a from './a'\nexport * as bee from './b'", 'pub mod { a, b as bee }'],
    ["export { default as A } from './a'", 'default(pub) mod a as A'],
    ["export { x, y as why } from './a'", 'flat(pub) mod a::{ x, y as why }'],
    ["export { x, y } from './a'\nexport { z } from './b'", 'flat(pub) mod { a, b }'],
    ["export { default } from './a'", 'flat(pub) mod a::default'],
    ["export * from './deep/c'", "flat(pub) mod 'deep/c'"],
    ["import * as a from './a'\nexport { a }", 'pub mod a'],
    ["import A, { x } from './a'\nexport { A, x as ex }", 'flat(pub) mod a::{ default as A, x as ex }'],
    ["export { join } from 'node:path'", "pub use 'node:path'::join"],
    ["export { x } from './a'\nexport * as a from './b'", '\n  flat(pub) mod a::x,\n  pub mod b as a,\n'],
    ["export * from './b.js'", "pub use './b.js'::*"],
  ])('%j becomes %s', async (barrel, template) => {
    expect((await adopt(`${barrel}\n`)).text).toBe(`${IMPORT}moddef\`${template}\`\n`)
  })

  test.each([
    ["export { default as data } from './data.json' with { type: 'json' }", 'import attributes'],
    ["export { x as 'a-b' } from './a'", 'cannot spell'],
    ["/** @deprecated */\nexport { x } from './a'", 'speaks to another tool'],
    ["export * from './a'\nconsole.log(typeof x)", 'would change what `x` means'],
    ["export * from './gone'", 'leads to no file'],
  ])('%j stays, and the summary says why', async (barrel, reason) => {
    const { text, stdout } = await adopt(barrel, { 'src/data.json': '1' })
    expect(text).toBe(barrel)
    expect(stdout).toContain(reason)
  })

  test('an import that the file uses itself stays, and so does the order of loading', async () => {
    const { root, text } = await adopt(
      "export * from './b'\nimport { x } from './a'\nexport * from './deep/c'\nexport { x }\nx\n",
    )
    expect(text).toContain("import { x } from './a'")
    expect(runFile(path.join(root, 'src/index.js')).loaded).toEqual(['b.js', 'a.js', 'deep/c.js'])
  })

  test('a namespace is still taken from the barrel that it was taken from', async () => {
    const files = { 'other/index.js': "export * as space from '../src/a'\nexport * from '../src/b'\n" }
    const { root, text } = await adopt("export { space } from '../other'\n", files)
    expect(text).toContain("pub use '../other'::space")
    expect(runFile(path.join(root, 'src/index.js')).loaded).toEqual(['../other/index.js', 'a.js', 'b.js'])
  })

  test('types stay types, a default one too, and load nothing', async () => {
    const files = { 'src/t.ts': 'export default interface T {}\nexport type U = 1\n' }
    const { root, text } = await adopt(
      "export { default as T } from './t'\nexport type { U } from './t'\n",
      files,
      [],
      'src/index.ts',
    )
    expect(text).toContain('flat(pub) mod t::{ type default as T, type U }')
    expect(runFile(path.join(root, 'src/index.ts'))).toMatchObject({ names: [], loaded: [] })
  })

  test('a module is loaded where a value is first taken from it, not a type', async () => {
    const files = { 'src/t.ts': 'export type U = 1\nexport const u = 1\n' }
    const { root } = await adopt(
      "export type { U } from './t'\nexport * from './b'\nexport { u } from './t'\n",
      files,
      [],
      'src/index.ts',
    )
    expect(runFile(path.join(root, 'src/index.ts')).loaded).toEqual(['b.js', 't.ts'])
  })

  test("comments and the file's style survive, there and back, and Prettier agrees", async () => {
    const lines = [
      '\ufeff/** Header. */',
      '',
      '// The `a` module.',
      'export * from "./a"; // trailing',
      '',
      '/* Block. */',
      'export { z as zed } from "./b";',
      '',
      'function f() {',
      '\treturn 1;',
      '}',
      '',
    ]
    const barrel = lines.join('\r\n')
    const { root, text } = await adopt(barrel)
    const template = [
      'moddef`',
      '\t// The \\`a\\` module.',
      '\tflat(pub) mod a, // trailing',
      '',
      '\t/* Block. */',
      '\tflat(pub) mod b::z as zed,',
      '`;',
    ]
    expect(text).toBe(
      [...lines.slice(0, 2), 'import moddef from "moddef.macro";', '', ...template, ...lines.slice(7)].join(
        '\r\n',
      ),
    )
    const prettier = [
      path.join(CHECKOUT, 'node_modules/prettier/bin/prettier.cjs'),
      '--check',
      '--use-tabs',
      '--end-of-line=crlf',
      'src/index.js',
    ]
    expect(spawnSync(process.execPath, prettier, { cwd: root }).status).toBe(0)
    await runCli(root, ['expand', '--write'])
    expect(read(root)).toBe(barrel)
  })

  test.each([
    ['an import from outside', { 'src/main.js': "import './lib/a'" }, [], 'src/main.js:1'],
    [
      'a published path',
      { 'package.json': '{ "exports": { "./a": "./dist/lib/a.js" } }' },
      [],
      'entry point',
    ],
    ['--no-narrow', {}, ['--no-narrow'], 'declared 1 module'],
  ])('%s keeps a module public', async (_, files, flags, said) => {
    const { text, stdout } = await adopt(
      "export * from './a'\n",
      { 'src/lib/a.js': MODULE, ...files },
      ['--verbose', ...flags],
      'src/lib/index.js',
    )
    expect(text).toContain('flat(pub) mod a for open')
    expect(stdout).toContain(said)
  })

  test('without --write it only shows the diff and what the project needs', async () => {
    const barrel = "export * from './a'\n"
    const manifest = '{ "scripts": { "build": "vite build" } }'
    const root = createProject({
      ...MODULES,
      'src/index.js': barrel,
      'package.json': manifest,
      'tsconfig.json': '{}',
    })
    const { stdout } = await runCli(root, ['adopt'])
    expect(read(root)).toBe(barrel)
    expect(stdout).toMatch(
      /-export \* from[^]*\+moddef`[^]*from 1 lines? to 3[^]*generate their types[^]*moddef init[^]*set up Vite/,
    )
  })

  test('it rewrites only the paths that are named, keeps the mode, and names a file that is not UTF-8', async () => {
    const barrel = "export * from '../a'\n"
    const latin = Buffer.from(`// gr\xf6\xdfe\n${barrel}`, 'latin1')
    const root = createProject({
      ...MODULES,
      'src/one/index.js': barrel,
      'src/one/latin.js': latin,
      'src/two/index.js': barrel,
    })
    fs.chmodSync(path.join(root, 'src/one/index.js'), 0o750)
    const { stdout } = await runCli(root, ['adopt', 'src/one', '--write', '--all'])
    expect(read(root, 'src/one/index.js')).toContain('moddef`')
    expect(fs.statSync(path.join(root, 'src/one/index.js')).mode & 0o777).toBe(0o750)
    expect(read(root, 'src/two/index.js')).toBe(barrel)
    expect(fs.readFileSync(path.join(root, 'src/one/latin.js'))).toEqual(latin)
    expect(stdout).toContain('src/one/latin.js untouched: it is not valid UTF-8')
  })

  test('a write that runs out of room leaves the file whole', () => {
    const barrel = `export * from './a'\n${'// padding\n'.repeat(2000)}`
    const root = createProject({ ...MODULES, 'src/index.js': barrel })
    const command = [
      '-c',
      'ulimit -f 4; exec "$@"',
      'sh',
      process.execPath,
      path.join(CHECKOUT, 'dist/cli/main.js'),
      'adopt',
      '--write',
    ]
    const { status, stderr } = spawnSync('sh', command, { cwd: root, encoding: 'utf8' })
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write')])
    expect(read(root)).toBe(barrel)
    expect(fs.readdirSync(path.join(root, 'src')).sort()).toEqual(['a.js', 'b.js', 'deep', 'index.js'])
  })
})

describe('expand --write', () => {
  const conditional = {
    ...MODULES,
    'src/index.js': `${IMPORT}moddef\`flat(pub) mod { a, b for cfg(feature = "b") }\`\n`,
  }

  test('refuses to lose a condition', async () => {
    const root = createProject(conditional)
    expect(await runCli(root, ['expand', '--write'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cfg(feature = "b")'),
    })
    expect(read(root)).toBe(conditional['src/index.js'])
  })

  test.each([
    [['--features', 'b'], "export * from './a'\nexport * from './b'\n"],
    [['--current-cfg'], "export * from './a'\n"],
  ])('keeps the configuration that %j names', async (flags, text) => {
    const root = createProject(conditional)
    expect((await runCli(root, ['expand', '--write', ...flags])).status).toBe(0)
    expect(read(root)).toBe(text)
  })

  test('removes the generated types and what refers to them', async () => {
    const barrel = `import moddef from 'moddef.macro'\nimport type { Scope } from './moddef-env.js'\nexport * from './index.moddef'\nconst { x } = moddef<Scope>\`flat mod a\`\nexport const r = x\n`
    const root = createProject({ 'src/index.ts': barrel, 'src/a.ts': MODULE })
    await runCli(root, ['types'])
    await runCli(root, ['expand', '--write'])
    expect(read(root, 'src/index.ts')).toBe("import { x } from './a'\nexport const r = x\n")
    expect(fs.readdirSync(path.join(root, 'src')).sort()).toEqual(['a.ts', 'index.ts'])
  })
})

test('random barrels behave the same there and back', async () => {
  const FORMS = [
    (from) => `export * from '${from}'`,
    (from, name) => `export * as ${name} from '${from}'`,
    (from, name) => `export { default as ${name} } from '${from}'`,
    (from, name, member) =>
      `export { ${member} as ${name}, default as ${name}2 } from '${from}' // note ${name}`,
    (from, name) => `import * as ${name} from '${from}'\nexport { ${name} }`,
    (from, name, member) =>
      `/* note ${name} */\nimport { ${member} as ${name} } from '${from}'\nexport { ${name} }`,
    (from) => `import '${from}'`,
    (_, name) => `\nexport const ${name} = 1`,
  ]
  const names = ['a', 'b', 'my-c', 'sub/d', 'sub/a']
  const line = fc.tuple(fc.constantFrom(...FORMS), fc.nat(names.length - 1))
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 1, maxLength: 8 }),
    fc.subarray(names),
    fc.boolean(),
    async (lines, imported, hasSemicolons) => {
      const code = lines
        .map(([form, module], index) => form(`./${names[module]}`, `n${index}`, `m${module}`))
        .join('\n')
      const root = createProject({
        ...Object.fromEntries(
          names.map((name, index) => [
            `src/lib/${name}.js`,
            `export const m${index} = ${index}\nexport default '${name}'`,
          ]),
        ),
        'src/main.js': imported.map((name) => `import './lib/${name}'`).join('\n'),
        'src/lib/index.js': hasSemicolons ? code.replace(/['}1](?=$| \/\/)/gm, '$&;') : code,
      })
      function behaviour() {
        const babel = { plugins: [require.resolve('@babel/plugin-transform-export-namespace-from')] }
        const { exports, loaded } = runFile(path.join(root, 'src/lib/index.js'), { babel })
        return {
          exports: { ...exports },
          loaded,
          notes: read(root, 'src/lib/index.js')
            .match(/note \w+/g)
            ?.sort(),
        }
      }
      const before = behaviour()
      expect((await runCli(root, ['adopt', '--write', '--all'])).stdout).not.toContain('Left')
      expect(behaviour()).toEqual(before)
      expect((await runCli(root, ['check'])).status).toBe(0)
      expect((await runCli(root, ['adopt', '--all'])).stdout).toMatch(/^Nothing to adopt/)
      await runCli(root, ['expand', '--write'])
      expect(read(root, 'src/lib/index.js')).not.toContain('moddef')
      expect(behaviour()).toEqual(before)
    },
  )
  await fc.assert(property, { seed: SEED, numRuns: 25 })
})
