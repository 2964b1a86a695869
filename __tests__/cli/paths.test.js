const fs = require('node:fs')
const path = require('node:path')
const { runCli } = require('../support/cli')
const { IMPORT, createProject, declare, empty } = require('../support/project')

const PRELUDE = "import { prelude } from 'moddef.macro'\n"

const LAYERED = {
  'src/index.js': declare(
    'layer shapes, pub mod forms { pub mod input, pub(crate) use super::reset }',
    'function reset() {}',
  ),
  'src/shapes/index.js': declare(
    'own use draft, exposed use area, prelude mod units, pub(super) use trace',
    'function draft() {}\nexport function area() {}\nfunction trace() {}',
  ),
  'src/shapes/units.js': 'export const metre = 1',
  'src/forms/input.js': "import './mask'",
  'src/forms/mask.js': '',
}

test('structure shows a tier as a visibility, and an inline module once', async () => {
  expect((await runCli(createProject(LAYERED), ['structure'])).stdout).toBe(`crate app
├── mod forms: pub
│   ├── fn reset: pub(crate)
│   ├── mod input: pub
│   └── mod mask: pub
└── mod shapes: pub
    ├── fn area: tier(exposed)
    ├── fn draft: tier(own)
    ├── fn trace: pub(super)
    └── mod units: tier(prelude)
        └── const metre: pub
`)
})

describe('dependencies shows the imports that expand prints', () => {
  const MODULES = {
    ...LAYERED,
    'src/kit/index.js': `${PRELUDE}prelude\`pub mod pub use saw, drill\``,
    'src/kit/saw.js': 'export const teeth = 1',
    'src/kit/drill.js': 'export const bit = 1',
    'node_modules/tools/package.json': '{ "name": "tools" }',
    'node_modules/tools/index.js': "export * as parts from './parts.js'",
    'node_modules/tools/parts.js': 'export const bolt = 1',
  }

  test.each([
    ['use crate::shapes::units::metre', 'metre', ['shapes/units']],
    ['use crate::shapes::units::*', '', ['shapes/units']],
    ['use super::shapes::area', '', ['shapes']],
    ['use crate::forms::input', 'input', ['forms/input']],
    ['use crate::kit::prelude::*', 'teeth', ['kit/saw']],
    ['pub use crate::kit::prelude::*', '', ['kit/drill', 'kit/saw']],
    ['use crate::kit::prelude::bit', 'bit', ['kit/drill']],
    ['use crate::kit::prelude', 'prelude.bit', ['kit']],
    ['use crate::shapes::exposed::*', 'area', ['shapes']],
    ['layer use crate::shapes', '', ['shapes']],
    ['pub mod bag { pub use crate::kit::saw::* }', '', ['kit/saw']],
    ['mod bag { pub use crate::kit::prelude::* }', 'bag.bit', ['kit/drill', 'kit/saw']],
    ['pub use own', 'const own = 1', []],
    ['use "tools"::parts::bolt, use "node:fs"::readFile', 'bolt', ['node:fs', 'tools']],
  ])('%s; %s', async (template, rest, expected) => {
    const root = createProject({
      ...MODULES,
      'src/guest.js': declare(template, rest),
      'src/guest.test.js': "import './guest'",
    })
    const sorted = (names) => [...new Set(names)].sort()
    const expanded = await runCli(root, ['expand', 'src/guest.js'])
    expect(expanded).toMatchObject({ status: 0, stderr: '' })
    expect(sorted(Array.from(expanded.stdout.matchAll(/'(?:\.\/)?(.*)'/g), ([, name]) => name))).toEqual(
      expected,
    )

    const { edges } = JSON.parse((await runCli(root, ['dependencies', '--format', 'json'])).stdout)
    const imported = edges.filter(({ from, kind }) => from === 'src/guest.js' && kind === 'imports')
    expect(sorted(imported.map(({ to }) => to.replace(/^src\/|^extern:|(\/index)?\.js$/g, '')))).toEqual(
      expected,
    )
  })
})

test.each([
  ['use super::b::y', 0],
  ['use super::x', 1],
  ['use super::{ type x }', 0],
])('a child with %s makes %d cycles', async (template, status) => {
  const root = createProject({
    'src/index.ts': declare('mod { a, b }', 'export class x {}'),
    'src/a.ts': declare(template),
    'src/b.ts': 'export const y = 1',
  })
  expect(await runCli(root, ['dependencies', '--acyclic'])).toMatchObject({ status })
})

describe('orphans', () => {
  test('counts what only a path or an inline module reaches', async () => {
    const root = createProject({
      'src/index.js': declare(
        'use self::a::x, use "./b"::*, mod c { mod d, use crate::e::* for cfg(windows) } use crate::kit::prelude::*',
        'teeth',
      ),
      'src/a.js': 'export const x = 1',
      'src/kit/index.js': `${PRELUDE}prelude\`pub mod pub use saw\``,
      'src/kit/saw.js': 'export const teeth = 1',
      ...empty('src/b.js src/c/d.js src/e.js src/c/lost.js'),
    })
    const { stdout, stderr } = await runCli(root, ['orphans'])
    expect(stdout).toBe('Found 1 orphan.\n')
    expect(stderr).toContain('add `mod lost` to the inline module at src/index.js:2')
  })

  const TAGGED = 'prelude`pub mod pub use a`\n'

  test.each([
    [PRELUDE + TAGGED, 'lost', `${PRELUDE}${IMPORT}\nmoddef\`mod lost\`\n${TAGGED}`],
    [PRELUDE + declare('mod b {}', TAGGED), 'lost', PRELUDE + declare('mod b {}, mod lost', TAGGED)],
    [PRELUDE + declare('', TAGGED), 'prelude/lost', PRELUDE + declare('mod "prelude/lost"', TAGGED)],
    [declare('own mod a'), 'own/lost', declare('own mod a, mod "own/lost"')],
    [declare('use self::a as lost'), 'lost', declare('use self::a as lost, mod lost as lost2')],
    [
      declare('mod a, mod b { use "./a"::{ self }, mod c { use crate::a } }'),
      'b/c/x b/y z',
      declare('mod a, mod b { use "./a"::{ self }, mod c { use crate::a, mod x }, mod y }, mod z'),
    ],
    [
      declare('\n  mod a,\n  mod b {\n    use super::a,\n  }\n'),
      'b/lost',
      declare('\n  mod a,\n  mod b {\n    use super::a,\n    mod lost,\n  }\n'),
    ],
  ])('--fix finds the place in %j for %s', async (before, lost, after) => {
    const root = createProject({
      'src/index.js': before,
      ...empty(`a ${lost}`.replace(/\S+/g, 'src/$&.js')),
    })
    expect(await runCli(root, ['orphans', '--fix', '--deny'])).toMatchObject({ status: 0, stderr: '' })
    expect(fs.readFileSync(path.join(root, 'src/index.js'), 'utf8')).toBe(after)
    expect(await runCli(root, ['check'])).toMatchObject({ status: 0, stderr: '' })
  })
})

test('types warns of a declaration that only a `use` exports', async () => {
  const typesOf = (rest) =>
    runCli(createProject({ 'src/index.ts': declare('own use helper', rest) }), ['types'])
  expect((await typesOf('function helper() {}')).stderr).toMatch(
    /`helper` has the type `unknown`[^]*put `export`/,
  )
  expect(await typesOf('export function helper() {}')).toMatchObject({ status: 0, stderr: '' })
})
