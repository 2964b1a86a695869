// What the newest `create-vite` generates, with only the lines that the docs give.
const { expectText, withPage } = require('./support/browser')
const { barrel } = require('./support/inline-project')
const { Project } = require('./support/project')
const { expectFile, expectOutput, serveFolder, startServer, startVite } = require('./support/servers')

const NAMES = "Object.values(shop).join(' ')"
const USES = {
  'react-ts': (project) => {
    project.edit('src/main.tsx', /^/, "import * as shop from './shop'\n")
    project.edit('src/main.tsx', '<App />', `<output>{${NAMES}}</output><App />`)
  },
  'vue-ts': (project) => {
    project.edit('src/App.vue', '</script>', "import * as shop from './shop'\n</script>")
    project.edit('src/App.vue', '<template>', `<template><output>{{ ${NAMES} }}</output>`)
  },
}

describe.each(Object.keys(USES))('%s', (template) => {
  let project
  const addPlums = () => project.write('src/shop/plums.ts', "export const plums: string = 'plums'")

  beforeAll(async () => {
    project = new Project(template).onNode24()
    await project.shell(
      `npm exec --yes --prefer-online create-vite@latest -- . --template ${template} --no-interactive`,
    )
    await project.install({ vitest: 'latest' })
    project.edit('vite.config.ts', /^/, "import moddef from 'moddef.macro/vite'\n")
    project.edit('vite.config.ts', 'plugins: [', 'plugins: [moddef(), ')
    project.writeAll({
      'src/shop/index.ts': barrel('flat(pub) mod *, flat(pub) mod debugging for cfg(debug_assertions)'),
      'src/shop/apples.ts': "export const apples: string = 'apples'",
      'src/shop/debugging.ts': "export const debugging: string = 'debugging'",
      'src/shop.test.ts': `
        import { expect, test } from 'vitest'
        import * as shop from './shop'
        test('the shop', () => {
          console.log('has:', Object.values(shop).sort().join(' '), '.')
          expect(shop.apples).toBe('apples')
        })`,
    })
    USES[template](project)
  })

  beforeEach(async () => {
    project.remove('src/shop/plums.ts')
    await project.shell('moddef types')
  })

  test('its own build passes, and the page has the modules of production', async () => {
    expect((await project.script('build')).output).not.toMatch(/warn|moddef/i)
    const { url } = await serveFolder(project, 'dist')
    await withPage(url, (page) => expectText(page, 'apples'))
  })

  test('a build leaves the types alone', async () => {
    addPlums()
    await project.shell('vite build')
    expect(project.read('src/moddef-env.ts')).not.toContain('plums')
  })

  test('`vite` follows a new file, in the page and in the types', async () => {
    const server = await startVite(project)
    await withPage(server.url, async (page) => {
      await expectText(page, 'apples debugging')
      addPlums()
      await expectText(page, 'apples debugging plums')
    })
    await expectFile(project, 'src/moddef-env.ts', /plums/)
    await server.stop()
  })

  test('a second run of Vitest follows a new file, past the cache on disk', async () => {
    const vitest = async () => (await project.shell('vitest run')).output
    expect(await vitest()).toContain('has: apples debugging .')
    addPlums()
    expect(await vitest()).toContain('has: apples debugging plums .')
  })

  test('`vitest --watch` follows a new file', async () => {
    const flags = ['node_modules/vitest/vitest.mjs', '--watch']
    const { result, stop } = await startServer(project, 'node', flags, { ready: /Waiting for file changes/ })
    expect(result.output).toContain('has: apples debugging .')
    await expectOutput(result, /has: apples debugging plums \./, addPlums)
    await stop()
  })
})
