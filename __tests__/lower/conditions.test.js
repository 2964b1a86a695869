const { barrel, compile, expand, expectError } = require('../support')

const cfgFile = (predicate, files) => ({
  'index.js': `import { cfg } from 'moddef.macro'\nexport default cfg\`${predicate}\``,
  ...files,
})
const expectVerdict = (predicate, holds, settings, files) =>
  expect(expand(cfgFile(predicate, files), settings)).toEqual([`export default ${holds}`])
const cfg = (values) => ({ options: { cfg: values } })
const features = (value, env) => ({ options: { features: value }, env })
const CARGO = { default: ['std'], std: ['alloc'], alloc: [], full: ['std', 'extra'], extra: ['full'] }
const OS = { darwin: 'macos', win32: 'windows' }[process.platform] ?? process.platform
const ARCH = { x64: 'x86_64', arm64: 'aarch64', ia32: 'x86' }[process.arch] ?? process.arch

test.each(
  [
    ['true', true],
    ['false', false],
    ['all()', true],
    ['any()', false],
    ['all(true, false)', false],
    ['any(false, true,)', true],
    ['not(any(false, not(true)))', true],
    ['test', true, { envName: 'test' }],
    ['test', false],
    ['debug_assertions', true, { envName: 'staging' }],
    ['debug_assertions', false, { envName: 'production' }],
    ['env = "staging"', true, { envName: 'staging' }],
    ['env = "staging"', false],
    [`all(target_os = "${OS}", target_arch = "${ARCH}")`, true],
    ['windows', process.platform === 'win32'],
    ['all(target_os = "ios", unix, target_family = "unix")', true, { caller: { platform: 'ios' } }],
    ['target_os = "android"', true, { caller: { platform: 'android' } }],
    ['all(windows, not(unix), target_family = "windows")', true, cfg({ target_os: 'windows' })],
    ['all(unix, not(windows))', true, cfg({ target_os: 'macos' })],
    ['all(windows, not(unix))', true, cfg({ target_family: 'windows' })],
    ['target_os = "linux"', true, { ...cfg({ target_os: 'linux' }), caller: { platform: 'ios' } }],
    ['test', true, cfg({ test: true })],
    ['debug_assertions', false, cfg({ debug_assertions: false })],
    ['staging', true, cfg({ staging: true })],
    ['staging', false, cfg({ staging: false })],
    ['region = "eu"', true, cfg({ region: 'eu' })],
    ['any(region, region = "us")', false, cfg({ region: 'eu' })],
    ['staging = "true"', false, cfg({ staging: true })],
    ['feature = "a"', false],
    ['all(feature = "a", feature = "b", not(feature = "c"))', true, features(['a', 'b'])],
    ['all(feature = "default", feature = "std", feature = "alloc")', true, features(CARGO)],
    ['feature = "full"', false, features(CARGO)],
    ['feature = "constructor"', false, features(CARGO)],
    ['feature = "std"', true, features(CARGO, { MODDEF_NO_DEFAULT_FEATURES: '0' })],
    ['feature = "std"', true, features(CARGO, { MODDEF_NO_DEFAULT_FEATURES: '' })],
    ...['MODDEF_', 'REACT_APP_MODDEF_'].flatMap((prefix) => [
      [
        'all(feature = "a", feature = "b", feature = "c")',
        true,
        features(['a'], { [`${prefix}FEATURES`]: 'b, c,' }),
      ],
      ['feature = "extra"', true, features(CARGO, { [`${prefix}FEATURES`]: 'full' })],
      ['feature = "std"', false, features(CARGO, { [`${prefix}NO_DEFAULT_FEATURES`]: '1' })],
      [
        'all(staging, region = "eu", not(region = "us"))',
        true,
        { ...cfg({ staging: false, region: 'us' }), env: { [`${prefix}CFG`]: 'staging, region="eu"' } },
      ],
    ]),
    ['windows', true, { env: { MODDEF_CFG: 'target_os="windows"' } }],
    ['region = "a,b"', true, { env: { MODDEF_CFG: 'region="a,b"' } }],
  ].map(([predicate, holds, settings = {}]) => [predicate, holds, settings]),
)('%s is %s under %j', (predicate, holds, settings) => expectVerdict(predicate, holds, settings))

describe('dependency', () => {
  const INSTALLED = {
    'node_modules/ui/package.json': '{ "version": "18.2.0", "exports": { ".": "./main.js" } }',
    'node_modules/@scope/pkg/package.json': '\ufeff{ "version": "2.0.0-beta.1" }',
    'node_modules/unversioned/package.json': '{}',
  }
  test.each([
    ['dependency(ui)', true],
    ['dependency(ui = ">=18")', true],
    ['dependency(ui = "^17 || ^19")', false],
    ['dependency("@scope/pkg")', true],
    ['dependency("@scope/pkg" = ">=1")', true],
    ['dependency(unversioned)', true],
    ['dependency(unversioned = ">=1")', false],
    ['dependency(absent)', false],
    ['dependency(fs)', false],
  ])('%s is %s', (predicate, holds) => expectVerdict(predicate, holds, {}, INSTALLED))
})

test.each([
  ['‸not()', ['not']],
  ['not(test, unix)', [/\bone\b/]],
  ['‸alll(test)', ['all']],
  ['‸feature', ['feature =']],
  ['‸feature("x")', ['feature =']],
  ['‸target_os', ['target_os =']],
  ['any(true, ‸feature)', ['feature =']],
  ['all(false, ‸nott(test))', ['not']],
  ['‸dependency()', ['dependency(']],
  ['dependency(ui = "not a range")', ['not a range']],
])('refuses the condition %s', (predicate, mentions) => {
  expectError(barrel(`mod a for cfg(${predicate})`), mentions)
  expectError(cfgFile(predicate), mentions)
})

describe('warnings', () => {
  const warningsOf = (template, settings) => compile(barrel(template), settings).warnings
  const WEB = { caller: { name: 'babel-loader', target: 'web' } }

  test('the tag gets them too', () => {
    expect(compile(cfgFile('tests')).warnings).toEqual([expect.stringContaining('did you mean `test`')])
  })

  test('an unknown name is false, and gets one warning with the nearest name', () => {
    const { code, warnings } = compile(
      barrel('mod a for cfg(stagin), mod b for cfg(stagin)'),
      cfg({ staging: true }),
    )
    expect(code).not.toContain('import')
    expect(warnings).toEqual([expect.stringMatching(/index\.js:2:22[^]*staging/)])
  })

  test.each([
    ['mod a for cfg(any(true, tset))', {}, 1],
    ['mod a for cfg(any(one, two))', {}, 2],
    ['mod a for cfg(any(constructor, __proto__))', {}, 2],
    ['mod a for cfg(staging)', cfg({ staging: false }), 0],
    ['mod a for cfg(staging)', { env: { MODDEF_CFG: 'staging' } }, 0],
    ['mod a for cfg(unix), mod b for cfg(target_arch = "x86")', WEB, 1],
    ['mod a for cfg(test)', WEB, 0],
    ['mod a for cfg(unix)', { ...WEB, ...cfg({ target_os: 'linux' }) }, 0],
    ['mod a for cfg(unix)', { caller: { target: 'node' } }, 0],
  ])('%s under %j gets %i', (template, settings, count) => {
    expect(warningsOf(template, settings)).toHaveLength(count)
  })
})
