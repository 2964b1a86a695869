// Vite's own ways to reach a barrel, on the oldest and the newest version.
const { expectText, withPage } = require('./support/browser')
const { barrel, projectWith } = require('./support/inline-project')
const { serveFolder, startVite } = require('./support/servers')

const configWith = (more = '', plugins = 'moddef()') => `
  import moddef from 'moddef.macro/vite'
  export default { plugins: [${plugins}], ${more} }`
const show = (expression) => `document.querySelector('output').textContent = ${expression}`

describe.each([
  ['5', '2'],
  ['latest', 'latest'],
])('Vite %s, with Vitest %s', (vite, vitest) => {
  let project

  beforeAll(async () => {
    project = projectWith(`vite-${vite}`, {
      'package.json': { private: true, type: 'module' },
      'index.html': '<output></output><script type="module" src="/src/main.js"></script>',
    })
    await project.onNode24().install({ vite, vitest, react: '19', 'react-dom': '19', nanoid: '5' })
  })

  beforeEach(() => {
    project.remove('src', 'dist', 'node_modules/.vite')
    project.write('vite.config.js', configWith())
  })

  async function expectBuilt(text, line = 'vite build') {
    const { output } = await project.shell(line)
    const server = await serveFolder(project, 'dist')
    await withPage(server.url, (page) => expectText(page, text))
    await server.stop()
    return output
  }

  async function expectServed(text) {
    const server = await startVite(project)
    await withPage(server.url, (page) => expectText(page, text))
    await server.stop()
    return server.result.output
  }

  test('a worker imports a barrel', async () => {
    project.writeAll({
      'src/main.js': `new Worker(new URL('./work.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => ${show('data')}`,
      'src/work.js': "import { sum } from './math'\npostMessage(sum)",
      'src/math/index.js': barrel('flat(pub) mod *'),
      'src/math/sum.js': "export const sum = 'summed'",
    })
    await expectBuilt('summed')
    await expectServed('summed')
  })

  test("a star is followed through the config's alias, conditions and order of extensions", async () => {
    const resolve = `{ alias: { '@': '${project.path('src')}' }, extensions: ['.jsx', '.js'], conditions: ['mine'] }`
    project.writeAll({
      'vite.config.js': configWith(`resolve: ${resolve}`),
      'src/main.js': barrel('flat mod utils', show("[shout, byOrder, byCondition].join(' ')")),
      'src/utils.js': "export * from '@/text.js'\nexport * from '@/twin'\nexport * from '#picked'",
      'src/text.js': "export const shout = 'alias'",
      'src/twin.js': 'export const other = 1',
      'src/twin.jsx': "export const byOrder = 'order'",
      'src/mine.js': "export const byCondition = 'condition'",
      'src/package.json': {
        type: 'module',
        imports: { '#picked': { mine: './mine.js', default: './twin.js' } },
      },
    })
    await expectBuilt('alias order condition')
    await expectServed('alias order condition')
  })

  test("a package has the names of the browser's build", async () => {
    project.write(
      'src/main.js',
      barrel('use "react-dom/server"::renderToReadableStream', show('typeof renderToReadableStream')),
    )
    await expectBuilt('function')
    await expectServed('function')
  })

  test('the scan finds a package that is imported only behind a barrel', async () => {
    project.writeAll({
      'src/main.js': `import { id } from './ids'\n${show('id.length')}`,
      'src/ids/index.js': barrel('flat(pub) mod *'),
      'src/ids/random.js': "import { nanoid } from 'nanoid'\nexport const id = nanoid()",
    })
    await project.shell('vite optimize')
    const { optimized } = JSON.parse(project.read('node_modules/.vite/deps/_metadata.json'))
    expect(Object.keys(optimized)).toEqual(['nanoid'])
    project.remove('node_modules/.vite')
    expect(await expectServed('21')).not.toMatch(/new dependenc|reloading/i)
  })

  test('the environment is NODE_ENV, as the program sees it, and not the mode', async () => {
    const modules = ['production', 'staging'].map((name) => `${name} for cfg(env = "${name}")`)
    project.writeAll({
      'src/main.js': barrel(`flat mod { ${modules} }`, show('name')),
      'src/production.js': "export const name = 'in production'",
      'src/staging.js': "export const name = 'in staging'",
    })
    await expectBuilt('in production', 'vite build --mode staging')
    await expectBuilt('in staging', 'NODE_ENV=staging vite build')
  })

  test("Vitest's optimizer bundles the package under test", async () => {
    const client = vitest === 'latest' ? 'client' : 'web'
    const optimizer = `{ enabled: true, include: ['shop'] }`
    project.writeAll({
      'vite.config.js': configWith(
        `test: { deps: { optimizer: { ssr: ${optimizer}, ${client}: ${optimizer} } } }`,
      ),
      'src/shop/package.json': { name: 'shop', type: 'module', exports: './index.js' },
      'src/shop/index.js': barrel('flat(pub) mod *'),
      'src/shop/apples.js': 'export const apples = 3',
      'src/shop.test.js': `
        import { expect, test } from 'vitest'
        import { apples } from 'shop'
        test('apples', () => expect(apples).toBe(3))`,
    })
    await project.shell('ln -sfn ../src/shop node_modules/shop')
    expect((await project.shell('vitest run')).output).toMatch(/Tests +1 passed/)
    expect(project.readAll('node_modules/.vite', /shop\.js$/)).toMatch(/apples = 3/)
  })

  describe('without the plugin', () => {
    const ADVICE = /Vite, Vitest, Storybook .*moddef\.macro\/vite/

    beforeEach(() =>
      project.writeAll({
        'vite.config.js': configWith('', ''),
        'src/main.js': barrel('mod a'),
        'src/a.js': '',
        'src/main.test.js': "import './main.js'",
      }),
    )

    test('a build is small, and its page names the plugin', async () => {
      await project.shell('vite build')
      expect(project.readAll('dist').length).toBeLessThan(3000)
      const { url } = await serveFolder(project, 'dist')
      await expect(withPage(url, (page) => expectText(page, 'never'))).rejects.toThrow(ADVICE)
    })

    test('a build that stops at a missing name names the plugin', async () => {
      project.writeAll({
        'src/main.js': "import { a } from './lib'\nconsole.log(a)",
        'src/lib.js': barrel('pub mod a'),
      })
      const { status, output } = await project.shell('vite build', { mayFail: true })
      expect([status, output]).toEqual([1, expect.stringContaining("from 'moddef.macro/vite'")])
    })

    test('the development server names the plugin', async () => {
      const server = await startVite(project)
      await expect(withPage(server.url, (page) => expectText(page, 'never'))).rejects.toThrow(ADVICE)
      await server.stop()
    })

    test('Vitest names the plugin', async () => {
      expect((await project.shell('vitest run', { mayFail: true })).output).toMatch(ADVICE)
    })
  })
})
