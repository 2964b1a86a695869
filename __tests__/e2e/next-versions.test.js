const { PLANS, barrel, projectWith } = require('./support/inline-project')
const { startServer } = require('./support/servers')

describe.each([
  ['14', '18', []],
  ['15', '19', ['--turbopack']],
])('Next.js %s', (next, react, devFlags) => {
  let project

  beforeAll(async () => {
    project = projectWith(`next-${next}`, {
      ...PLANS,
      'package.json': { private: true },
      'next.config.js': "module.exports = require('moddef.macro/next')({})",
      'src/pages/index.js': "import { plan } from '../typed'\nexport default () => <main>{plan}</main>",
      'src/typed.ts': barrel('pub use "./plan"::plan', 'export const typed: number = 1'),
    })
    await project.install({
      next,
      react,
      'react-dom': react,
      typescript: '5',
      '@types/react': react,
      '@types/node': '20',
    })
  })

  test('it builds with no warning', async () => {
    expect((await project.shell('next build')).output).not.toMatch(/invalid|unrecognized|warn/i)
    expect(project.read('.next/server/pages/index.html')).toContain('<main>free</main>')
  })

  test(`\`next dev ${devFlags}\` serves the page`, async () => {
    const flags = ({ host }) => ['node_modules/next/dist/bin/next', 'dev', ...devFlags, '-H', host]
    const server = await startServer(project, 'node', flags, { ready: /Ready in/ })
    expect(await (await fetch(server.url)).text()).toContain('<main>free</main>')
    await server.stop()
    expect(server.result.output).not.toMatch(/invalid|unrecognized/i)
  })
})
