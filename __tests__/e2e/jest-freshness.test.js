const { setTimeout: sleep } = require('node:timers/promises')
const { start } = require('./support/commands')
const { ALIKE, LAZY, projectFiles } = require('../support/on-demand')
const { Project } = require('./support/project')
const { BY_VARIABLE, EDITS, FIRST_SUMMARY, ownJestCache, summaryIn, writeStall } = require('./support/stall')

const JEST = 'node_modules/jest/bin/jest.js'
const RERUN_TIMEOUT_MS = 30_000
const FILES = {
  'package.json': JSON.stringify({ private: true, jest: { preset: 'moddef.macro', watchman: false } }),
  'babel.config.json': JSON.stringify({ plugins: ['@babel/plugin-transform-modules-commonjs'] }),
  '.gitignore': 'node_modules',
  'src/other.test.js': "test('other', () => expect(1).toBe(1))",
}

describe.each([27, 29, 30])('Jest %i with the preset', (major) => {
  let project

  const runJest = (flags, env) => project.run('node', [JEST, ownJestCache(project), ...flags], { env })
  const git = (...args) =>
    project.run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args])

  async function testsChosenBy(...flags) {
    const { stdout } = await runJest(['--listTests', '--json', ...flags])
    return JSON.parse(stdout)
  }

  beforeAll(async () => {
    project = new Project(`jest-${major}`)
    for (const [file, text] of Object.entries(FILES)) project.write(file, text)
    await project.install({ jest: `^${major}`, '@babel/plugin-transform-modules-commonjs': '^7' })
    writeStall(project)
    expect(summaryIn((await runJest(['stall'])).output)).toBe(FIRST_SUMMARY)
  })

  test.each([...EDITS, BY_VARIABLE])('follows $name with a warm cache', async ({ make, env, summary }) => {
    make?.(project)
    expect(summaryIn((await runJest(['stall'], env)).output)).toBe(summary)
  })

  test('--findRelatedTests sees a file that `mod *` has only now found', async () => {
    project.write('src/stall/goods/fig.js', 'export const cents = 90')
    expect(await testsChosenBy('--findRelatedTests', 'src/stall/goods/fig.js')).toEqual([
      project.path('src/stall.test.js'),
    ])
  })

  test('--onlyChanged sees a module that only the macro imports', async () => {
    await git('init')
    await git('add', '.')
    await git('commit', '--no-gpg-sign', '--message', 'Start')
    project.write('src/stall/goods/pear.js', 'export const cents = 55')
    expect(await testsChosenBy('--onlyChanged')).toEqual([project.path('src/stall.test.js')])
  })

  test('--watchAll follows every edit without a restart', async () => {
    writeStall(project)
    const flags = [JEST, ownJestCache(project), '--watchAll', '--maxWorkers=2']
    const { result, stop } = start('node', flags, { cwd: project.root })

    async function expectRunToShow(summary) {
      const from = result.output.length
      const hasShown = () =>
        result.output.slice(from).split(`<${summary}>`)[1]?.includes('Ran all test suites')
      const deadline = Date.now() + RERUN_TIMEOUT_MS
      while (!hasShown() && Date.now() < deadline) await sleep(50)
      expect(result.output.slice(from)).toContain(`<${summary}>`)
    }

    try {
      await expectRunToShow(FIRST_SUMMARY)
      for (const { make, summary } of EDITS) {
        make(project)
        await expectRunToShow(summary)
      }
    } finally {
      await stop()
    }
  })

  test('a barrel that loads on demand passes for the eager one', async () => {
    const tests = { ...ALIKE, ...LAZY }
    for (const [file, text] of Object.entries(projectFiles(true, tests))) project.write(`app/${file}`, text)
    const { output } = await project.run('node', [project.path(JEST), ownJestCache(project)], {
      cwd: project.path('app'),
    })
    expect(output).toMatch(new RegExp(`Tests: +${Object.keys(tests).length} passed`))
    expect(output).not.toContain('moddef.macro:')
  })
})
