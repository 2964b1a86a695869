const fs = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const { CHECKOUT, run } = require('./support/commands')
const { Project, fixture, installProject } = require('./support/project')

const PACKAGE = 'node_modules/moddef.macro'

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
    const besidesCode = shipped.filter((file) => !/^dist\/.*\.js$/.test(file))
    expect(besidesCode).toEqual([
      'LICENSE',
      'README.md',
      'dist/hosts/eslint/index.d.ts',
      'dist/index.d.ts',
      'eslint/package.json',
      'package.json',
    ])
    expect(project.read(`${PACKAGE}/LICENSE`)).toContain('MIT License')
  })

  test.each([
    ['bundler', 'esnext', ['typed.ts']],
    ['nodenext', 'nodenext', ['typed.mts', 'typed.cts']],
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
