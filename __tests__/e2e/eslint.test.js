const { barrel, projectWith } = require('./support/inline-project')

const FLAT = "import moddef from 'moddef.macro/eslint'\nexport default [moddef.configs.recommended]"

async function lint(project) {
  const { stdout } = await project.shell('eslint --format json src', { mayFail: true })
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(
      ({ ruleId, line, column }) => `${filePath.slice(project.root.length + 1)}:${line}:${column} ${ruleId}`,
    ),
  )
}

test("the rule reads Vue, Svelte and Astro files through each framework's own plugin", async () => {
  const plugins = ['vue', 'svelte', 'astro']
  const project = projectWith('eslint-components', {
    'package.json': { private: true, type: 'module' },
    'eslint.config.js': `
      import moddef from 'moddef.macro/eslint'
      ${plugins.map((name) => `import ${name} from 'eslint-plugin-${name}'`).join('\n')}
      export default [moddef.configs.recommended, ${plugins.map((name) => `...${name}.configs['flat/base']`)}]`,
    'src/App.vue': "<template><p /></template>\n<script setup>\n  import './shop/secret.js'\n</script>",
    'src/Box.svelte': "<p></p>\n\n<script>import './shop/secret.js'</script>",
    'src/Page.astro': "---\nimport './shop/secret.js'\n---\n<p></p>",
    'src/shop/index.js': barrel('mod secret'),
    'src/shop/secret.js': '',
  })
  const packages = [
    'eslint',
    'svelte',
    'vue-eslint-parser',
    ...plugins.map((name) => `eslint-plugin-${name}`),
  ]
  await project.onNode24().install(Object.fromEntries(packages.map((name) => [name, 'latest'])))
  expect(await lint(project)).toEqual([
    'src/App.vue:3:10 moddef/errors',
    'src/Box.svelte:3:16 moddef/errors',
    'src/Page.astro:2:8 moddef/errors',
  ])
})

test('`plugin:moddef/legacy` works through a package that forwards to the plugin', async () => {
  const project = projectWith('eslint-legacy', {
    'package.json': { private: true },
    '.eslintrc.json': {
      extends: ['plugin:moddef/legacy'],
      parserOptions: { ecmaVersion: 2022, sourceType: 'module' },
    },
    'forward/package.json': { name: 'eslint-plugin-moddef', version: '0.0.0' },
    'forward/index.js': "module.exports = require('moddef.macro/eslint')",
    'src/main.js': "import './shop/secret.js'",
    'src/shop/index.js': barrel('mod secret'),
    'src/shop/secret.js': '',
  })
  await project.install({ eslint: '8', 'eslint-plugin-moddef': 'file:forward' })
  expect(await lint(project)).toEqual(['src/main.js:1:8 moddef/errors'])
})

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
  expect(await lint(project)).toEqual([
    'src/main.js:1:8 moddef/errors',
    'src/other/index.js:2:12 moddef/errors',
  ])
})
