const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const fc = require('fast-check')
const { runCli, spawnCli } = require('../support/cli')
const { CHECKOUT, IMPORT, createProject, declare } = require('../support/project')

const read = (root, name = 'src/index.ts') => fs.readFileSync(path.join(root, name), 'utf8')
const tsconfig = (options) =>
  JSON.stringify({
    compilerOptions: {
      ...{
        module: 'esnext',
        moduleResolution: 'bundler',
        strict: true,
        noEmit: true,
        verbatimModuleSyntax: true,
      },
      ...{ types: [], lib: ['es2022'], skipLibCheck: true },
      ...options,
    },
  })
const NODE = { module: 'nodenext', moduleResolution: 'nodenext' }
const BASE = {
  'package.json': '{ "name": "app", "type": "module" }',
  'tsconfig.json': tsconfig(),
  'src/a.ts': 'export const x = 1, y = 2\nexport type T = 1\nexport type U = 2\nexport default 3\n',
  'src/b.ts': 'export const z = 1\nexport type V = 1\n',
}
const barrel = (lines, rest = '') => `${IMPORT}\nmoddef\`\n${lines.replace(/^(?=.)/gm, '  ')}\n\`\n${rest}`
const tsc = (cwd) => {
  const { status, stdout } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc')], {
    cwd,
    encoding: 'utf8',
  })
  return { status, stdout }
}
const COMPILES = { status: 0, stdout: '' }

async function leave(text, files = {}, name = 'src/index.ts') {
  const root = createProject({ ...BASE, [name]: text, ...files })
  const result = await runCli(root, ['expand', '--write'])
  return { ...result, root, text: read(root, name) }
}

describe('the lines', () => {
  const LINES = [
    ['pub mod a', "export * as a from './a'"],
    ['default(pub) mod a as A', "export { default as A } from './a'"],
    ["pub use './a'::{ y, type T, x as ex }", "export { y, type T, x as ex } from './a'"],
    ["pub use './a'::{ type U, type T }", "export type { U, T } from './a'"],
    ["pub use './a.js'::x, pub use './a.js'::y", "export { x } from './a.js'\nexport { y } from './a.js'"],
    [
      "pub use './a'::x,\nflat(pub) mod b,\n\n// Types\npub use './a'::{ type T }, // why",
      "export { x } from './a'\nexport * from './b'\n\n// Types\nexport type { T } from './a' // why",
    ],
    [
      "pub use './a'::{ type T },\npub mod b,\npub use './a'::x,\npub use './b'::*",
      "export type { T } from './a'\nexport * as b from './b'\nexport { x } from './a'\nexport * from './b'",
    ],
    [
      "pub use './a'::{\n  // First\n  x,\n\n  type T, // second\n}, // both",
      "export {\n  // First\n  x,\n\n  type T, // second\n} from './a' // both",
    ],
    [
      '/*\n * Two lines\n */\nflat(pub) mod *',
      "/*\n * Two lines\n */\nexport * from './a'\nexport * from './b'",
    ],
    ['mod a,\n// Note\npub use a::x', "// Note\nexport { x } from './a'"],
    [
      '#![sealed]\n\nflat(pub) mod {\n  // A\n  a::{ x, type T } for open,\n  b::{ type V },\n}',
      "// A\nexport { x, type T } from './a'\nexport type { V } from './b'",
    ],
    ['flat(pub) mod * for open except(a)', "export * from './b'"],
    ['flat(pub) mod a::default as A', "export { default as A } from './a'"],
    // The order of loading counts for more than a line's place.
    ['mod a, mod b, pub use b::z, pub use a::x', "export { x } from './a'\nexport { z } from './b'"],
    [
      `pub use './a'::{ x as ${'x'.repeat(30)}, y as ${'y'.repeat(30)} }`,
      `export {\n  x as ${'x'.repeat(30)},\n  y as ${'y'.repeat(30)},\n} from './a'`,
    ],
  ]
  test.each(LINES)('of %j', async (template, lines) =>
    expect(await leave(barrel(template))).toMatchObject({ status: 0, text: `${lines}\n` }),
  )

  test('of random templates are those that a person wrote', async () => {
    const FORMS = [
      (m) => [`flat(pub) mod ${m}`, `export * from './${m}'`],
      (m, n) => [`pub mod ${m} as ${n}`, `export * as ${n} from './${m}'`],
      (m, n) => [
        `flat(pub) mod ${m}::{ type T as T${n}, x as ${n} }`,
        `export { type T as T${n}, x as ${n} } from './${m}'`,
      ],
      (m, n) => [`flat(pub) mod ${m}::{ type T as ${n} }`, `export type { T as ${n} } from './${m}'`],
      (m, n) => [`pub use './${m}'::{ y as ${n} }`, `export { y as ${n} } from './${m}'`],
      (m, n) => [`pub use './${m}' as ${n}`, `export * as ${n} from './${m}'`],
    ]
    const entry = fc.tuple(
      fc.nat(FORMS.length - 1),
      fc.constantFrom(...'pqr'),
      fc.constantFrom('', '// note\n', '\n'),
      fc.constantFrom('', ' // why'),
    )
    // A module is declared once, and may be used any number of times.
    const selector = ([form, module]) => (form < 4 ? module : {})
    const modules = Object.fromEntries(
      [...'pqr'].map((name) => [`src/${name}.ts`, `export const x = 1, y = 2\nexport type T = 1`]),
    )
    const property = fc.asyncProperty(
      fc.uniqueArray(entry, { minLength: 1, maxLength: 7, selector }),
      async (entries) => {
        const side = (which, comma) =>
          entries
            .map(
              ([form, module, above, after], index) =>
                above + FORMS[form](module, `n${index}`)[which] + comma + after,
            )
            .join('\n')
            .trimStart()
        expect((await leave(barrel(side(0, ',')), modules)).text).toBe(`${side(1, '')}\n`)
      },
    )
    await fc.assert(property, { seed: 1, numRuns: 100 })
  })

  const WITH_CODE = [
    [
      barrel("use './a'::{ type T, x }", 'export const r: T = x\n'),
      "import { type T, x } from './a'\nexport const r: T = x\n",
    ],
    [barrel('pub mod a', 'a.x\n'), "import * as a from './a'\nexport { a }\na.x\n"],
    [
      barrel("pub use './a'::{ x, y }", 'x\n'),
      "import { x } from './a'\nexport { x }\nexport { y } from './a'\nx\n",
    ],
    [
      `import { x } from './a'\n${declare("pub use './a'::x", 'x\n')}`,
      "import { x } from './a'\nexport { x } from './a'\nx\n",
    ],
  ]
  test.each(WITH_CODE)('of %j', async (text, plain) => expect((await leave(text)).text).toBe(plain))

  test('all compile', async () => {
    const texts = [...LINES.map(([, lines]) => lines), ...WITH_CODE.map(([, plain]) => plain)]
    const files = Object.fromEntries(texts.map((text, index) => [`src/plain${index}.ts`, text]))
    expect(tsc(createProject({ ...BASE, ...files }))).toEqual(COMPILES)
  })

  test.each([
    ['', '\n', ''],
    ['', '', ''],
    ["import './b'\n", '\n', "import './b'\n\n"],
    ["import './b'\n", '', "import './b'\n"],
  ])("the sidecar's line goes with its blank line %#", async (above, below, left) => {
    const text = `${IMPORT}${above}\nexport * from './index.moddef'\n${below}moddef\`flat(pub) mod a\`\n`
    expect((await leave(text)).text).toBe(`${left}export * from './a'\n`)
  })

  test("wrap as the project's Prettier does, in a file that passed it", async () => {
    const template = `pub use './a'::{ x as ${'x'.repeat(30)}, y as ${'y'.repeat(30)} }`
    const root = createProject({
      ...BASE,
      'node_modules/prettier': { link: path.join(CHECKOUT, 'node_modules/prettier') },
      '.prettierrc': '{ "printWidth": 120, "semi": false, "singleQuote": true }',
      'src/index.ts': barrel(template),
      'src/messy.ts': barrel("pub use './a'::x", 'let   a\n'),
    })
    await spawnCli(root, ['expand', '--write']).finished
    expect(read(root)).toBe(`export { x as ${'x'.repeat(30)}, y as ${'y'.repeat(30)} } from './a'\n`)
    expect(read(root, 'src/messy.ts')).toContain('let   a')
  })
})

describe('specifiers', () => {
  const main = (specifier, options) => ({
    'src/main.ts': `import '${specifier}'`,
    'tsconfig.json': tsconfig(options),
  })
  const deep = (specifier) => ({ 'other/x.ts': `import '${specifier}'\n`.repeat(3) })
  test.each([
    ['one import of JavaScript', { ...main('./shared.js'), 'src/shared.js': '' }, './c'],
    ['`.js` for TypeScript', main('./b.js'), './c/index.js'],
    ['`.ts` where it is allowed', main('./b.ts', { allowImportingTsExtensions: true }), './c/index.ts'],
    ['`.ts` where it is not', main('./b.ts'), './c'],
    ["Node's resolution", main('./b', NODE), './c/index.js'],
    ['`/index`', main('./c/index'), './c/index'],
    ['the nearest files', { ...main('./b'), ...deep('../src/b.js') }, './c'],
  ])('follow %s', async (_, files, specifier) => {
    const { text } = await leave(declare('flat(pub) mod c'), { 'src/c/index.ts': 'export {}', ...files })
    expect(text).toBe(`export * from '${specifier}'\n`)
  })

  test('keep the extension of a module that is named with one', async () => {
    const { text } = await leave(declare('flat(pub) mod { a, "old.js" }'), { 'src/old.js': '' })
    expect(text).toBe("export * from './a'\nexport * from './old.js'\n")
  })

  test.each([
    ['', main('./b'), './index.moddef.js'],
    ['', {}, './index.moddef'],
    ['.js', main('./b.js'), './index.moddef.js'],
    ['.js', {}, './index.moddef.js'],
  ])('come back with %j, in an ES library with %j, whose line names %s', async (extension, files, line) => {
    const text = `export * from './a${extension}'\n`
    const root = createProject({
      ...BASE,
      'package.json': '{ "name": "lib", "type": "module", "types": "dist/index.d.ts" }',
      'src/index.ts': text,
      ...files,
    })
    await runCli(root, ['adopt', '--write', '--all'])
    expect(read(root)).toContain(`export * from '${line}'`)
    await runCli(root, ['expand', '--write'])
    expect(read(root)).toBe(text)
  })

  test("follow the sidecar's line before other files", async () => {
    const text = `${IMPORT}export * from './index.moddef.js'\nmoddef\`flat(pub) mod a\`\n`
    expect((await leave(text, main('./b'))).text).toBe("export * from './a.js'\n")
  })
})

describe('what would break', () => {
  const typed = `${IMPORT}import type { Scope } from './moddef-env'\nconst { a } = moddef<Scope>\`mod a\`\na\n`
  test.each([
    [`${typed}export type A = Scope['a']\n`, {}, 'src/index.ts:5:17'],
    [typed, { 'src/c.ts': "import type { Scope } from './moddef-env'" }, 'src/c.ts:1:28'],
    [typed, { 'src/c.js': "/** @type {import('./moddef-env').Scope} */ let c" }, 'src/c.js:1:19'],
    [
      declare("pub mod forms { pub use './a'::* }"),
      { 'src/c.ts': "import { forms } from '.'\nlet c: forms.T" },
      'src/c.ts:2:8',
    ],
  ])('a use of the generated types is refused %#', async (text, files, place) =>
    expect(await leave(text, files)).toMatchObject({
      status: 1,
      text,
      stderr: expect.stringContaining(place),
    }),
  )

  test("a template's JSDoc type goes with it", async () => {
    const text = `${IMPORT}\n/** @type {import('./moddef-env').Scope} */\nconst { z } = moddef\`use './b.js'::z\`\nz\n`
    expect((await leave(text, {}, 'src/index.js')).text).toBe("import { z } from './b.js'\nz\n")
  })

  const CFG = "import { cfg } from 'moddef.macro'\ncfg`test`"
  test.each([
    ['.storybook/preview.ts', CFG],
    ['src/App.vue', `<script>${CFG}</script>`],
    ['packages/other/index.js', CFG],
    ['vite.config.ts', "import moddef from 'moddef.macro/vite'"],
    ['.babelrc', '{ "plugins": ["moddef.macro/babel"] }'],
    ['package.json', '{ "scripts": { "lint": "moddef check" } }'],
  ])('%s is named', async (name, text) => {
    const { stdout } = await leave(declare('pub mod a'), {
      'package.json': '{ "name": "app", "workspaces": ["packages/*"] }',
      'packages/other/package.json': '{ "name": "other" }',
      [name]: text,
    })
    expect(stdout).toContain(`  ${name}:1\n`)
    expect(stdout).not.toContain('uninstall')
  })

  test('the dependency, a lock file and ignored output are no reason to stay', async () => {
    const { stdout } = await leave(declare('pub mod a'), {
      'package.json': '{ "devDependencies": { "moddef.macro": "1" } }',
      'package-lock.json': '{ "node_modules/moddef.macro": {} }',
      '.gitignore': '.next',
      '.next/a.js': CFG,
    })
    expect(stdout).toContain('you can uninstall it')
  })
})

describe('writing', () => {
  const PLAIN = "export * from './a'\nexport * from './b'\nexport * from './c'\nexport * from './d'\n"
  const project = (text) =>
    createProject(
      Object.fromEntries(
        ['one', 'two'].flatMap((folder) => [
          [`src/${folder}/index.js`, text],
          ...[...'abcd'].map((name) => [`src/${folder}/${name}.js`, `export const ${name} = 1\n`]),
        ]),
      ),
    )
  /** Runs the real command, and `code` in its process just before its first rename. */
  function interrupted(root, args, code) {
    const hook = path.join(root, 'node_modules/hook.js')
    const patch = `const fs = require('fs'), { renameSync } = fs
      fs.renameSync = (...args) => { fs.renameSync = renameSync; ${code}; renameSync(...args) }`
    fs.writeFileSync(hook, patch)
    return spawnCli(root, args, { env: { NODE_OPTIONS: `--require ${JSON.stringify(hook)}` } }).finished
  }
  const drafts = (root) =>
    fs.readdirSync(path.join(root, 'src'), { recursive: true }).filter((name) => name.endsWith('.tmp'))
  const COMMANDS = [
    ['adopt', PLAIN],
    ['expand', declare('flat(pub) mod *')],
  ]

  test.each(COMMANDS)('%s keeps a file that is saved meanwhile', async (command, text) => {
    const root = project(text)
    const result = await interrupted(
      root,
      [command, '--write'],
      "fs.appendFileSync('src/two/index.js', '// mine')",
    )
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('src/two/index.js changed') })
    expect(read(root, 'src/two/index.js')).toBe(`${text}// mine`)
    expect(read(root, 'src/one/index.js')).not.toBe(text)
    expect(drafts(root)).toEqual([])
  })

  test.each(COMMANDS)('%s clears up after a kill, where it has nothing to write', async (command, text) => {
    const root = project(text)
    const result = await interrupted(root, [command, '--write'], "process.kill(process.pid, 'SIGKILL')")
    expect([result.status, read(root, 'src/one/index.js'), drafts(root).length]).toEqual(['SIGKILL', text, 1])
    for (const args of [['structure'], ['expand', 'src/one/index.js']])
      expect(await runCli(root, args)).toMatchObject({ status: 0, stdout: expect.not.stringMatching(/tmp/i) })

    const living = path.join('two', `.a.js.moddef-${process.pid}.tmp`)
    fs.writeFileSync(path.join(root, 'src', living), '')
    await spawnCli(root, [command, '--write', 'src/two']).finished
    expect(drafts(root)).toEqual([living])
  })
})

describe('the import that `check` offers', () => {
  test.each([
    [
      'an alias',
      { paths: { '@/*': ['./src/*'] } },
      "import { total, type Cart } from '@/features/cart/sum'",
      "import { total } from '@/features/cart'; import type { Cart } from '@/features/cart'",
    ],
    [
      'no extension',
      {},
      'import { total } from "./features/cart/sum"',
      'import { total } from "./features/cart"',
    ],
    [
      'a type that was not marked',
      NODE,
      "import { Cart } from './features/cart/sum.js'",
      "import type { Cart } from './features/cart/index.js'",
    ],
  ])('compiles, with %s', async (_, options, written, offered) => {
    const root = createProject({
      'package.json': BASE['package.json'],
      'tsconfig.json': tsconfig(options),
      'src/features/cart/index.ts': declare('flat(pub) mod sum'),
      'src/features/cart/sum.ts': 'export const total = 1\nexport interface Cart {}\n',
      'src/main.ts': written,
    })
    const { stdout, stderr } = await runCli(root, ['check'])
    expect(/this import is allowed: (.*)/.exec(stdout + stderr)?.[1]).toBe(offered)
    fs.writeFileSync(path.join(root, 'src/main.ts'), offered)
    expect((await runCli(root, ['check'])).status).toBe(0)
    await runCli(root, ['types'])
    expect(tsc(root)).toEqual(COMPILES)
  })
})
