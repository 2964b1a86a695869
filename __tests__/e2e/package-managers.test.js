const fs = require('node:fs')
const { barrel, projectWith } = require('./support/inline-project')

const SOURCES = {
  'src/index.js': barrel(
    `flat mod {
      greeting,
      current for cfg(dependency(ms = "^2")),
      outdated for cfg(dependency(ms = "^1")),
      absent for cfg(dependency("left-pad")),
    }`,
    'console.log(greet(version))',
  ),
  'src/greeting/index.js': barrel('flat(pub) mod words'),
  'src/greeting/words.js': 'export const greet = (name) => `Hello, ${name}`',
  'src/current.js': "export const version = 'ms 2'",
  'src/outdated.js': "export const version = 'ms 1'",
  'src/absent.js': "export const version = 'left-pad'",
}

let tools
let env

beforeAll(async () => {
  const dependencies = { pnpm: '10.34.10', '@yarnpkg/cli-dist': '4.18.1' }
  tools = projectWith('package-managers', { 'package.json': { private: true, dependencies } })
  await tools.run('npm', ['install'])

  // pnpm reads npm's settings. Yarn has to be told.
  const setting = async (name) => (await tools.run('npm', ['config', 'get', name])).stdout.trim()
  const [registry, cafile] = await Promise.all([setting('registry'), setting('cafile')])
  env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    ...(registry.startsWith('http:') && { YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname }),
    ...(fs.existsSync(cafile) && { YARN_HTTPS_CA_FILE_PATH: cafile }),
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    YARN_NODE_LINKER: 'pnp',
    YARN_GLOBAL_FOLDER: tools.path('yarn'),
    npm_config_store_dir: tools.path('pnpm'),
  }
})

describe.each([
  ['pnpm', 'node_modules/.pnpm'],
  ['yarn', '.pnp.cjs'],
])('installed by %s', (manager, layout) => {
  let project
  const manage = (args, options) =>
    project.run(tools.path(`node_modules/.bin/${manager}`), args, { env, ...options })

  beforeAll(async () => {
    const devDependencies = {
      '@babel/cli': '7',
      '@babel/core': '7',
      'babel-plugin-macros': '3.1.0',
      'moddef.macro': `file:${process.env.E2E_TARBALL}`,
      ms: '2.1.3',
    }
    project = projectWith(manager, {
      ...SOURCES,
      'package.json': { private: true, type: 'module', devDependencies },
    })
    await manage(['install'])
  })

  test.each(['macros', 'moddef.macro/babel'])('a build with %s sees members and packages', async (plugin) => {
    expect(fs.existsSync(project.path(layout))).toBe(true)
    fs.rmSync(project.path('dist'), { recursive: true, force: true })
    await manage(['exec', 'babel', 'src', '--out-dir', 'dist', '--plugins', plugin])
    expect((await project.run('node', ['dist/index.js'])).output).toBe('Hello, ms 2\n')
  })

  test('`moddef check` passes, then finds an import of a private module', async () => {
    await manage(['exec', 'moddef', 'check'])
    project.write('src/current.js', "export { greet as version } from './greeting/words.js'")
    const { status, output } = await manage(['exec', 'moddef', 'check'], { mayFail: true })
    expect(output).toMatch(/current\.js:1:\d+/)
    expect(output).toContain('private')
    expect(status).toBe(1)
  })
})
