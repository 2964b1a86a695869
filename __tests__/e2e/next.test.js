const { PLANS, barrel, projectWith, setFeatures } = require('./support/inline-project')

let project

beforeAll(async () => {
  project = projectWith('next', {
    ...PLANS,
    'package.json': { private: true },
    'next.config.mjs': "import withModdef from 'moddef.macro/next'\nexport default withModdef({})",
    'src/app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>',
    'src/app/page.js': `
      import { Badge } from '../badge'
      import { plan } from '../plan'
      export default () => <main>{plan}<Badge /></main>`,
    'src/badge/index.js': `'use client'\n${barrel(
      'flat mod use-label',
      'export const Badge = () => <b>{useLabel()}</b>',
    )}`,
    'src/badge/use-label.js': `
      import { useState } from 'react'
      import { plan } from '../plan'
      export const useLabel = () => useState(plan)[0]`,
  })
  await project.install({ next: '16.5.2', react: '19.3.1', 'react-dom': '19.3.1' })
})

/** The page as it is prerendered: the plan in a server component, then in a client component. */
async function build(flag, env) {
  await project.run('npx', ['next', 'build', flag], { env: { NEXT_TELEMETRY_DISABLED: '1', ...env } })
  return project.read('.next/server/app/index.html').match(/<main>(.*)<\/main>/)[1]
}

test.each(['--turbopack', '--webpack'])('a warm `next build %s` follows a switched feature', async (flag) => {
  setFeatures(project, [])
  expect(await build(flag)).toBe('free<b>free</b>')
  setFeatures(project, ['pro'])
  expect(await build(flag)).toBe('pro<b>pro</b>')
  expect(await build(flag, { MODDEF_NO_DEFAULT_FEATURES: '1' })).toBe('free<b>free</b>')
})
