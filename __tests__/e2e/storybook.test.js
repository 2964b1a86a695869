const { expectText, withPage } = require('./support/browser')
const { barrel, projectWith } = require('./support/inline-project')
const { serveFolder, startServer } = require('./support/servers')

const STORY = 'iframe.html?id=shop--all'
let project

beforeAll(async () => {
  project = projectWith('storybook', {
    'package.json': { private: true, type: 'module' },
    'vite.config.js': "import moddef from 'moddef.macro/vite'\nexport default { plugins: [moddef()] }",
    '.storybook/main.js': `export default {
      framework: '@storybook/html-vite',
      stories: ['../src/*.stories.js'],
      core: { disableTelemetry: true, disableWhatsNewNotifications: true },
    }`,
    'src/shop.stories.js': `
      import * as shop from './shop'
      export default { title: 'Shop' }
      export const All = () => '<output>' + Object.values(shop).join(' ') + '</output>'`,
    'src/shop/index.js': barrel('flat(pub) mod *'),
    'src/shop/apples.js': "export const apples = 'apples'",
  })
  await project.onNode24().install({ storybook: 'latest', '@storybook/html-vite': 'latest', vite: 'latest' })
})

test("`storybook build` takes the plugin from Vite's config", async () => {
  await project.shell('storybook build --quiet')
  const { url } = await serveFolder(project, 'storybook-static')
  await withPage(url + STORY, (page) => expectText(page, 'apples'))
})

test('`storybook dev` follows a new file', async () => {
  const flags = ({ host, port }) => ['dev', '--ci', '--no-version-updates', '-h', host, '-p', port]
  const server = await startServer(project, 'node_modules/.bin/storybook', flags, { ready: /Local:/ })
  await withPage(server.url + STORY, async (page) => {
    await expectText(page, 'apples')
    project.write('src/shop/plums.js', "export const plums = 'plums'")
    await expectText(page, 'apples plums')
  })
  await server.stop()
})
