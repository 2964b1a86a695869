const { runCli, spawnCli } = require('../support/cli')
const { createProject, declare, empty } = require('../support/project')

const run = (files, ...flags) => runCli(createProject(files), ['dependencies', ...flags])
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions }) })

async function importsOf(files, ...flags) {
  const { edges } = JSON.parse((await run(files, '--format', 'json', ...flags)).stdout)
  return edges.filter(({ kind }) => kind === 'imports').map(({ to }) => to)
}

test.each([
  ['./Bar.js', {}],
  ['@/Bar', tsconfig({ paths: { '@/*': ['./src/*'] } })],
  [
    '@/Bar',
    {
      'tsconfig.json': '{ "extends": "base/tsconfig.json" }',
      'node_modules/base/package.json': '{ "name": "base" }',
      'node_modules/base/tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["../../src/*"] } } }',
    },
  ],
  ['#bar', { 'package.json': '{ "name": "app", "imports": { "#bar": "./src/Bar.ts" } }' }],
  ['./alias', { 'src/alias.ts': { link: 'Bar.ts' }, 'src/loop': { link: '.' } }],
])('resolves %s (%#)', async (specifier, files) => {
  const project = { 'src/index.ts': `import '${specifier}'`, 'src/Bar.ts': '', ...files }
  expect(await importsOf(project)).toEqual(['src/Bar.ts'])
})

test('a package is not the file of the same name, and outsiders can be hidden', async () => {
  const files = { 'src/uuid.ts': "import 'uuid'\nrequire('fs')" }
  expect(await importsOf(files, '--no-sysroot')).toEqual(['extern:uuid'])
  expect(await importsOf(files, '--no-externs')).toEqual(['node:fs'])
})

const IMPORT_A = "import { A } from './a'\n"

test.each([
  ["import type { A } from './a'", {}, 0],
  ["import('./a')", {}, 0],
  [`${IMPORT_A}let a: A`, {}, 0],
  [`${IMPORT_A}class C implements A { f(A: typeof A) { return A } }`, {}, 0],
  [`${IMPORT_A}let a: A`, { verbatimModuleSyntax: true }, 1],
  ["import { type A } from './a'", {}, 0],
  ["import { type A } from './a'", { verbatimModuleSyntax: true }, 1],
  ["import { type A } from './a'", { importsNotUsedAsValues: 'preserve' }, 1],
  ["export { type A } from './a'", {}, 0],
  ["export { type A } from './a'", { verbatimModuleSyntax: true }, 1],
  ["import type { A } from './a'", { verbatimModuleSyntax: true }, 0],
  ["export type { A } from './a'", { verbatimModuleSyntax: true }, 0],
  ["export type * from './a'", { verbatimModuleSyntax: true }, 0],
  ["let a: import('./a').A", { verbatimModuleSyntax: true }, 0],
  [`${IMPORT_A}@sealed class C { constructor(a: A) {} }`, { emitDecoratorMetadata: true }, 1],
  [`${IMPORT_A}new A()`, {}, 1],
  [`${IMPORT_A}export { A }`, {}, 1],
  ["import './a'", {}, 1],
])('--acyclic: %j under %j exits with %i', async (text, options, status) => {
  const files = { 'src/a.ts': "import './b'\nexport class A {}", 'src/b.ts': text, ...tsconfig(options) }
  expect(await run(files, '--acyclic')).toMatchObject({ status })
})

test('draws the cycle of a class that extends a sibling through the barrel', async () => {
  const files = {
    'src/index.js': "export * from './a'\nexport * from './b'",
    'src/a.js': "import { B } from '.'\nexport class A extends B {}",
    'src/b.js': 'export class B {}',
  }
  const { status, stderr } = await run(files, '--acyclic')
  expect(status).toBe(1)
  expect(stderr).toContain('src/a.js:1:19')
  expect(stderr).toContain('src/index.js:1:15')
})

test('odd names stay text', async () => {
  const files = empty('src/index.js src/<b>"&amp;.js src/\\N\\.js src/名前].js')
  const { stdout } = await spawnCli(createProject(files), ['dependencies', '--format', 'svg']).finished
  for (const text of ['&lt;b&gt;&quot;&amp;amp;', '\\N\\', '名前]'])
    expect(stdout).toContain(`>${text}</text>`)
  expect((await run(files, '--format', 'mermaid')).stdout).toContain('#60;b#62;#34;#38;amp#59;')
})

describe('hiding', () => {
  const files = {
    'src/index.ts': declare('pub mod cart, pub mod till'),
    'src/cart.ts':
      'export function total() {}\nexport class Cart {}\nexport enum Size {}\nexport type Id = 1\nexport interface Line {}',
    'src/till.ts': "import { total, type Id, type Line } from './cart'\nimport 'uuid'",
  }
  const MODULES = 'crate mod mod extern'

  async function graphWith(flag) {
    const { nodes, edges } = JSON.parse((await run(files, '--format', 'json', flag)).stdout)
    const nameOf = (id) => id.replace(/.*[#:/]|\.ts$/g, '')
    return {
      kinds: nodes.map(({ kind }) => kind).sort(),
      arrows: edges
        .filter(({ kind }) => kind !== 'owns')
        .map(({ from, kind, to }) => `${nameOf(from)} ${kind} ${nameOf(to)}`),
    }
  }

  test.each([
    ['--no-fns', 'class enum type interface', ['till uses Id', 'till uses Line']],
    ['--no-types', 'fn interface', ['till uses total', 'till uses Line']],
    ['--no-traits', 'fn class enum type', ['till uses total', 'till uses Id']],
    ['--no-uses', 'fn class enum type interface', []],
  ])('%s leaves %s', async (flag, items, uses) => {
    const { kinds, arrows } = await graphWith(flag)
    expect(kinds).toEqual(`${MODULES} ${items}`.split(' ').sort())
    expect(arrows.filter((arrow) => arrow.includes(' uses '))).toEqual(uses)
    expect(arrows).toContain('till imports cart')
  })

  test('--no-modules moves their edges to the crate', async () => {
    expect(await graphWith('--no-modules')).toEqual({
      kinds: ['class', 'crate', 'enum', 'extern', 'fn', 'interface', 'type'],
      arrows: ['index uses total', 'index uses Id', 'index uses Line', 'index imports uuid'],
    })
  })
})

describe('--layout', () => {
  const ENGINES = ['dot', 'neato', 'twopi', 'circo', 'fdp', 'sfdp']
  const files = { 'src/index.js': declare('pub mod { a, b, c }'), ...empty('src/a.js src/b.js src/c.js') }

  test.each([...ENGINES.map((name) => [name, name]), ['none', undefined]])(
    '%s names the engine %s',
    async (layout, engine) => {
      expect((await run(files, '--layout', layout)).stdout.match(/layout=(\w+)/)?.[1]).toBe(engine)
    },
  )

  test('each engine draws a picture of its own, and `none` that of dot', async () => {
    const root = createProject(files)
    const pictures = new Map()
    for (const layout of [...ENGINES, 'none']) {
      const result = await spawnCli(root, ['dependencies', '--format', 'svg', '--layout', layout]).finished
      expect(result).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('>c</text>') })
      pictures.set(layout, result.stdout)
    }
    expect(new Set(pictures.values()).size).toBe(ENGINES.length)
    expect(pictures.get('none')).toBe(pictures.get('dot'))
  })

  test('an unknown engine is wrong use', async () => {
    expect(await run(files, '--layout', 'spiral')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('neato'),
    })
  })
})

test.each([
  [[], '', 0, /^No import cycle in 2 files\.\n$/],
  [[], "import './index.js'", 1, /^$/],
  [['--format', 'dot'], '', 0, /^digraph/],
])('--acyclic %j on a terminal, with %j', async (flags, text, status, stdout) => {
  const root = createProject({ 'src/index.js': "import './a.js'", 'src/a.js': text })
  const result = await runCli(root, ['dependencies', '--acyclic', ...flags], { terminals: ['stdout'] })
  expect(result).toMatchObject({ status, stdout: expect.stringMatching(stdout) })
})

test('a type-only `uses` edge has one style', async () => {
  const root = createProject({
    'src/index.ts': "import type { A } from './a'",
    'src/a.ts': 'export type A = 1',
  })
  const { stdout } = await runCli(root, ['dependencies'])
  expect(/"src\/index.ts" -> "src\/a.ts#A".*/.exec(stdout)[0].match(/style=\w+/g)).toEqual(['style=dashed'])
})
