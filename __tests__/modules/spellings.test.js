// A name means what it does at run time, however the way to it is spelt. So a type never hides a value.
const { barrel, createProject, declare, expectError, run } = require('../support')
const { runCli } = require('../support/cli')
const { runNatively } = require('../support/packages')

const star = (name) => `export * from './${name}'\n`
const TYPE = 'export type X = 1\n'
const VALUE = { 'c.ts': "export const X = 'right'" }
const TYPES = { 't.ts': TYPE }
const FAR = { 'far.ts': "export const X = 'wrong'" }

/** a.ts stars b.ts, which has this text. */
const through = (text, files) => ({ 'a.ts': star('b'), 'b.ts': text, ...files })

/** In each of these, `X` of a.ts is at run time the constant in c.ts. */
const GRAPHS = Object.entries({
  'a type before a star': through(TYPE + star('c')),
  'a type after a star': through(star('c') + TYPE),
  'a type in the module itself': { 'a.ts': TYPE + star('c') },
  'an interface': through(`export interface X {}\n${star('c')}`),
  'a type in an export list': through(`type X = 1\nexport type { X }\n${star('c')}`),
  '`export type { X } from` a type': through(`export type { X } from './t'\n${star('c')}`, TYPES),
  '`export type { X } from` the value': through(`export type { X } from './c'\n${star('c')}`),
  '`export { type X } from` another value': through(`export { type X } from './far'\n${star('c')}`, FAR),
  '`pub use c::{ type X }` and a star': through(declare('mod c, pub use c::{ type X }', star('c'))),
  '`pub use t::{ type X }` and a glob': through(
    declare('mod { t, c }, pub use { t::{ type X }, c::* }'),
    TYPES,
  ),
  '`export type *` before a star': through(`export type * from './c'\n${star('c')}`),
  '`export type *` after a star': through(`${star('c')}export type * from './c'`),
  '`export type *` of another value before a star': through(`export type * from './far'\n${star('c')}`, FAR),
  '`export type *` of another value after a star': through(`${star('c')}export type * from './far'`, FAR),
  'a star of a type before that of the value': through(star('t') + star('c'), TYPES),
  'a star of a type after that of the value': through(star('c') + star('t'), TYPES),
  'a type over `flat(pub)`': through(declare('flat(pub) mod c', TYPE)),
  'a re-export from a module with a type and a star': {
    'a.ts': "export { X } from './b'",
    'b.ts': TYPE + star('c'),
  },
  'a nearer value': { 'a.ts': star('c'), 'c.ts': `${star('far')}${VALUE['c.ts']}`, ...FAR },
  'a nearer re-export': through(`${star('far')}export { X } from './c'`, FAR),
  'a type over a nearer value': through(TYPE + star('c'), { 'c.ts': star('far') + VALUE['c.ts'], ...FAR }),
  'a diamond': { 'a.ts': star('b') + star('d'), 'b.ts': star('c'), 'd.ts': star('c') },
  'a diamond with a type on the left': {
    'a.ts': star('b') + star('d'),
    'b.ts': TYPE + star('c'),
    'd.ts': star('c'),
  },
  'a diamond with a type on the right': {
    'a.ts': star('b') + star('d'),
    'b.ts': star('c'),
    'd.ts': TYPE + star('c'),
  },
  'a diamond whose first side is `export type *`': {
    'a.ts': `export type * from './b'\n${star('d')}`,
    'b.ts': star('c'),
    'd.ts': star('b'),
  },
  'a cycle': through(star('a') + star('c')),
  'a cycle with a type': through(TYPE + star('a') + star('c')),
  'a cycle with a type, beside the value': { 'a.ts': star('b') + star('c'), 'b.ts': TYPE + star('a') },
}).map(([name, files]) => [name, { ...VALUE, ...files }])

const ON_DEMAND = { options: { onDemand: true }, envName: 'production' }
const reading = (template, expression) => declare(template, `export const result = ${expression}`)
const listing = (template) =>
  `import moddef from 'moddef.macro'\nconst { X } = moddef\`${template}\`\nexport const result = X`

/** The text of an index.ts that exports `X` as `result` or under its own name, and the settings that it needs. */
const SPELLINGS = {
  'by hand': ["export { X } from './a'"],
  use: [reading('mod a, use a::X', 'X')],
  'pub use': [declare('mod a, pub use a::X')],
  pick: [reading('flat mod a::X', 'X')],
  'pub pick': [declare('flat(pub) mod a::X')],
  'pick in a tier': [reading('flat(orphan) mod a::{ X as Y }', 'orphan.Y')],
  'quoted use': [reading('use "./a"::X as Y', 'Y')],
  glob: [reading('mod a, use a::*', 'X')],
  'pub glob': [declare('mod a, pub use a::*')],
  'a name from a glob': [declare('mod a, use a::*, pub use X as result')],
  flat: [reading('flat mod a', 'X')],
  'flat(pub)': [declare('flat(pub) mod a')],
  'inline module': [reading('mod a, mod box { pub use super::a::* }', 'box.X')],
  'a name from an inline module': [reading('mod a, mod box { pub use super::a::* }, use box::X', 'X')],
  'a glob of an inline module': [declare('mod a, mod box { pub use super::a::* }, pub use box::*')],
  'flat tier': [reading('flat(exposed) mod a', 'exposed.X')],
  'glob in a tier': [reading('mod a, prelude use a::*', 'own.X')],
  'name in a tier': [reading('mod a, orphan use a::X', 'orphan.X')],
  'const form of flat': [listing('flat mod a')],
  'const form of a glob': [listing('mod a, use a::*')],
  'flat(pub) on demand': [declare('flat(pub) mod a'), ON_DEMAND],
  'flat on demand': [reading('flat mod a', 'X'), ON_DEMAND],
  'pub pick on demand': [declare('flat(pub) mod a::X'), ON_DEMAND],
  'pub use on demand': [declare('mod a, pub use a::X'), ON_DEMAND],
}

const mapSpellings = (valueOf) =>
  Object.fromEntries(Object.entries(SPELLINGS).map(([name, spelling]) => [name, valueOf(...spelling)]))

function meaningIn(files, settings) {
  try {
    const { exports } = run(files, settings)
    return exports.result ?? exports.X
  } catch (error) {
    return `${error.name}: ${/error: (.*)/.exec(error.message)?.[1] ?? error.message}`
  }
}

describe.each(GRAPHS)('with %s', (_, files) => {
  const cli = (more, ...args) => runCli(createProject({ ...files, ...more }), args)

  test('every spelling gives the value', () => {
    const meanings = mapSpellings((text, settings) => meaningIn({ 'index.ts': text, ...files }, settings))
    expect(meanings).toEqual(mapSpellings(() => 'right'))
  })

  test('`check` tells that value from another', async () => {
    async function codesBeside(text) {
      const index = declare('flat(pub) mod { a, other }', 'export const result = X')
      const { stdout } = await cli({ 'index.ts': index, 'other.ts': text }, 'check', '--format', 'json')
      return JSON.parse(stdout).diagnostics.map(({ code }) => code)
    }
    expect(await codesBeside("export { X } from './a'")).toEqual([])
    expect(await codesBeside('export const X = 2')).toContain('ambiguous-name')
  })

  test('`dependencies` leads to its definition', async () => {
    const users = {
      'by-hand.ts': "import { X } from './a'\nexport const result = X",
      'by-use.ts': reading('use "./a"::X', 'X'),
      'by-glob.ts': reading('use "./a"::*', 'X'),
      'by-flat.ts': reading('flat mod a', 'X'),
    }
    const { edges } = JSON.parse((await cli(users, 'dependencies', '--format', 'json')).stdout)
    const uses = edges
      .filter(({ from, kind }) => kind === 'uses' && from in users)
      .map(({ from, to, typeOnly }) => `${from} uses ${typeOnly ? 'type ' : ''}${to}`)
    expect(uses.sort()).toEqual(
      Object.keys(users)
        .map((file) => `${file} uses c.ts#X`)
        .sort(),
    )
  })
})

test.each([
  ['a type', through(TYPE)],
  ['`export type { X } from` a value', through("export type { X } from './c'")],
  ['`pub use c::{ type X }`', through(declare('mod c, pub use c::{ type X }'))],
  ['`export type *` of a value', through("export type * from './c'")],
  ['a star behind `export type *`', through("export type * from './d'", { 'd.ts': star('c') })],
  ['a type in a cycle', through(TYPE + star('a'))],
])('with only %s, there is no value', (_, graph) => {
  const index = reading('flat(pub) mod a, mod box { pub use super::a::* }', '[Object.keys(box), typeof X]')
  for (const settings of [{}, ON_DEMAND]) {
    const { names, result } = run({ 'index.ts': index, ...VALUE, ...graph }, settings)
    expect({ names, result }).toEqual({ names: ['result'], result: [[], 'undefined'] })
  }
})

test.each([
  ['mod a, use a::‸X', ''],
  ['mod a, use a::*', '‸X'],
  ['flat mod a', '‸X'],
])('a type does not settle a clash of two values, in `%s`', (template, rest) => {
  const files = through(TYPE + star('c') + star('far'), { ...VALUE, ...FAR })
  expectError({ 'index.ts': declare(template, rest), ...files }, ['ambiguous'])
})

test.each([
  [
    'a default export that comes back under a name',
    {
      'a.js': declare('pub use super::b::{ D as X }', "export default 'right'"),
      'b.js': declare('default(pub) mod a as D'),
    },
  ],
  [
    'a re-export that leads back through a star',
    {
      'a.js': declare('pub use { "./b.js"::*, "./c.js"::* }'),
      'b.js': "export { X } from './a.js'",
      'c.js': VALUE['c.ts'],
    },
  ],
  [
    'a namespace that comes back to its own file through an inline module',
    {
      'a.js': star('b.js') + star('d.js'),
      'b.js': declare('mod d, pub use d::{ self as X }'),
      'd.js': declare(
        'mod box { pub use super::super::a::* }, pub use box::*',
        "export const member = 'right'",
      ),
    },
  ],
])('Node links %s', (_, files) => {
  const index = "import { X } from './a.js'\nexport const result = X.member ?? X"
  expect(runNatively({ 'index.js': index, ...files })).toBe('right')
})

describe.each(['flat mod zip', 'mod zip, use zip::*', 'use zip::*, mod zip'])('after `%s`', (template) => {
  const WITH_MEMBER = { 'zip.js': "export const zip = 'member', other = 'other'" }
  const WITHOUT = { 'zip.js': "export const other = 'other'" }
  const WITH_TYPE = { 'zip.ts': "export type zip = 1\nexport const other = 'other'" }
  const resultOf = (more, expression, files) =>
    run(barrel(template + more, `export const result = ${expression}`, files)).result

  describe.each([
    ['a free name', '', 'zip'],
    ['the path of `use zip as z`', ', use zip as z', 'z'],
    ['the path of `use self::zip as z`', ', use self::zip as z', 'z'],
  ])('`zip` as %s', (_, more, expression) => {
    test('is the member of that name', () => {
      expect(resultOf(more, expression, WITH_MEMBER)).toBe('member')
    })

    test('is the module, if it has no such value', () => {
      for (const files of [WITHOUT, WITH_TYPE])
        expect(resultOf(more, `${expression}.other`, files)).toBe('other')
    })
  })

  test('`zip` is the module where a path goes on', () => {
    expect(resultOf(', use zip::other as o', '[o, zip]', WITH_MEMBER)).toEqual(['other', 'member'])
  })
})
