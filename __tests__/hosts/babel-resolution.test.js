const { barrel, compile, expectError, expectReport, linesOf } = require('../support')
const { installed } = require('../support/packages')

describe('a flat module that stars what cannot be found', () => {
  const UTILS = { 'utils.js': "export * from ‸'@/text.js'\nexport const own = 1" }

  test.each([
    [
      'flat mod utils',
      '‸shout()',
      UTILS,
      /`shout` is taken for a global[^]*`@\/text.js`[^]*leads to no file/,
    ],
    ['flat mod utils', '‸shout(whisper)', UTILS, /`shout`, with 1 other name,/],
    ['mod utils, use utils::*', '<‸Shout />', UTILS, /`@\/text.js`/],
    ['flat mod outer', '‸shout()', { ...UTILS, 'outer.js': "export * from './utils'" }, /`@\/text.js`/],
    ['flat mod utils', '‸shout()', { 'utils.js': 'module.exports = make()' }, /`utils`[^]*cannot be read/],
  ])('`%s` warns at `%s`', (template, rest, others, mention) => {
    const files = barrel(template, rest, others)
    const { warnings } = compile(files)
    expect(warnings).toHaveLength(1)
    expectReport(warnings[0], files, [mention])
  })

  test.each([
    ['its own member', 'own', {}],
    ['known globals', 'window, process, require, describe, __DEV__, globalThis.shout', {}],
    [
      'an alias that tsconfig.json has',
      'shout()',
      {
        'tsconfig.json': '{ "compilerOptions": { "allowJs": true, "paths": { "@/*": ["./*"] } } }',
        'text.js': 'export const shout = 1',
      },
    ],
  ])('it says nothing of %s', (_, rest, more) => {
    expect(compile(barrel('flat mod utils', rest, { ...UTILS, ...more })).warnings).toEqual([])
  })

  test('the advice works', () => {
    const { warnings } = compile(barrel('flat mod utils', 'shout()', UTILS))
    const [, advice] = /as in `(.+?)`/.exec(warnings[0])
    const mended = compile(barrel(`flat mod utils, ${advice}`, 'shout()', UTILS))
    expect([linesOf(mended.code)[0], mended.warnings]).toEqual(["import { shout } from './utils'", []])
  })
})

describe("a package's conditions", () => {
  const ENTRIES = {
    'web.js': 'export const web = 1',
    'app.js': 'export const app = 1',
    'node.js': 'export const node = 1',
  }
  const PACKAGES = {
    ...installed('pkg', ENTRIES, {
      exports: { 'react-native': './app.js', browser: './web.js', default: './node.js' },
    }),
    ...installed('old', ENTRIES, {
      exports: undefined,
      'react-native': 'app.js',
      browser: 'web.js',
      main: 'node.js',
    }),
  }
  const WEBPACK = { name: 'babel-loader', target: 'web' }
  const metro = (platform) => ({ name: 'metro', platform })
  const build = (template, rest, caller) =>
    compile(barrel(template, rest, PACKAGES), { caller, envName: 'production' })

  describe.each(['pkg', 'old'])('of %s', (name) => {
    test.each([
      [WEBPACK, 'web'],
      [{ ...WEBPACK, target: 'node' }, 'node'],
      [metro('ios'), 'app'],
      [metro('android'), 'app'],
      [metro('web'), 'web'],
      [{}, 'node'],
    ])('%j sees `%s`, by name and through a glob', (caller, member) => {
      for (const path of [member, '*']) {
        const { code, warnings } = build(`use "${name}"::${path}`, 'web, app, node', caller)
        expect([linesOf(code)[0], warnings]).toEqual([`import { ${member} } from '${name}'`, []])
      }
    })

    test.each(['web', 'app'])('a caller that does not say what it builds for may name `%s`', (member) => {
      const { code, warnings } = build(`pub use "${name}"::${member}`, '', {})
      expect([linesOf(code), warnings]).toEqual([[`export { ${member} } from '${name}'`], []])
    })
  })

  test.each([WEBPACK, metro('ios')])("%j builds with a name of Node's, and warns", (caller) => {
    const { code, warnings } = build('pub use "pkg"::node', '', caller)
    expect(linesOf(code)).toEqual(["export { node } from 'pkg'"])
    expect(warnings).toEqual([expect.stringMatching(/as this build resolves modules, there is no `node`/)])
  })

  test.each([WEBPACK, metro('ios'), {}])('%j refuses a name that no entry has', (caller) => {
    expectError(barrel('use "pkg"::‸nothing', '', PACKAGES), ['no `nothing`'], {
      caller,
      envName: 'production',
    })
  })
})
