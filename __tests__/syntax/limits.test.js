const { barrel, expectError, specifiersOf } = require('../support')

const nested = (depth) => `mod a for cfg(${'all('.repeat(depth)}true${')'.repeat(depth)})`

test.each([
  ['a comment', `mod a /*${' '.repeat(999_000)}*/`],
  ['nested comments', `mod a ${'/*'.repeat(60)}${'*/'.repeat(60)}`],
  ['nested conditions', nested(60)],
  ['nested inline modules', `${'pub mod box {'.repeat(60)} prelude use crate::a::* ${'}'.repeat(60)}`],
  ['20,000 modules', 'mod a, mod m1..m20000 for cfg(false)'],
])('within the limits: %s', (_, template) => {
  expect(specifiersOf(barrel(template))).toEqual(['./a'])
})

test.each([
  ['size', `mod a /*${' '.repeat(1_100_000)}*/`, /1 MB/],
  ['size, counted in bytes', `mod a /*${'語'.repeat(400_000)}*/`, /1 MB/],
  ['nested conditions', nested(65), /64/],
  ['conditions nested very deep', nested(50_000), /64/],
  ['nested cfg_attr', `mod a for ${'cfg_attr(true, '.repeat(5000)}lazy${')'.repeat(5000)}`, /64/],
  ['nested inline modules', `${'mod a {'.repeat(65)}${'}'.repeat(65)}`, /64/],
  ['nested braces of a `use`', `use ${'{'.repeat(65)}a${'}'.repeat(65)}`, /64/],
  ['a path', `use ${'a::'.repeat(64)}a`, /64/],
  ['a path through braces', `use ${'a::'.repeat(40)}{ ${'a::'.repeat(40)}a }`, /64/],
  ['names', `use a::{ ${'x,'.repeat(20_001)} }`, /20,000/],
  ['modules in inline modules', 'mod p { mod m1..m15000 }, mod q { mod m1..m15000 }', /20,000/],
  ['one range', 'mod m1..=m20001 for cfg(false)', /20,000/],
  ['a range of huge numbers', `mod m1..m${'9'.repeat(400)}`, /20,000/],
  ['ranges together', 'mod m1..m15000, mod n1..n15000', /20,000/],
  ['a list', `mod { ${Array.from({ length: 20_001 }, (_, index) => `m${index}`)} }`, /20,000/],
])('past a limit: %s', (_, template, limit) => {
  expect(expectError(barrel(template), [limit]).length).toBeLessThan(5000)
})

test.each([
  ['braces', `mod ${'{'.repeat(50_000)}`],
  ['bodies', 'mod a {'.repeat(50_000)],
  ['stray characters', '@'.repeat(50_000)],
  ['separators', ','.repeat(50_000)],
  ['open comments', '/*'.repeat(50_000)],
  ['one long name', `mod ${'a'.repeat(50_000)}`],
  ['missing modules', 'mod m1..m5000'],
])('a flood of %s gets a short report', (_, template) => {
  expect(expectError(barrel(template)).length).toBeLessThan(50_000)
})
