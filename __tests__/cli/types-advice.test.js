const { createProject, declare } = require('../support')
const { runCli } = require('../support/cli')

test.each([
  ['a.js', {}, 'allowJs'],
  ['a.js', { allowJs: true }, undefined],
  ['a.json', { module: 'node16' }, 'resolveJsonModule'],
  ['a.json', { module: 'esnext', moduleResolution: 'bundler' }, undefined],
  ['a.ts', {}, undefined],
])('%s under %j needs the option %s', async (name, compilerOptions, option) => {
  const root = createProject({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/index.ts': declare('pub mod a'),
    [`src/${name}`]: '{}',
  })
  const { status, stderr } = await runCli(root, ['types'])
  expect(status).toBe(0)
  expect(/set `(\w+)`/.exec(stderr)?.[1]).toBe(option)
})

test('a name that a hand-written star passes back to its source gets a warning', async () => {
  const child = declare('use super::centre', 'void centre')
  const root = createProject({
    'src/index.ts': "export * from './a'\nexport * from './b'\nexport const centre = 1",
    'src/a.ts': child,
    'src/b.ts': child,
  })
  expect((await runCli(root, ['types'])).stderr).toMatch(
    /`centre` the type `any`[^]*src\/a.ts:2[^]*flat\(pub\) mod/,
  )
})
