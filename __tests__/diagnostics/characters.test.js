const { barrel, compile, declare, expand, expectError, expectReport } = require('../support')

const inCp1252 = (text) => Buffer.from(text, 'latin1')

test.each([
  ['pub mod größe', /not UTF-8[^]*Windows-1252/],
  ['pub mod "größe"', /not UTF-8/],
  ['pub mod a as größe', /not UTF-8/],
  ['mod a, pub use a::größe', /not UTF-8/],
  ['mod a for path = "größe.js"', /not UTF-8/],
  ['pub\u00a0mod a', /not UTF-8/],
  ['mod \u0093a\u0094', /not UTF-8/],
])('`%s`, saved as Windows-1252, says so', (template, cause) => {
  const files = { 'index.js': inCp1252(declare(template)), 'größe.js': '', 'a.js': 'export const größe = 1' }
  expect(expectError(files, [cause])).toContain('found an error')
})

test('a module that is saved so says so', () => {
  expectError(barrel('flat mod a', 'x', { 'a.js': inCp1252('export const größe = 1, x = 2') }), ['not UTF-8'])
})

test('a comment that is saved so does no harm', () => {
  expect(expand({ 'index.js': inCp1252(declare('/* Größe */ flat(pub) mod a')), 'a.js': '' })).toEqual([
    "export * from './a'",
  ])
})

test.each([
  ['mod “a”', 'curly quotes'],
  ['mod ‘a’', 'curly quotes'],
  ['mod a for cfg(feature = “x”)', 'curly quotes'],
  ['mod a for cfg(feature = "x”)', 'curly quotes'],
  ['mod a for path = „b.js“', 'curly quotes'],
  ['use «b»::y', 'curly quotes'],
  ['mod a\u200b', 'U+200B (zero-width space)'],
  ['mod \u200b a', 'U+200B'],
  ['\u200bmod a', 'U+200B'],
  ['pub\u2060 mod a', 'U+2060 (word joiner)'],
  ['mod "a\u00ad"', 'U+00AD (soft hyphen)'],
  ['mod a as b\u200e', 'U+200E'],
  ['mod a for la\u200bzy', 'U+200B'],
  ['mod a, use a::x\u200b', 'U+200B'],
  ['mod a\u202c', 'U+202C'],
  ['mod a\ufe0f', 'U+FE0F'],
  ['mod a\u001b', 'U+001B'],
  ['mod a，mod b', /U\+FF0C, which only looks like `,`/],
  ['mod a–b', /U\+2013, which only looks like `-`/],
])('%j names its cause', (template, cause) => {
  expectError(barrel(template), [cause])
})

test.each([
  ['cfg(te\u200bst)', {}],
  ['cfg(feature = "x\u200b")', { features: { x: [] } }],
])('the warning for %j names the character', (attribute, options) => {
  expectReport(compile(barrel(`mod a for ${attribute}`), { options }).warnings.join('\n'), {}, ['U+200B'])
})

test.each(['\u00a0', '\u3000', '\ufeff'])('%j parts words as a space does', (space) => {
  expect(expand(barrel(`flat(pub)${space}mod${space}a`))).toEqual(["export * from './a'"])
})

test('a name that is spelt with a joiner or an apostrophe keeps its own advice', () => {
  const files = { 'نامه\u200cها.js': '', 'user’s-card.js': '' }
  expect(expand(barrel('flat(pub) mod { نامه\u200cها, "user’s-card" }', '', files))).toHaveLength(2)
  expectError(barrel('mod "user’s-crad"', '', files), ['did you mean'])
})
