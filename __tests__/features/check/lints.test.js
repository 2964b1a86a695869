const { createProject, declare } = require('../../support/project')
const { diagnosticsIn, expectVerdicts } = require('./verdicts')

const MODULES = {
  'src/lib/a.js': 'export const x = 1, a = 2, fetch = 3',
  'src/lib/b.js': 'export const x = 2',
  'src/lib/c.js': 'export default 1',
  'src/lib/d.js': "export { x } from './a'",
}
const library = (template, rest, outer = '') => ({
  ...MODULES,
  'src/index.js': declare(`${outer} mod lib`),
  'src/lib/index.js': declare(template, rest),
})
const verdictsOn = async (files) =>
  (await diagnosticsIn(createProject(files))).map(({ severity, code }) => `${severity} ${code}`)

describe.each([
  ['ambiguous-export', 'error', 'flat(pub) mod { a, b }'],
  ['default-only', 'warning', 'flat(pub) mod c'],
  ['hidden-member', 'warning', 'pub flat(pub) mod a'],
  ['hidden-global', 'warning', 'flat mod a', 'fetch()'],
])('%s', (lint, usual, template, rest) => {
  test.each([
    ['', '', usual],
    ['', '#[allow(LINT)]', undefined],
    ['', '#[warn(LINT)]', 'warning'],
    ['', '#[deny(LINT)]', 'error'],
    ['', '#[expect(LINT)]', undefined],
    ['', '#[allow(unknown)] #[deny(warnings)]', 'error'],
    ['#[expect(LINT)]', '', undefined],
    ['#[deny(LINT)]', '#[allow(LINT)]', undefined],
    ['#[forbid(LINT)]', '#[allow(LINT)]', 'error'],
  ])('under "%s" above and "%s" here', async (outer, own, severity) => {
    const named = (text) => text.replace('LINT', lint.replace('-', '_'))
    const files = library(`${named(own)} ${template}`, rest, named(outer))
    expect(await verdictsOn(files)).toEqual(severity ? [`${severity} ${lint}`] : [])
  })
})

test('an expectation that is not met is a warning', () =>
  expectVerdicts(library('#[expect(‸default_only)] flat mod a'), 'warning unmet-expectation'))

test('a clash names both modules', async () => {
  const [{ message }] = await expectVerdicts(library('flat(pub) mod { a, ‸b }'), 'error ambiguous-export')
  expect(message).toMatch(/`a` and `b` export `x`/)
})

test.each([
  ['one binding through two stars', library('flat(pub) mod { a, d }')],
  ['a clash that the file settles', library('flat(pub) mod { a, b }', 'export const x = 3')],
  ['alternatives', library('flat(pub) mod { a for cfg(unix), b for cfg(not(unix)) }')],
  ['a global that is not used', library('flat mod a', 'x')],
  ['an import cycle', { 'src/a.js': "import './b'", 'src/b.js': "import './a'" }],
])('%s is fine', async (_, files) => expect(await verdictsOn(files)).toEqual([]))

test.each([
  ['mod bag { flat mod c for path = "c.js" }', ['warning default-only']],
  ['#[allow(default_only)] mod bag { flat mod c for path = "c.js" }', []],
  ['mod bag { #[expect(default_only)] flat mod c for path = "c.js" }', []],
  ['mod bag { #[expect(default_only)] flat mod b for path = "b.js" }', ['warning unmet-expectation']],
])('lints reach into %s', async (template, verdicts) =>
  expect(await verdictsOn(library(template))).toEqual(verdicts),
)

test("a file's tiers hide those of a flat module without a warning", () =>
  expectVerdicts({
    ...library('flat(pub) mod e, own use y', 'const y = 1'),
    'src/lib/e.js': declare('own use z', 'const z = 1'),
  }))
