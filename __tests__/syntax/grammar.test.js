const { barrel, empty, expandUnmarked, expectError, specifiersOf } = require('../support')

const modulesOf = (template, names) => specifiersOf(barrel(template, '', empty(names)))

describe('spellings of one declaration', () => {
  test.each([
    'mod a, mod b',
    'mod a; mod b;',
    'mod a, mod b,',
    'mod { a, b }',
    'mod{a,b,}',
    'mod {}, mod { a }; mod { b }',
    'mod { r#a, "b" }',
    "mod { 'a', './b' }",
    'pub ( self ) mod { a, b }',
    '\n\tmod\u00a0a,\r\n\u2003mod b\n',
    'mod a, // mod c,\n mod b // the end',
    'mod /* one /* two */ mod c */ a, /**/ mod /***/ b',
    'mod a, /* // */ mod b // /*',
    '/// Docs.\nmod { /// More.\n a, b }',
    '//// Only a comment.\nmod a, mod b\n////',
    'mod a, // a \\` and a \\\\\n mod b',
    '#[cfg(true)] #[doc = "x"] mod { #[cfg(all())] a, b }',
    'mod for cfg(true) doc(hidden) { a for cfg(true,) deprecated, b }',
  ])('%j', (template) => {
    expect(expandUnmarked(barrel(template))).toEqual(["import './a'", "import './b'"])
  })
})

describe('words', () => {
  test.each(['user-card', 'user.service', '404', '$store', '_x', 'a-1.b-2', 'größe', '模块', 'हिन्दी', '𐐀x'])(
    '%s',
    (word) => expect(modulesOf(`mod ${word}`, `${word}.js`)).toEqual([`./${word}`]),
  )

  const KEYWORDS =
    'flat default pub mod not all any private cfg crate self super in use layer own prelude true lazy'
  test.each(KEYWORDS.split(' '))('%s is not reserved', (word) => {
    const templates = [`mod ${word}`, `mod { ${word} }`, `mod { ${word}, }`, `mod { flat ${word} }`]
    templates.push(`mod { ${word} as x }`, `mod { ${word} for cfg(true) }`)
    for (const template of templates) expect(modulesOf(template, `${word}.js`)).toEqual([`./${word}`])
  })

  test.each(['mod { "for", "as" }', 'mod r#for, mod r#as'])('%s', (template) => {
    expect(modulesOf(template, 'for.js as.js')).toEqual(['./for', './as'])
  })

  test('one token tells a module named flat from a flat module', () => {
    const files = { 'flat.js': '', 'a.js': 'export const x = 1' }
    expect(expandUnmarked(barrel('mod { flat, a }', 'x', files))).toEqual([
      "import './flat'",
      "import './a'",
      'x',
    ])
    expect(expandUnmarked(barrel('mod { flat a }', 'x', files))).toEqual(["import { x } from './a'", 'x'])
  })
})

describe('strings', () => {
  test.each([
    [`"it's"`, "it's"],
    [String.raw`'it\'s'`, "it's"],
    ['"a\\`b"', 'a`b'],
    ['"a, {b}"', 'a, {b}'],
    [String.raw`"dir\name"`, 'dir/name'],
    [String.raw`"dir\\name"`, 'dir/name'],
    [String.raw`"dir\users"`, 'dir/users'],
  ])('%s names %s', (written, name) => {
    expect(specifiersOf(barrel(`mod ${written} as m`, '', { [`${name}.js`]: '' }))).toEqual([`./${name}`])
  })
})

describe('syntax errors', () => {
  test.each([
    ['‸a', ['mod']],
    ['pub ‸a', ['mod']],
    ['pub ‸mdo a', ['mod']],
    ['‸,', ['mod']],
    ['mod‸', [/name/]],
    ['mod a,‸, mod b', ['mod']],
    ['mod a ‸mod b', [',']],
    ['mod a\n‸pub mod b', [',']],
    ['mod { a ‸b }', [',']],
    ['mod { a‸; b }', [',']],
    ['mod { a } ‸mod { b }', [',']],
    ['mod { a, b', ['}']],
    ['mod a ‸}', ['}']],
    ['mod a as‸', [/name|identifier/]],
    ['mod a as ‸"b"', [/name|identifier/]],
    ['mod a as ‸b-c', [/identifier/]],
    ['mod a as ‸1b', [/identifier/]],
    ['mod a for‸', [/attribute/]],
    ['mod a for cfg(test', [')']],
    ['mod a for cfg(test ‸unix)', [',']],
    ['mod a for path = ‸a', [/string/]],
    ['pub(‸crat) mod a', ['crate']],
    ['pub(‸) mod a', ['crate', 'super']],
    ['pub(in‸) mod a', [/path|name/]],
    ['flat(‸crate) mod a', ['pub']],
    ['flat ‸pub mod a', ['mod']],
    ['default ‸flat mod a', ['mod']],
    ['#[cfg(test) ‸mod a', [']']],
    ['#‸cfg(test) mod a', ['[']],
    ['#![‸debgu] mod a', ['debug']],
    ['mod ‸"a', [/string/]],
    ['mod a ‸/* /* */', [/comment/]],
    ['mod ‸@a', ['@']],
    ['mod a‸--b', ['-']],
    ['mod forms‸/input', [/quot/]],
    ['mod a1..‸', [/name|word|end/]],
    ['mod { a, ‸for }', [/quot|"for"/]],
    ['mod ‸as', [/quot|"as"/]],
  ])('%j', (template, mentions) => {
    expectError(barrel(template), mentions)
  })
})
