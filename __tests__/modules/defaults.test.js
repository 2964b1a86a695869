const { expectVerdicts } = require('../features/check/verdicts')
const { barrel, declare, expand, expandUnmarked, run } = require('../support')

const SIZES = { 'sizes.js': 'export const small = 1' }

describe('a module with no default export', () => {
  test.each([
    ['default(pub) mod ‸sizes', '', 'error'],
    ['default(pub) mod ‸*', '', 'error'],
    ['flat(pub) default(pub) mod ‸sizes', '', 'error'],
    ['default mod ‸sizes', 'sizes', 'error'],
    ['default mod ‸sizes', '', 'warning'],
  ])('`%s` before `%s` builds, and `check` gives its %s', async (template, rest, severity) => {
    const files = barrel(template, rest, SIZES)
    expect(run(files).loaded).toEqual(['sizes.js'])
    const [{ message }] = await expectVerdicts(files, `${severity} unresolved-name`)
    expect(message).toContain('`sizes` has no default export')
  })

  test('is passed over by `default` under `flat` with `*`', async () => {
    const files = barrel('flat(pub) default(pub) mod *', '', { ...SIZES, 'Box.js': 'export default 2' })
    expect(run(files).exports).toEqual({ Box: 2, small: 1 })
    await expectVerdicts(files)
  })

  test('gets none from a star', () =>
    expectVerdicts(
      barrel('default(pub) mod ‸a', '', { 'a.js': "export * from './b'", 'b.js': 'export default 1' }),
      'error unresolved-name',
    ))
})

test.each([
  ['a.js', 'const b = 1; export { b as default }'],
  ['a.js', "export { default } from 'not-installed'"],
  ['a.js', "export * as default from 'not-installed'"],
  ['a.js', 'module.exports = make()'],
  ['a.js', 'export const b = 1; exports.default = b'],
  ['a.js', declare('pub use "not-installed"::default')],
  ['a.js', declare('pub use b as default', 'const b = 1')],
  ['a.js', declare('pub mod default for cfg(false), pub mod inner as default { pub use "pkg"::b }')],
  ['a.ts', 'const b = 1; export = b'],
  ['a.ts', 'interface B {}\nconst B = 1\nexport default B'],
  ['a.json', '1'],
])('%s with `%s` has a default', async (file, text) => {
  const files = barrel('#[allow(default_only)] flat default(pub) mod "a*"', '', { [file]: text })
  if (!file.endsWith('.json')) expect(expand(files).join('\n')).toContain('export { default as a }')
  const manifest = { 'package.json': '{ "dependencies": { "not-installed": "*" } }' }
  await expectVerdicts(barrel('default(pub) mod a', '', { [file]: text, ...manifest }))
})

describe.each([
  'export default interface Shape {}',
  'type Shape = 1\nexport default Shape',
  "export type { Shape as default } from './b'",
])('a default that is a type: `%s`', (text) => {
  const files = (entry, template, rest) => ({
    [entry]: declare(template, rest),
    'Shape.ts': text,
    'b.ts': 'export type Shape = 1',
  })

  test.each([
    ['index.ts', 'default(pub) mod Shape', '', ["export type { default as Shape } from './Shape'"]],
    ['index.ts', 'default mod Shape', 'let a: Shape', ["import type Shape from './Shape'", 'let a: Shape']],
    ['index.js', 'default(pub) mod Shape', '', []],
  ])('in %s, `%s` loads the module and links no value', (entry, template, rest, lines) => {
    expect(expandUnmarked(files(entry, template, rest)).sort()).toEqual(["import './Shape'", ...lines].sort())
  })
})
