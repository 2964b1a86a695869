const fs = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const { CHECKOUT, run } = require('./support/commands')
const { Project, fixture, installProject } = require('./support/project')

const PACKAGE = 'node_modules/moddef.macro'
const CONFIGURED_IN_CODE = ['babel', 'esbuild', 'metro', 'next', 'rollup', 'vite', 'webpack']
const HOSTS = [...CONFIGURED_IN_CODE, 'jest']

/** Commits the working tree to a new repository, so that changes are tested before they are committed here. */
async function gitUrlOfWorkingTree() {
  const repository = new Project('repository')
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard']
  const { stdout } = await run('git', listing, { cwd: CHECKOUT })
  for (const file of stdout.split('\0').filter(Boolean)) {
    const source = path.join(CHECKOUT, file)
    if (fs.existsSync(source)) fs.cpSync(source, repository.path(file))
  }
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false']
  await repository.run('git', ['init'])
  await repository.run('git', ['add', '.'])
  await repository.run('git', [...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Snapshot'])
  return `git+${pathToFileURL(repository.root)}`
}

const importsOf = (hosts) => hosts.map((host) => `import ${host} from 'moddef.macro/${host}'\n`).join('')

async function compileAndRun(project) {
  await project.run('node', ['compile.cjs'])
  return (await project.run('node', ['compiled.mjs'])).output
}

test('installed from a git URL, it builds itself and expands a declaration', async () => {
  const project = await installProject(fixture('consumer'), { 'moddef.macro': await gitUrlOfWorkingTree() })
  expect(await compileAndRun(project)).toBe('Hello, user\n')
})

describe('installed from the tarball', () => {
  let project

  beforeAll(async () => {
    project = await installProject(fixture('consumer'), { typescript: '~4.9.5' })
    for (const extension of ['mts', 'cts']) project.write(`typed.${extension}`, project.read('typed.ts'))
    project.write('hosts.mts', `${importsOf(CONFIGURED_IN_CODE)}vite({ features: ['charts'] })`)
  })

  test('it expands a declaration', async () => {
    expect(await compileAndRun(project)).toBe('Hello, user\n')
  })

  test('its command runs', async () => {
    const { stdout } = await project.run('npm', ['exec', '--call', 'moddef types --help'])
    expect(stdout).toMatch(/^Usage: moddef types/)
  })

  test('it holds its code, types, licence and README, and nothing else', () => {
    const shipped = project.list(PACKAGE).filter((file) => !file.startsWith('node_modules/'))
    const besidesCode = shipped.filter((file) => !/^dist\/.*\.m?js$/.test(file))
    expect(besidesCode).toEqual([
      'LICENSE',
      'README.md',
      ...[...HOSTS, 'eslint/index', 'options', 'register'].map((name) => `dist/hosts/${name}.d.ts`).sort(),
      'dist/index.d.ts',
      'eslintrc.d.ts',
      'eslintrc.js',
      'jest-preset.d.ts',
      'jest-preset.js',
      'jest/package.json',
      'package.json',
    ])
    expect(project.read(`${PACKAGE}/LICENSE`)).toContain('MIT License')
  })

  test('it brings no bundler or test runner, and every subpath loads without one', async () => {
    const { packages } = JSON.parse(project.read('package-lock.json'))
    const installed = Object.keys(packages).map((folder) => folder.split('node_modules/').at(-1))
    expect(installed).toContain('moddef.macro')
    expect(installed.filter((name) => [...HOSTS, 'babel-jest', 'eslint'].includes(name))).toEqual([])
    project.write('subpaths.mjs', importsOf(HOSTS))
    expect((await project.run('node', ['subpaths.mjs'])).output).toBe('')
  })

  test.each([
    ['bundler', 'esnext', ['typed.ts', 'hosts.mts']],
    ['nodenext', 'nodenext', ['typed.mts', 'typed.cts', 'hosts.mts']],
  ])('its types hold under the module resolution %s', async (resolution, format, files) => {
    const tsc = [require.resolve('typescript/bin/tsc'), '--noEmit', '--strict', '--lib', 'es2022']
    const modules = ['--moduleResolution', resolution, '--module', format]
    const result = await project.run('node', [...tsc, ...modules, ...files], { mayFail: true })
    expect(result).toMatchObject({ status: 0, output: '' })
  })

  test('its default import type-checks on TypeScript 4.9 without esModuleInterop', async () => {
    const tsc = ['node_modules/typescript/bin/tsc', '--noEmit', '--strict', '--lib', 'es2022', 'typed.ts']
    expect(await project.run('node', tsc, { mayFail: true })).toMatchObject({ status: 0, output: '' })
  })

  test.each(['main.mjs', 'main.cjs'])('%s, run uncompiled, says how to set the macro up', async (file) => {
    const { status, output } = await project.run('node', [file], { mayFail: true })
    expect(status).toBe(1)
    expect(output).toMatch(/^\w*Error: .*moddef.*babel-plugin-macros/ms)
    expect(output).not.toMatch(/TypeError|SyntaxError/)
  })
})

test('the lock file names no registry', () => {
  const { packages } = require('../../package-lock.json')
  expect(Object.values(packages).flatMap(({ resolved }) => resolved ?? [])).toEqual([])
})
