const fs = require('node:fs')
const path = require('node:path')
const { findUnexpandingBuild, listMissingSetUp } = require('../../src/features/init')
const { createContext, openProject } = require('../../src/project')
const { runCli, spawnCli } = require('../support/cli')
const { CHECKOUT, createProject, declare } = require('../support/project')

const manifest = (fields) =>
  JSON.stringify({ name: 'app', devDependencies: { 'moddef.macro': '*' }, ...fields }, null, 2)
const project = (files, fields) => createProject({ 'package.json': manifest(fields), ...files })
const read = (root, file) => fs.readFileSync(path.join(root, file), 'utf8')
const open = (root) => openProject(createContext({ cwd: root }), root)

/** In a marked text, «…» is what `init` adds, and ‹…› what it removes. */
const before = (marked) => marked.replace(/«[^]*?»|[‹›]/g, '')
const after = (marked) => marked.replace(/‹[^]*?›|[«»]/g, '')
const imports = (entry, name = 'moddef') => `«import ${name} from 'moddef.macro/${entry}'\n\n»`
const requires = (entry, name = 'moddef') => `«const ${name} = require('moddef.macro/${entry}')\n\n»`
const [VITE, ROLLUP] = [imports('vite'), imports('rollup')]

const SHARED = {
  'shared.js': `export const plain = () => ({ a: 1 })
export function full() { return { plugins: [1] } }
export const later = async () => ({})
export default { plugins: [1] }`,
}
const FROM_SHARED =
  "«import moddef from 'moddef.macro/rollup'\n»import base, { plain, full } from './shared.js'\n"

test.each([
  ['vite.config.js', `${VITE}export default { plugins: [«moddef(), »a()] }`],
  ['vite.config.js', `${VITE}export default {« plugins: [moddef()] »}`],
  [
    'vite.config.ts',
    `\ufeffimport a from "a";«\r\nimport moddef from "moddef.macro/vite";»\r\nimport z from "z";\r\nexport default {\r\n\ta, // why«\r\n\tplugins: [moddef()],»\r\n} satisfies C;`,
  ],
  [
    'vite.config.ts',
    `/// <reference types="x" />\n«import moddef from 'moddef.macro/vite'\n»// @ts-ignore\nimport z from 'z'\nexport default defineConfig(async () => {\n  if (z) return { plugins: [«moddef()»] }\n  const c = { a() { return {} }«, plugins: [moddef()]» }\n  return c as C\n})`,
  ],
  [
    'vite.config.js',
    `import fs from 'node:fs'«\n\nimport moddef from 'moddef.macro/vite'»\n\nimport a from './a'\nexport default {\n  plugins: [«\n    moddef(),»\n    // first\n    a,\n  ].filter(Boolean),\n}`,
  ],
  ['vite.config.js', `${VITE}const plugins = []\nexport default { plugins«: [moddef(), ...plugins]» }`],
  ['vite.config.js', `${VITE}export default mergeConfig(other(), { plugins: «[moddef(), »list()«]» })`],
  [
    'vite.config.js',
    `${imports('vite', 'moddefPlugin')}const moddef = { a: (1)«, plugins: [moddefPlugin()]» }\nexport { moddef as default }`,
  ],
  [
    'vitest.config.js',
    `${VITE}export default { test: { projects: ['a', { extends: true }, { a«, plugins: [moddef()]» }] }«, plugins: [moddef()]» }`,
  ],
  [
    'vitest.config.js',
    `${VITE}export default { test: { typecheck: { enabled: true } }«, plugins: [moddef()]» }`,
  ],
  ['vitest.workspace.js', `${VITE}export default ['packages/*', { a«, plugins: [moddef()]» }]`],
  ['astro.config.mjs', `${VITE}export default defineConfig({ a«, vite: { plugins: [moddef()] }» })`],
  ['nuxt.config.ts', `${VITE}export default defineNuxtConfig({ vite: { a«, plugins: [moddef()]» } })`],
  [
    'webpack.config.js',
    `'use strict'\n${requires('webpack')}/** @type {C} */\nmodule.exports = (env) => env ? [{ plugins: [«moddef()»] }] : { plugins: «[moddef(), ...(»env.list« ?? [])]» }`,
  ],
  [
    'rollup.config.mjs',
    `${ROLLUP}export default ['a', 'b'].map((input) => ({ input«, plugins: [moddef()]» }))`,
  ],
  [
    'tsdown.config.ts',
    `${FROM_SHARED}export default [«{ ...»plain()«, plugins: [moddef()] }», «{ ...»full()«, plugins: [moddef(), full().plugins] }»]`,
  ],
  ['tsdown.config.ts', `${FROM_SHARED}export default { ...base«, plugins: [moddef(), base.plugins]» }`],
  ['tsup.config.ts', `${imports('esbuild')}export default { a«, esbuildPlugins: [moddef()]» }`],
  [
    'build.mjs',
    "import { build } from 'esbuild'«\nimport moddef from 'moddef.macro/esbuild'»\nawait build({ a«, plugins: [moddef()]» })",
  ],
  ['next.config.js', `${requires('next', 'withModdef')}module.exports = «withModdef(»withMDX(config)«)»`],
  [
    'next.config.mjs',
    `${imports('next', 'withModdef')}‹export default ›function config() {}«\n\nexport default withModdef(config)»`,
  ],
  ['metro.config.js', `${requires('metro', 'withModdef')}module.exports = «withModdef(»config«)»`],
  [
    '.storybook/main.js',
    `${imports('vite')}export default {\n  framework: '@storybook/react-vite',«\n  viteFinal: (config) => ({\n    ...config,\n    plugins: [moddef(), ...(config.plugins ?? [])],\n  }),»\n}`,
  ],
  [
    '.storybook/main.js',
    `${imports('webpack')}export default {\n  framework: '@storybook/nextjs',\n  webpackFinal(c) {«\n    c.plugins = [moddef(), ...(c.plugins ?? [])]»\n    return c\n  },\n}`,
  ],
  ['.babelrc', '{\n  // why\n  "presets": []«,\n  "plugins": ["moddef.macro/babel"]»\n}'],
  ['.babelrc', '{ "plugins": ["macros"] }'],
  [
    'babel.config.js',
    "module.exports = function (api) { return { plugins: [«'moddef.macro/babel', »'a'] } }",
  ],
  ['jest.config.js', "module.exports = { «preset: 'moddef.macro', »a }"],
  [
    'jest.config.json',
    '{ "preset": "a"«, "transform": { "\\\\.[cm]?[jt]sx?$": "moddef.macro/jest" }, "dependencyExtractor": "moddef.macro/jest"» }',
  ],
  [
    'jest.config.js',
    "module.exports = { transform: { js: ['‹babel-jest›«moddef.macro/jest»', {}] }«, dependencyExtractor: 'moddef.macro/jest'» }",
  ],
  ['eslint.config.js', `${imports('eslint')}export default tseslint.config(«moddef.configs.recommended, »a)`],
  [
    'eslint.config.js',
    `${imports('eslint')}const all = defineConfig([«moddef.configs.recommended, »...a])\nexport default all`,
  ],
  ['.eslintrc.cjs', "module.exports = { extends: «[require.resolve('moddef.macro/eslintrc'), »'a'«]» }"],
  ['.eslintrc.json', '{ "root": true«, "extends": ["./node_modules/moddef.macro/eslintrc.js"]» }'],
  [
    '.oxlintrc.json',
    '{ "rules": { "eslint/no-unused-expressions": «[»"error"«, { "allowTaggedTemplates": true }]» } }',
  ],
  ['.oxlintrc.json', '{ "rules": { "no-unused-expressions": "off" } }'],
])('it edits %s once: %j', async (file, marked) => {
  const root = project({ ...SHARED, [file]: before(marked) }, { scripts: { build: 'node build.mjs' } })
  expect((await runCli(root, ['init'])).stdout).not.toContain(`In ${file}`)
  expect(read(root, file)).toBe(after(marked))
  expect((await runCli(root, ['init'])).stdout).not.toMatch(/Edited|Created/)
})

test.each([
  ['vite.config.js', "import make from 'a'\nexport default make()", 'what `make()` holds'],
  ['vite.config.js', "import { later } from './shared.js'\nexport default later()", 'what `later()` holds'],
  ['vite.config.js', 'export default { plugins: [], ...rest }', 'what `rest` holds'],
  ['vite.config.js', 'const c = {}\nc.plugins = []\nexport default c', 'assigns to `c.plugins`'],
  ['vite.config.js', 'const a = b, b = a\nexport default a', 'refers to itself'],
  ['vite.config.js', 'export default {', 'cannot be read'],
  ['jest.config.js', "module.exports = { preset: 'ts-jest' }", 'ts-jest cannot expand'],
  ['.eslintrc.yml', 'root: true', 'cannot be read'],
])('it leaves %s, and prints the lines: %j', async (file, text, reason) => {
  const root = project({ ...SHARED, [file]: text })
  const { status, stdout } = await runCli(root, ['init'])
  expect({ status, text: read(root, file) }).toEqual({ status: 1, text })
  expect(stdout.split(reason)[1]).toMatch(/\n {4}.*moddef\.macro\//)
})

test('--dry-run shows what a run then writes: a new config, the script and the types', async () => {
  const files = { 'tsconfig.json': '{}', 'src/index.ts': declare('pub mod a'), 'src/a.ts': 'export {}' }
  const root = project(files, { scripts: { build: 'vite build', test: 'vitest' } })
  const missing = ['In vite.config.mjs, set up Vite.', 'In package.json, add the script check:modules.']
  expect((await runCli(root, ['init', '--dry-run'])).stdout).toMatch(/\+import moddef[^]*moddef-env\.ts/)
  expect(listMissingSetUp(open(root))).toEqual(missing)
  expect((await runCli(root, ['init'])).stdout).toContain('Wrote src/moddef-env.ts')
  expect(read(root, 'package.json')).toContain(
    '"check:modules": "moddef check && moddef types --check",\n    "test"',
  )
  expect(listMissingSetUp(open(root))).toEqual([])
  expect(await runCli(root, ['init'])).toEqual({ status: 0, stdout: 'Nothing to set up.\n', stderr: '' })
})

test('a file that passed Prettier still does', async () => {
  const plugin = `${'a'.repeat(44)}()`
  const root = project({
    'node_modules/prettier': { link: path.join(CHECKOUT, 'node_modules/prettier') },
    'vite.config.js': `export default { plugins: [${plugin}] };\n`,
  })
  await spawnCli(root, ['init']).finished
  expect(read(root, 'vite.config.js')).toContain(`{\n  plugins: [moddef(), ${plugin}],\n};`)
})

test('Create React App needs nothing, and is offered onDemand', async () => {
  const modules = Object.fromEntries(Array.from({ length: 21 }, (_, index) => [`src/m${index}.js`, '']))
  const fields = { dependencies: { 'react-scripts': '5' }, eslintConfig: {} }
  const root = project({ ...modules, 'src/index.js': "export * from './m0'" }, fields)
  expect((await runCli(root, ['init'])).stdout).toMatch(/--on-demand.*\nNothing to set up/)
  expect((await runCli(root, ['init', '--on-demand'])).stdout).toContain('--clearCache')
  expect(read(root, 'package.json')).toBe(
    manifest({ ...fields, babelMacros: { moddef: { onDemand: true } } }),
  )
})

test('with Vite, --on-demand means "always"', async () => {
  const fields = { devDependencies: { vite: '8' }, babelMacros: { moddef: { onDemand: true } } }
  const root = project({ 'vite.config.js': 'export default {}' }, fields)
  await runCli(root, ['init', '--on-demand'])
  expect(JSON.parse(read(root, 'package.json')).babelMacros).toEqual({ moddef: { onDemand: 'always' } })
})

test.each([
  ['2.1.9', true],
  ['3.1.0', false],
])('--on-demand says whether Vitest %s is too old, and nothing of Jest', async (version, isOld) => {
  const files = {
    'vite.config.js': 'export default {}',
    'node_modules/vitest/package.json': JSON.stringify({ name: 'vitest', version }),
  }
  const { stdout } = await runCli(project(files, { devDependencies: { vitest: version } }), [
    'init',
    '--on-demand',
  ])
  expect([stdout.includes('needs Vitest 3.1'), stdout.includes('Jest')]).toEqual([isOld, false])
})

test('in a workspace it edits a shared config once, and only the packages that meet a barrel', async () => {
  const member = (name, fields) => ({
    [`p/${name}/package.json`]: JSON.stringify({ name, ...fields }),
    [`p/${name}/vite.config.js`]: 'export default {}',
    [`p/${name}/root.js`]: { link: '../../eslint.config.js' },
    [`p/${name}/eslint.config.js`]: "import root from './root.js'\nexport default [...root]",
  })
  const barrel = "export * from './a'"
  const root = project(
    {
      'eslint.config.js': 'export default []',
      ...member('core', { exports: './src/index.ts' }),
      ...member('user', { devDependencies: { core: '*' } }),
      ...member('plain', { dependencies: { user: '*' } }),
      ...member('compiled', { scripts: { build: 'tsc' } }),
      ...member('native', { exports: './src/index.ts', 'react-native': 'src/index.ts' }),
      ...member('native-user', { dependencies: { native: '*' } }),
      'p/native/src/index.ts': barrel,
      'p/core/src/index.ts': barrel,
      'p/compiled/src/index.ts': barrel,
    },
    { workspaces: ['p/*'] },
  )
  const { stdout } = await runCli(root, ['init', '--workspace'])
  expect(stdout.match(/(?<=^Edited )\S+/gm)).toEqual([
    'eslint.config.js',
    'p/core/vite.config.js',
    'p/user/vite.config.js',
    'package.json',
  ])
  expect(stdout).toContain('compiled is built by tsc')
})

describe('a package whose source a sibling compiles', () => {
  const UI = { name: 'ui', exports: './src/index.ts' }
  const INSTALLED = { devDependencies: { 'moddef.macro': '*' } }
  const user = (name, config, text) => ({
    [`p/${name}/package.json`]: JSON.stringify({ name, dependencies: { ui: '*' } }),
    [`p/${name}/${config}`]: `export default ${text}`,
  })
  const USERS = {
    ...user('web', 'vite.config.js', '{}'),
    ...user('types', 'vitest.config.js', 'defineConfig({ test: { typecheck: { only: true } } })'),
  }
  const member = (fields) => ({
    'p/ui/package.json': JSON.stringify({ ...UI, ...fields }),
    'p/ui/src/index.ts': "export * from './a'",
  })
  const workspaces = ['p/*']
  const editedIn = (stdout) => stdout.match(/(?<=^Edited )\S*config\S*/gm)

  test('is set up with that sibling, which `adopt` asks for too', async () => {
    const root = project({ ...USERS, ...member() }, { workspaces })
    expect(listMissingSetUp(open(path.join(root, 'p/ui')))).toContain('In p/web/vite.config.js, set up Vite.')
    const { status, stdout } = await runCli(path.join(root, 'p/ui'), ['init'])
    expect([status, editedIn(stdout)]).toEqual([0, ['../web/vite.config.js']])
  })

  test('may be the top of the workspace', async () => {
    const root = project({ ...USERS, 'src/index.ts': "export * from './a'" }, { ...UI, workspaces })
    expect(editedIn((await runCli(root, ['init'])).stdout)).toEqual(['p/web/vite.config.js'])
  })

  test.each([
    [
      'only it has the macro',
      member(INSTALLED),
      { devDependencies: {} },
      'npm install --save-dev moddef.macro',
    ],
    [
      "Plug'n'Play hides the top's",
      { ...member(INSTALLED), '.pnp.cjs': '' },
      {},
      'yarn workspace web add --dev moddef.macro',
    ],
  ])('asks for an install where %s', async (_, files, fields, line) => {
    const root = project({ ...USERS, ...files }, { workspaces, ...fields })
    const { status, stdout } = await runCli(root, ['init', '-p', 'ui'])
    expect([status, stdout.match(/^ {4}\S.*/gm)]).toEqual([1, [`    ${line}`]])
  })
})

test.each([
  [{ build: 'tsc -p .' }, 'tsc'],
  [{ build: 'rimraf dist && npm run build:js', 'build:js': 'cross-env A=1 swc src' }, 'swc'],
  [{ build: 'run-s build:*', 'build:a': 'unbuild' }, 'unbuild'],
  [{ build: 'vite build && svelte-package' }, 'svelte-package'],
  [{ build: 'tsc && vite build' }, undefined],
  [{ build: 'tsc --noEmit' }, undefined],
  [{ build: 'tsc -p tsconfig.types.json' }, undefined],
])('%j cannot expand because of %s', (scripts, tool) => {
  const root = project(
    { 'tsconfig.types.json': '{ "compilerOptions": { "emitDeclarationOnly": true } }' },
    { scripts },
  )
  expect(findUnexpandingBuild(open(root))).toBe(tool)
})

test.each([
  ['{}', '{ "compilerOptions": { "plugins": [{ "name": "moddef.macro" }] } }'],
  [
    '{\n  // Mine.\n  "compilerOptions": {\n    "plugins": [{ "name": "next" }]\n  }\n}\n',
    '{\n  // Mine.\n  "compilerOptions": {\n    "plugins": [{ "name": "next" }, { "name": "moddef.macro" }]\n  }\n}\n',
  ],
  [
    '{ "extends": "./base.json" }',
    '{ "extends": "./base.json", "compilerOptions": { "plugins": [{ "name": "css" }, { "name": "moddef.macro" }] } }',
  ],
])('it turns the editor plugin on in the tsconfig %j', async (before, after) => {
  const root = project({
    'vite.config.js': 'export default {}',
    'base.json': '{ "compilerOptions": { "plugins": [{ "name": "css" }] } }',
    'tsconfig.json': before,
    'src/a.ts': '',
  })
  await runCli(root, ['init'])
  expect(read(root, 'tsconfig.json')).toBe(after)
  expect((await runCli(root, ['init'])).stdout).toBe('Nothing to set up.\n')
})

test('of project references, only the one with the source gets the editor plugin', async () => {
  const root = project({
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./app.json" }, { "path": "./node.json" }] }',
    'app.json': '{ "include": ["src"] }',
    'node.json': '{ "include": ["vite.config.ts"] }',
    'vite.config.ts': 'export default {}',
    'src/a.ts': '',
  })
  await runCli(root, ['init'])
  const configs = ['tsconfig.json', 'app.json', 'node.json']
  expect(configs.filter((name) => read(root, name).includes('moddef.macro'))).toEqual(['app.json'])
})
