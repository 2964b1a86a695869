const { PLANS, barrel, projectWith, setFeatures } = require('./support/inline-project')

let project

beforeAll(async () => {
  project = projectWith('metro', {
    ...PLANS,
    'package.json': { private: true },
    'babel.config.json': { plugins: ['moddef.macro/babel', '@babel/plugin-transform-modules-commonjs'] },
    'metro.config.js': `
      const withModdef = require('moddef.macro/metro')
      module.exports = withModdef({ maxWorkers: 1, resolver: { useWatchman: false } })`,
    'src/index.js': barrel(
      'flat mod { plan, store, apple for cfg(target_os = "ios"), google for cfg(target_os = "android") }',
      'console.log(maker, store, plan)',
    ),
    'src/apple.js': "export const maker = 'Apple'",
    'src/google.js': "export const maker = 'Google'",
    'src/store.ios.js': "export const store = 'ipa'",
    'src/store.android.js': "export const store = 'apk'",
    'tmp/.keep': '',
  })
  setFeatures(project, [])
  await project.install({ metro: '0.84.6', '@babel/plugin-transform-modules-commonjs': '7' })
})

/** Bundles for a platform, and gives what the bundle prints. */
async function build(platform, env) {
  const args = ['metro', 'build', 'src/index.js', '--platform', platform, '--out', 'tmp/bundle.js']
  // Metro keeps its cache in the temporary folder.
  await project.run('npx', args, { env: { TMPDIR: project.path('tmp'), ...env } })
  return (await project.run('node', ['tmp/bundle.js'])).output.trim()
}

test('each platform gets its own modules', async () => {
  expect(await build('ios')).toBe('Apple ipa free')
  expect(await build('android')).toBe('Google apk free')
})

test('a warm build follows a switched feature', async () => {
  expect(await build('ios')).toBe('Apple ipa free')
  expect(project.list('tmp/metro-cache')).not.toEqual([])
  expect(await build('ios', { MODDEF_FEATURES: 'pro' })).toBe('Apple ipa pro')
  setFeatures(project, ['pro'])
  expect(await build('ios')).toBe('Apple ipa pro')
})

test.each([
  [
    'a function',
    '(defaults) => ({ cacheVersion: defaults.cacheVersion + "-mine" })',
    /^\S+-mine moddef \S+$/,
  ],
  ['a promise', 'Promise.resolve({ cacheVersion: "mine" })', /^mine moddef \S+$/],
])('a config that is %s keeps its settings', async (_, config, expected) => {
  project.write('other.config.js', `module.exports = require('moddef.macro/metro')(${config})`)
  const load = "require('metro').loadConfig({ config: 'other.config.js' })"
  const { stdout } = await project.run('node', ['-e', `${load}.then((it) => console.log(it.cacheVersion))`])
  expect(stdout.trim()).toMatch(expected)
})
