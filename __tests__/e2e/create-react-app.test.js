const { withPage } = require('./support/browser')
const { example, installProject } = require('./support/project')
const { serveFolder, startServer } = require('./support/servers')

const CI = { env: { CI: 'true' } }
const DECLARATION = /import moddef[^`]*`[^`]*`/
const HAND_WRITTEN = {
  'src/App.js': "import { Reading, Stepper } from './components'\nconst Inspector = undefined",
  'src/components/index.js':
    "export { default as Reading } from './Reading'\nexport { default as Stepper } from './Stepper'",
}
let app

beforeAll(async () => {
  app = await installProject(example('create-react-app'))
})

async function buildBundle() {
  await app.script('build', CI)
  const scripts = app.list('build').filter((file) => file.endsWith('.js'))
  return scripts.map((file) => app.read(`build/${file}`)).join('\n')
}

async function expectThermostatToWork(page) {
  expect(await page.getByRole('status').textContent()).toBe('20 °C is 68 °F')
  await page.getByRole('button', { name: 'Warmer' }).click()
  expect(await page.getByRole('status').textContent()).toBe('21 °C is 70 °F')
}

test('its own tests pass', async () => {
  expect((await app.script('test', CI)).output).toMatch(/Tests: +2 passed, 2 total/)
})

test('the development server shows the module that is for development only', async () => {
  const server = await startServer(app, 'npm', ['start'], {
    ready: /webpack compiled/,
    env: { BROWSER: 'none' },
  })
  expect(server.result.output).toContain('compiled successfully')
  await withPage(server.url, async (page) => {
    await expectThermostatToWork(page)
    expect(await page.getByLabel('State inspector').textContent()).toBe('{"celsius":21}')
  })
  await server.stop()
})

describe('the production build', () => {
  let bundle

  beforeAll(async () => {
    bundle = await buildBundle()
  })

  test('renders and reacts to a click', async () => {
    const server = await serveFolder(app, 'build')
    await withPage(server.url, async (page) => {
      await expectThermostatToWork(page)
      expect(await page.getByLabel('State inspector').count()).toBe(0)
    })
  })

  test('holds neither the module that is switched off nor the macro', () => {
    expect(bundle).toContain('Warmer')
    expect(bundle.match(/state inspector|moddef/gi)).toBeNull()
  })

  describe('against its hand-written twin', () => {
    beforeAll(() => {
      for (const [file, lines] of Object.entries(HAND_WRITTEN)) {
        app.write(file, app.read(file).replace(DECLARATION, lines))
      }
    })
    afterAll(() => app.copy(example('create-react-app')))

    test('is no larger', async () => {
      expect(app.list('src').filter((file) => app.read(`src/${file}`).includes('moddef'))).toEqual([])
      expect(bundle.length).toBeLessThanOrEqual((await buildBundle()).length)
    })
  })
})
