const { rollup } = require('rollup')
const { Project, example, installProject } = require('./support/project')

const LINUX = { MODDEF_CFG: 'target_os="linux"' }
const OUTPUTS = {
  linux: 'config  ~/.config/notes\ncache   ~/.cache/notes\n',
  darwin: 'config  ~/Library/Application Support/notes\ncache   ~/Library/Caches/notes\n',
  win32: 'config  %APPDATA%\\notes\ncache   %LOCALAPPDATA%\\notes\\Cache\n',
}
let project

beforeAll(async () => {
  project = await installProject(example('node'))
})

test.each([
  ['the machine that builds', {}, OUTPUTS[process.platform] ?? OUTPUTS.linux],
  ['macOS', { MODDEF_CFG: 'target_os="macos"' }, OUTPUTS.darwin],
  ['Windows', { MODDEF_CFG: 'target_os="windows"' }, OUTPUTS.win32],
  [
    'a feature',
    { ...LINUX, MODDEF_FEATURES: 'json' },
    '{"config":"~/.config/notes","cache":"~/.cache/notes"}\n',
  ],
])('a build for %s runs as ES modules and as CommonJS', async (_, env, expected) => {
  await project.script('build', { env })
  expect(project.read('dist/esm/app-folders/index.js')).toMatch(/^export \* from/)
  expect(project.read('dist/cjs/app-folders/index.js')).toContain('require(')
  expect((await project.script('start')).output).toBe(expected)
  expect((await project.script('start:cjs')).output).toBe(expected)
})

test('its Rollup bundle is that of a hand-written barrel', async () => {
  async function bundle() {
    const build = await rollup({ input: project.path('dist/esm/main.js') })
    return (await build.generate({ format: 'es' })).output[0].code
  }
  await project.script('build:esm', { env: LINUX })
  const declared = await bundle()
  project.write('dist/esm/app-folders/index.js', "export * from './xdg.js'\nexport * from './table.js'\n")
  expect(declared).toBe(await bundle())
})

test('it builds and runs on Node 24 with Babel 8', async () => {
  const newer = new Project('node-24').onNode24()
  newer.copy(example('node'))
  await newer.install({
    '@babel/cli': '8',
    '@babel/core': '8',
    '@babel/plugin-transform-modules-commonjs': '8',
  })
  const { stdout } = await newer.run('npm', ['exec', '--call', 'node --version && babel --version'])
  expect(stdout).toMatch(/^v24\..*\n8\./)
  await newer.script('build', { env: LINUX })
  expect((await newer.script('start')).output).toBe(OUTPUTS.linux)
  expect((await newer.script('start:cjs')).output).toBe(OUTPUTS.linux)
})
