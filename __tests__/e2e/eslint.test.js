const { barrel, projectWith } = require('./support/inline-project')

const FLAT = "import moddef from 'moddef.macro/eslint'\nexport default [moddef.configs.recommended]"

test.each(['8', 'latest'])('ESLint %s reports a private module and a fault in a template', async (eslint) => {
  const project = projectWith('eslint', {
    'package.json': { private: true, type: 'module' },
    'eslint.config.js': FLAT,
    'src/main.js': "import './shop/secret.js'",
    'src/shop/index.js': barrel('mod secret'),
    'src/shop/secret.js': '',
    'src/other/index.js': barrel('mod missing'),
  })
  await project.onNode24().install({ eslint })
  const { stdout } = await project.shell('eslint --format json src', { mayFail: true })
  const found = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId, line }) => `${filePath.slice(project.root.length + 1)}:${line} ${ruleId}`),
  )
  expect(found).toEqual(['src/main.js:1 moddef/errors', 'src/other/index.js:2 moddef/errors'])
})
