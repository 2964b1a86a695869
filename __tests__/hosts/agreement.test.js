const path = require('node:path')
const babel = require('@babel/core')
const { IMPORT, createProject, declare, expectReport } = require('../support')
const { BUNDLERS, buildWithEsbuild, exportsOf } = require('../support/bundlers')

/** Babel expands each file, and esbuild only joins them. */
const throughBabel = (pluginWith) => (root, options) => {
  const load = ({ path: file }) => {
    const { code } = babel.transformFileSync(file, {
      cwd: root,
      configFile: false,
      parserOpts: { plugins: ['jsx', ...(/\.tsx?$/.test(file) ? ['typescript'] : [])] },
      plugins: [pluginWith(options)],
    })
    return { contents: code, loader: path.extname(file).slice(1) }
  }
  return buildWithEsbuild(root, [
    { name: 'babel', setup: (build) => build.onLoad({ filter: /\.[jt]sx?$/ }, load) },
  ])
}

const HOSTS = {
  macro: throughBabel((moddef) => [require('babel-plugin-macros'), { moddef }]),
  babel: throughBabel((options) => [require('../../dist/hosts/babel'), options]),
  ...Object.fromEntries(Object.entries(BUNDLERS).map(([name, { build }]) => [name, build])),
}

const MODULES = {
  'src/a.js': 'export const one = 1',
  'src/b.js': 'export const two = 2',
  'src/Card.js': "export default 'card'",
}
const WITH_CFG = "import moddef, { cfg } from 'moddef.macro'\n"
const barrel = (text, more, name = 'index.js') => ({
  'src/main.js': `export * from './${name}'`,
  [`src/${name}`]: text,
  ...MODULES,
  ...more,
})

const PROGRAMS = [
  [
    'pub, flat and default',
    barrel(declare('pub mod a, flat(pub) mod b, default(pub) mod Card')),
    { a: { one: 1 }, two: 2, Card: 'card' },
  ],
  ['private modules', barrel(declare('mod a, flat mod b', 'export const sum = a.one + two')), { sum: 3 }],
  ['the const form', barrel(`${IMPORT}const { a } = moddef\`mod a\`\nexport const got = a.one`), { got: 1 }],
  [
    'a wildcard in a folder',
    barrel(declare('flat(pub) mod all'), {
      'src/all/index.js': declare('pub mod *'),
      'src/all/x.js': 'export const n = 1',
      'src/all/größe/index.js': 'export const n = 2',
    }),
    { x: { n: 1 }, größe: { n: 2 } },
  ],
  ['a path attribute', barrel(declare('#[path = "b.js"] pub mod other')), { other: { two: 2 } }],
  [
    'a lazy module',
    barrel(declare('mod a for lazy', 'export const later = a().then(({ one }) => one)')),
    { later: 1 },
  ],
  [
    'inline options',
    barrel(declare('pub mod a for cfg(feature = "on"), pub mod b for cfg(not(beta))')),
    { a: { one: 1 } },
    { features: ['on'], cfg: { beta: true } },
  ],
  [
    'options in package.json',
    barrel(declare('pub mod a for cfg(feature = "off"), pub mod b for cfg(feature = "on")'), {
      'package.json': '{ "babelMacros": { "moddef": { "features": ["on"] } } }',
    }),
    { b: { two: 2 } },
  ],
  [
    'the cfg tag',
    barrel(`${WITH_CFG}export const flags = [cfg\`test\`, cfg\`feature = "x"\`]`),
    { flags: [true, false] },
  ],
  ['use', barrel(declare('mod a, pub use a::one as first, pub use crate::b::*')), { first: 1, two: 2 }],
  ['a use of a package', barrel(declare('pub use "node:path"::sep')), { sep: path.sep }],
  [
    'an inline module',
    barrel(declare('mod a, pub mod group { pub use super::a::* }')),
    { group: { one: 1 } },
  ],
  [
    'a BOM and CRLF',
    barrel(`\ufeff${declare('\n  flat(pub) mod a,\n  flat(pub) mod b\n').replaceAll('\n', '\r\n')}`),
    { one: 1, two: 2 },
  ],
  [
    'TypeScript',
    barrel(
      declare('flat(pub) mod typed, mod a, use typed::{ type Size }', 'export const size: Size = a.one'),
      { 'src/typed.ts': 'export type Size = number\nexport const three: Size = 3' },
      'index.ts',
    ),
    { three: 3, size: 1 },
  ],
  ...['jsx', 'tsx'].map((extension) => [
    `JSX in .${extension}`,
    barrel(
      declare('default mod Card, flat(pub) mod view', 'export const element = <Card />'),
      { [`src/view.${extension}`]: 'export const view = <p />' },
      `index.${extension}`,
    ),
    { element: 'card', view: 'p' },
  ]),
]

const MISTAKES = [
  ['a missing module', barrel(declare('pub mod ‸Carf')), ['Card']],
  ['a slip in the syntax', barrel(declare('pub ‸mdo a')), ['`mod`']],
  ['a wrong path', barrel(declare('mod a, pub use a::‸onr')), ['did you mean `one`']],
  ['two faults', barrel(declare('mod ‸first, mod ‸second')), ['first', 'second']],
  ['an unknown option', barrel(declare('pub mod a')), ['featurs', 'features'], { featurs: [] }],
]

async function plain(value) {
  const settled = await value
  if (typeof settled !== 'object' || Array.isArray(settled)) return settled
  const entries = Object.entries(settled).map(async ([name, member]) => [name, await plain(member)])
  return Object.fromEntries(await Promise.all(entries))
}

describe.each(Object.entries(HOSTS))('%s', (_host, build) => {
  for (const [name, files, expected, options] of PROGRAMS) {
    test(name, async () => {
      expect(await plain(exportsOf(await build(createProject(files), options)))).toEqual(expected)
    })
  }

  for (const [name, files, mentions, options] of MISTAKES) {
    test(`reports ${name}`, async () => {
      const report = await build(createProject(files), options).then(
        () => 'It built.',
        ({ message }) => message,
      )
      expectReport(report, files, ['moddef.macro found', ...mentions])
    })
  }
})
