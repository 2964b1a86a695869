const fs = require('node:fs')
const { setTimeout: sleep } = require('node:timers/promises')
const { expectText, withPage } = require('./support/browser')
const { fixture, installProject } = require('./support/project')
const { PATIENCE_MS, serveFolder, startServer, startVite } = require('./support/servers')

const AT_FIRST = 'first greeting:first second'

const OPTIONS = '.babel-plugin-macrosrc.json'
let project

/** Each change, and what the program shows after it. */
const CHANGES = [
  [() => project.write('src/parts/third.js', "export const third = 'third'"), `${AT_FIRST} third`],
  [() => fs.rmSync(project.path('src/parts/second.js')), 'first greeting:first third'],
  [
    () => {
      project.write('src/parts/first.js', 'export {}')
      project.write('src/parts/third.js', "export const word = 'moved'")
    },
    'greeting:moved moved',
  ],
  [() => project.write(OPTIONS, '{ "moddef": { "features": ["extra"] } }'), 'extra greeting:moved moved'],
  [() => project.write(OPTIONS, '{ "moddef": { "features": [] } }'), 'greeting:moved moved'],
]

beforeAll(async () => {
  project = await installProject(fixture('vite'))
})

beforeEach(() => {
  for (const name of ['src', OPTIONS]) fs.rmSync(project.path(name), { recursive: true, force: true })
  fs.cpSync(fixture('vite/src'), project.path('src'), { recursive: true })
})

test('the development server follows each change, with no restart and no reload by hand', async () => {
  const server = await startVite(project)
  await withPage(server.url, async (page) => {
    await expectText(page, AT_FIRST)
    for (const [change, text] of CHANGES) {
      change()
      await expectText(page, text)
    }
  })
  await server.stop()
  expect(server.result.output).not.toMatch(/restart/)
})

test('a second build follows a variable', async () => {
  await project.script('build')
  await project.script('build', { env: { MODDEF_FEATURES: 'extra' } })
  const { url } = await serveFolder(project, 'dist')
  await withPage(url, (page) => expectText(page, `extra ${AT_FIRST}`))
})

test('`vite build --watch` follows a new file', async () => {
  const flags = ['node_modules/vite/bin/vite.js', 'build', '--watch', '--outDir', 'watched']
  const { result, stop } = await startServer(project, 'node', flags, { ready: /built in/ })
  const [add] = CHANGES[0]
  // The watcher starts after the first build has been announced.
  await sleep(500)
  add()
  const deadline = Date.now() + PATIENCE_MS
  while (result.output.match(/built in/g).length < 2 && Date.now() < deadline) await sleep(50)
  await stop()
  const scripts = project.list('watched/assets').map((file) => project.read(`watched/assets/${file}`))
  expect(scripts.join('\n')).toContain('third')
})

test('Vitest runs through the same plugin, and a second run follows the changes', async () => {
  const vitest = async (EXPECTED) => (await project.script('test', { env: { EXPECTED } })).output
  expect(await vitest(AT_FIRST)).toMatch(/Tests +1 passed/)
  for (const [change] of CHANGES.slice(0, -1)) change()
  expect(await vitest(CHANGES.at(-2)[1])).toMatch(/Tests +1 passed/)
})
