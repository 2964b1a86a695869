const { example, installProject } = require('./support/project')

let project

beforeAll(async () => {
  project = await installProject(example('jest'))
})

test.each([
  ['without coverage', []],
  ['with coverage', ['--coverage']],
  ['with the preset beside babel-plugin-macros', ['--preset=moddef.macro']],
])('its own tests pass %s', async (_, flags) => {
  const { output } = await project.run('npm', ['test', '--', '--runInBand', ...flags])
  expect(output).toMatch(/Tests: +3 passed, 3 total/)
})

test('the built library loads without the module that is for tests only', async () => {
  await project.script('build')
  expect(project.list('dist')).toEqual(['cart.js', 'index.js', 'tax.js'])
  const { stdout } = await project.run('node', ['-p', "Object.keys(require('.')).sort().join()"])
  expect(stdout).toBe('addItem,subtotal,total\n')
})

test('what @babel/cli writes has no guard, even in the environment of tests', async () => {
  const { stdout } = await project.run('npx', ['babel', 'src/index.js'], { env: { NODE_ENV: 'test' } })
  expect(stdout).toContain('./samples')
  expect(stdout).not.toMatch(/moddef|runInThisContext/)
})
