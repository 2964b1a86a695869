const { example, installProject } = require('./support/project')

const FIELD = 'field  36000.0 m²'
const WOOD = 'wood   12.5 ha'
const REPORT = 'packages/survey/src/report.js'
let project

beforeAll(async () => {
  project = await installProject(example('workspace'))
})

/** The result of `npm run check` while a file of the facade has one more line at its top. */
async function checkWith(line) {
  const original = project.read(REPORT)
  project.write(REPORT, `${line}\n${original}`)
  const result = await project.script('check', { mayFail: true })
  project.write(REPORT, original)
  return result
}

test('check passes, and allows a public name of another package', async () => {
  expect(await checkWith('')).toMatchObject({ status: 0 })
  expect(await checkWith("import { diagonal } from '@example/geometry'")).toMatchObject({ status: 0 })
})

test.each([
  ['an import', "import { checkLength } from '@example/geometry'"],
  ['a use', 'import moddef from \'moddef.macro\'; moddef`use "@example/geometry"::checkLength`'],
])('check refuses %s of a pub(crate) name from another package', async (_, line) => {
  const { status, output } = await checkWith(line)
  expect(status).toBe(1)
  expect(output).toContain(`${REPORT}:1:${line.indexOf('checkLength') + 1}`)
  expect(output).toContain('pub(crate) use lengths::checkLength')
})

test.each([
  ['the default feature', {}, ['prelude: circleArea, formatRow, rectangleArea', FIELD]],
  [
    'both features',
    { MODDEF_FEATURES: 'units' },
    ['prelude: circleArea, formatRow, rectangleArea, toAcres, toHectares', FIELD, WOOD],
  ],
  ['no feature', { MODDEF_NO_DEFAULT_FEATURES: '1' }, ['prelude: formatRow']],
])('a build with %s runs', async (_, env, lines) => {
  await project.script('build', { env })
  expect((await project.script('start')).output).toBe(`${lines.join('\n')}\n`)
})

test('the facade loads only the packages that are on, and each name climbs as far as its tier', async () => {
  await project.script('build')
  expect(project.read('packages/survey/dist/index.js')).not.toContain('@example/units')
  async function namesOf(specifier) {
    const script = `import('${specifier}').then(({ own }) => console.log(Object.keys(own).join(' ')))`
    return (await project.run('node', ['-e', script])).stdout.trim()
  }
  expect(await namesOf('./packages/geometry/dist/circle.js')).toBe('TURN circleArea circumference')
  expect(await namesOf('@example/geometry')).toBe('circleArea circumference diagonal rectangleArea')
  expect(await namesOf('@example/survey')).toBe('circleArea circumference formatRow rectangleArea')
})
