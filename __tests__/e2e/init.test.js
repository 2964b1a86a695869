const { barrel, projectWith } = require('./support/inline-project')

test('after `init`, Vite builds, and ESLint 8 with its import plugin and oxlint find only real faults', async () => {
  const project = projectWith('init', {
    'package.json': {
      private: true,
      type: 'module',
      scripts: { build: 'vite build --ssr src/main.js', lint: 'oxlint' },
    },
    '.eslintrc.json': {
      root: true,
      parserOptions: { ecmaVersion: 'latest', sourceType: 'module' },
      extends: ['plugin:import/recommended'],
      rules: {
        'no-unused-expressions': 'error',
        'import/no-extraneous-dependencies': ['error', { devDependencies: false }],
      },
    },
    'src/main.js':
      "import * as all from './all.js'\nimport { total } from './shop/index.js'\nconsole.log(total, all)",
    'src/all.js': "export * from './shop/index.js'",
    'src/shop/index.js': barrel('flat(pub) mod cart'),
    'src/shop/cart.js': 'export const total = 42',
    'src/wrong.js': "export { gone } from './shop/index.js'\nimport './shop/cart.js'",
  })
  await project
    .onNode24()
    .install({ eslint: '8', 'eslint-plugin-import': '2', oxlint: 'latest', vite: 'latest' })
  await project.shell('moddef init && npm run build && oxlint --deny-warnings src')
  expect(project.readAll('dist')).toContain('42')
  const { stdout } = await project.shell('eslint --format json src', { mayFail: true })
  const found = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId, line }) => `${filePath.slice(project.root.length + 1)}:${line} ${ruleId}`),
  )
  expect(found).toEqual(['src/wrong.js:1 import/named', 'src/wrong.js:2 moddef/errors'])
})
