const fs = require('node:fs')
const path = require('node:path')
const { withPage } = require('./support/browser')
const { CHECKOUT } = require('./support/commands')
const { Project, example, installProject } = require('./support/project')
const { serveFolder, startServer } = require('./support/servers')
const stall = require('./support/stall')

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

const startApp = (env) =>
  startServer(app, 'npm', ['start'], { ready: /webpack compiled/, env: { BROWSER: 'none', ...env } })

async function expectThermostatToWork(page) {
  expect(await page.getByRole('status').textContent()).toBe('20 °C is 68 °F')
  await page.getByRole('button', { name: 'Warmer' }).click()
  expect(await page.getByRole('status').textContent()).toBe('21 °C is 70 °F')
}

test('its own tests pass', async () => {
  expect((await app.script('test', CI)).output).toMatch(/Tests: +2 passed, 2 total/)
})

test('with `onDemand` in package.json, a test loads only the component that it takes', async () => {
  const before = ['package.json', 'src/components/Stepper.js'].map((file) => [file, app.read(file)])
  const babelMacros = { moddef: { onDemand: true } }
  app.write('package.json', JSON.stringify({ ...JSON.parse(app.read('package.json')), babelMacros }))
  app.write('src/components/Stepper.js', "throw new Error('loaded')")
  app.write(
    'src/lazy.test.js',
    `import { Reading, Stepper } from './components'
    test('lazy', () => { expect(Reading.name).toBe('Reading'); expect(() => Stepper).toThrow('loaded') })`,
  )
  try {
    await app.run('npm', ['test', '--', stall.ownJestCache(app), '--clearCache'], CI)
    const { output } = await app.run('npm', ['test', '--', stall.ownJestCache(app), 'lazy'], CI)
    expect(output).toMatch(/Tests: +1 passed, 1 total/)
  } finally {
    fs.rmSync(app.path('src/lazy.test.js'))
    for (const [file, text] of before) app.write(file, text)
  }
})

test('the development server shows the module that is for development only', async () => {
  const server = await startApp()
  expect(server.result.output).toContain('compiled successfully')
  await withPage(server.url, async (page) => {
    await expectThermostatToWork(page)
    expect(await page.getByLabel('State inspector').textContent()).toBe('{"celsius":21}')
  })
  await server.stop()
})

describe('with a warm cache', () => {
  const { BY_VARIABLE, EDITS, FIRST_SUMMARY } = stall
  let before

  beforeAll(() => {
    before = ['package.json', 'src/index.js'].map((file) => [file, app.read(file)])
    app.write(
      'src/index.js',
      "import { summary } from './stall'\ndocument.getElementById('root').textContent = summary",
    )
  })
  afterAll(() => {
    stall.removeStall(app)
    for (const [file, text] of before) app.write(file, text)
  })

  describe('`test`', () => {
    const runTests = (flag, env) =>
      app.run('npm', ['test', '--', stall.ownJestCache(app), flag], {
        env: { ...CI.env, ...env },
        mayFail: true,
      })

    beforeAll(async () => {
      stall.writeStall(app)
      expect(stall.summaryIn((await runTests('stall')).output)).toBe(FIRST_SUMMARY)
    })

    test.each([...EDITS, BY_VARIABLE])(
      'fails after $name, and the step that it names mends it',
      async ({ make, env, cause, summary }) => {
        make?.(app)
        const stale = await runTests('stall', env)
        expect(stale.output).toContain(`- ${cause}`)
        expect(stale.status).toBe(1)
        await runTests(stale.output.match(/Run Jest once with (--\w+)/)[1], env)
        const mended = await runTests('stall', env)
        expect([mended.status, stall.summaryIn(mended.output)]).toEqual([0, summary])
      },
    )
  })

  describe('`start`', () => {
    let server

    const expectShown = (page, summary) => page.getByText(summary, { exact: true }).waitFor()

    beforeAll(async () => {
      stall.writeStall(app)
      await (await startApp()).stop()
      server = await startApp()
    })
    afterAll(() => server?.stop())

    test('an open page follows an added file, a deleted one, a moved export and a feature', async () => {
      await withPage(server.url, async (page) => {
        await expectShown(page, FIRST_SUMMARY)
        for (const { make, summary } of EDITS) {
          make(app)
          await expectShown(page, summary)
        }
        expect(await page.locator('#root').textContent()).toBe(EDITS.at(-1).summary)
      })
    })

    test('a restart follows a feature switched by a variable', async () => {
      await server.stop()
      server = await startApp(BY_VARIABLE.env)
      expect(server.result.output).toContain('compiled successfully')
      expect(await withPage(server.url, (page) => page.locator('#root').textContent())).toBe(
        BY_VARIABLE.summary,
      )
    })
  })

  test('the production build has neither guard nor shell', async () => {
    const bundle = await buildBundle()
    expect(bundle).toContain('wrapped')
    expect(bundle.match(/moddef|runInThisContext|fingerprint|loader\.js/gi)).toBeNull()
  })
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

describe('with the recipe of docs/eslint.md', () => {
  const FREE_NAMES = {
    'src/App.js': `import moddef from 'moddef.macro'
      moddef\`flat mod components, flat mod climate\`
      export default function App() { return <Reading celsius={comfort} /> }`,
    'src/climate/index.js': "import moddef from 'moddef.macro'\nmoddef`flat(pub) mod rooms, mod sensor`",
    'src/climate/rooms.js': 'export const comfort = 20',
    'src/climate/sensor.js': 'export const drift = 1',
  }

  function buildWith(files) {
    for (const [file, text] of Object.entries({ ...FREE_NAMES, ...files })) app.write(file, text)
    return app.script('build', { ...CI, mayFail: true })
  }

  beforeAll(async () => {
    // Restoring the example has put back its own package.json, which does not name the tarball.
    await app.install()
    const page = fs.readFileSync(path.join(CHECKOUT, 'docs/eslint.md'), 'utf8')

    const manifest = JSON.parse(app.read('package.json'))
    manifest.eslintConfig.extends.push(page.match(/"extends": \["(.+)"\]/)[1])
    app.write('package.json', JSON.stringify(manifest))
  })

  test('the build accepts free names, plain and in JSX', async () => {
    const { status, output } = await buildWith({})
    expect(output).toContain('Compiled successfully')
    expect(status).toBe(0)
  })

  test('the build fails on names that nothing defines', async () => {
    const text = FREE_NAMES['src/App.js'].replace('{comfort}', '{comfort + chill} icon={<Dial />}')
    const { status, output } = await buildWith({ 'src/App.js': text })
    expect(output.match(/'\w+' is not defined +\S+/g).map((line) => line.replace(/ +/g, ' '))).toEqual([
      "'chill' is not defined no-undef",
      "'Dial' is not defined react/jsx-no-undef",
    ])
    expect(status).toBe(1)
  })

  test('the build fails on an import of a private module', async () => {
    const text = `import './climate/sensor'\n${FREE_NAMES['src/App.js']}`
    const { status, output } = await buildWith({ 'src/App.js': text })
    expect(output).toMatch(/Line 1:8: +\[private\][^]*moddef\/errors/)
    expect(status).toBe(1)
  })
})

describe('its TypeScript twin', () => {
  const TWIN = example('create-react-app-typescript')
  let twin

  beforeAll(async () => {
    twin = new Project('create-react-app-typescript')
    twin.copy(TWIN)
    // react-scripts is slow to install, and the tests above are done with it.
    for (const name of ['node_modules', 'package-lock.json']) fs.renameSync(app.path(name), twin.path(name))
    fs.rmSync(twin.path('node_modules/.cache'), { recursive: true, force: true })
    await twin.install()
  })
  afterEach(() => twin.copy(TWIN))

  test('builds with the committed types, and works', async () => {
    expect((await twin.script('build', CI)).output).toContain('Compiled successfully')
    await withPage((await serveFolder(twin, 'build')).url, expectThermostatToWork)
  })

  test('fails to build on a wrong use of a declared name', async () => {
    twin.write('src/App.tsx', twin.read('src/App.tsx').replace('celsius={celsius}', 'celsius="warm"'))
    const { status, output } = await twin.script('build', { ...CI, mayFail: true })
    expect(status).toBe(1)
    expect(output).toContain("TS2322: Type 'string' is not assignable to type 'number'")
  })
})
