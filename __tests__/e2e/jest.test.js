const { example, installProject } = require('./support/project')

let project

beforeAll(async () => {
  project = await installProject(example('jest'))
})

test.each([
  ['without coverage', []],
  ['with coverage', ['--coverage']],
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
