const { A_AND_B, barrel, expectError, specifiersOf } = require('../support')

const TEMPLATE = 'mod { a for cfg(feature = "a"), b for cfg(feature = "b") }'
const CONFIG = JSON.stringify({ moddef: { features: ['a'] } })

test.each([
  ['package.json', `{ "babelMacros": ${CONFIG} }`],
  ['.babel-plugin-macrosrc', CONFIG],
  ['.babel-plugin-macrosrc.yaml', 'moddef:\n  features: [a]'],
  ['babel-plugin-macros.config.js', `module.exports = ${CONFIG}`],
])('options are read from %s', (file, text) => {
  expect(specifiersOf(barrel(TEMPLATE, '', { ...A_AND_B, [file]: text }))).toEqual(['./a'])
})

test('the environment is read at every expansion', () => {
  const withFeatures = (value) => specifiersOf(barrel(TEMPLATE), { env: { MODDEF_FEATURES: value } })
  expect(['a', 'b', ''].map(withFeatures)).toEqual([['./a'], ['./b'], []])
})

test.each([{ root: 'lib' }, { features: {} }, { cfg: {} }, { extension: undefined }])(
  'accepts %j',
  (options) => expect(specifiersOf(barrel('mod a'), { options })).toEqual(['./a']),
)

test.each([
  [{ featurs: [] }, ['featurs', 'features', 'cfg', 'extension', 'root']],
  [{ constructor: 1 }, ['constructor', 'features']],
  [{ extension: 'js' }, ['extension', 'none', 'source', 'output', 'auto']],
  [{ features: 'a' }, ['features', /list/]],
  [{ features: [1] }, ['features']],
  [{ features: { a: true } }, ['features']],
  [{ features: null }, ['features']],
  [{ cfg: ['a'] }, ['cfg']],
  [{ cfg: { level: 3 } }, ['cfg']],
  [{ root: 1 }, ['root']],
  [{ root: 1, extension: 2 }, ['root', 'extension']],
])('refuses %j', (options, mentions) => {
  expectError(barrel('mod a'), mentions, { options })
})

test.each([
  ['MODDEF_CFG', 'region=eu'],
  ['MODDEF_CFG', 'all(a)'],
  ['REACT_APP_MODDEF_CFG', 'a b'],
])('refuses %s=%s', (variable, value) => {
  expectError(barrel('mod a'), [variable], { env: { [variable]: value } })
})
