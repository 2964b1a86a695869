const { PLANS, projectWith } = require('./support/inline-project')
const { startServer } = require('./support/servers')

describe.each([
  ['14', '18', '--turbo'],
  ['15', '19', '--turbopack'],
])('Next.js %s', (next, react, turbopack) => {
  let project

  beforeAll(async () => {
    project = projectWith(`next-${next}`, {
      ...PLANS,
      'package.json': { private: true },
      'next.config.js': "module.exports = require('moddef.macro/next')({})",
      'src/pages/index.js': "import { plan } from '../plan'\nexport default () => <main>{plan}</main>",
    })
    await project.install({ next, react, 'react-dom': react })
  })

  test('it builds with no warning', async () => {
    expect((await project.shell('next build')).output).not.toMatch(/invalid|unrecognized|warn/i)
    expect(project.read('.next/server/pages/index.html')).toContain('<main>free</main>')
  })

  test(`\`next dev ${turbopack}\` serves the page`, async () => {
    const flags = ({ host }) => ['node_modules/next/dist/bin/next', 'dev', turbopack, '-H', host]
    const server = await startServer(project, 'node', flags, { ready: /Ready in/ })
    expect(await (await fetch(server.url)).text()).toContain('<main>free</main>')
    await server.stop()
    expect(server.result.output).not.toMatch(/invalid|unrecognized/i)
  })
})
