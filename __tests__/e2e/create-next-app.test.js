// What the newest `create-next-app` generates, with only the lines that the docs give.
const { expectText, withPage } = require('./support/browser')
const { barrel } = require('./support/inline-project')
const { Project } = require('./support/project')
const { expectFile, startServer } = require('./support/servers')

let project

const startNext = (words) =>
  startServer(
    project,
    'node',
    ({ host, port }) => ['node_modules/next/dist/bin/next', ...words, '-H', host, '-p', port],
    { ready: /Ready in/ },
  )

beforeAll(async () => {
  const parent = new Project('create-next-app').onNode24()
  await parent.shell(
    'npm exec --yes --prefer-online create-next-app@latest -- app --yes --skip-install --disable-git',
  )
  project = Object.assign(parent, { root: parent.path('app') })
  await project.install()
  project.edit('next.config.ts', /^/, 'import withModdef from "moddef.macro/next";\n')
  project.edit('next.config.ts', 'export default nextConfig', 'export default withModdef(nextConfig)')
  project.writeAll({
    // The template's own downloads its fonts.
    'app/layout.tsx': `
      import './globals.css'
      export default function Layout({ children }: LayoutProps<'/'>) {
        return <html lang="en"><body>{children}</body></html>
      }`,
    'app/page.tsx': `
      import * as shop from '@/shop'
      export default function Home() {
        return <output>{Object.values(shop).join(' ')}</output>
      }`,
    'shop/index.ts': barrel('flat(pub) mod *, flat(pub) mod debugging for cfg(debug_assertions)'),
    'shop/apples.ts': "export const apples: string = 'apples'",
    'shop/debugging.ts': "export const debugging: string = 'debugging'",
  })
  await project.shell('moddef types')
})

beforeEach(() => project.remove('shop/plums.ts'))

test('its own build passes, and the page has the modules of production', async () => {
  expect((await project.script('build')).output).not.toMatch(/warn|moddef\./i)
  const server = await startNext(['start'])
  await withPage(server.url, (page) => expectText(page, 'apples'))
  await server.stop()
})

test('`next dev` follows a new file, in the page and in the types', async () => {
  const server = await startNext(['dev'])
  await withPage(server.url.replace('127.0.0.1', 'localhost'), async (page) => {
    await expectText(page, 'apples debugging')
    project.write('shop/plums.ts', "export const plums: string = 'plums'")
    await expectText(page, 'apples debugging plums')
  })
  await expectFile(project, 'moddef-env.ts', /plums/)
  await server.stop()
})
