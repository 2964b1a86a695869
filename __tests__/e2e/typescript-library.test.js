const fs = require('node:fs')
const { Project, example, installProject } = require('./support/project')

const NAME = 'moddef-example-typescript-library'
const PROGRAM = `
  import { convert, format, type Length, units } from '${NAME}'

  const run: Length = { amount: 5, unit: units.kilometre }
  console.log(format(run, units.mile), convert(run, units.metre).toFixed())

  export async function wrongUses() {
    // @ts-expect-error: not a unit
    format(run, 'miles')
    // @ts-expect-error: its feature is off
    units.nauticalMile
    // @ts-expect-error: private
    ;(await import('${NAME}')).round
  }`
let library

beforeAll(async () => {
  library = await installProject(example('typescript-library'))
  await library.script('build')
})

test.each([
  ['nodenext', 'nodenext'],
  ['bundler', 'esnext'],
])(
  'a consumer with neither the macro nor Babel type-checks under %s, and runs',
  async (resolution, format) => {
    const consumer = new Project('library-consumer')
    const packed = await library.run('npm', ['pack', '--silent', '--pack-destination', consumer.root])
    consumer.write('package.json', '{ "type": "module" }')
    consumer.write('main.ts', PROGRAM)
    await consumer.run('npm', ['install', `./${packed.stdout.trim()}`])
    expect(fs.readdirSync(consumer.path('node_modules'))).toEqual(['.package-lock.json', NAME])

    const modules = ['--moduleResolution', resolution, '--module', format]
    await consumer.run('node', [require.resolve('typescript/bin/tsc'), '--strict', ...modules, 'main.ts'])
    expect((await consumer.run('node', ['main.js'])).output).toBe('3.11 mi 5000\n')
  },
)

test('publint and Are the Types Wrong pass it', async () => {
  expect(await library.script('check:package', { mayFail: true })).toMatchObject({ status: 0 })
})

test.each([
  ['publint', ['--strict'], 'All good'],
  ['attw', [], 'No problems found'],
])("%s passes the macro's own tarball", async (tool, flags, verdict) => {
  const command = ['exec', '--no', '--', tool, process.env.E2E_TARBALL, ...flags]
  expect((await library.run('npm', command)).output).toContain(verdict)
})

test('a feature reaches both the code and the types', async () => {
  await library.script('build', { env: { MODDEF_FEATURES: 'nautical' } })
  for (const file of ['index.js', 'index.d.ts'])
    expect(library.read(`dist/units/${file}`)).toContain('./nautical.js')
})
