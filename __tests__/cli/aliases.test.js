const path = require('node:path')
const {
  createContext,
  createRecordingContext,
  importedBy,
  isKnownExternal,
  listPlaces,
  resolveSpecifier,
} = require('../../src/project')
const { diagnosticsIn, expectVerdicts } = require('../features/check/verdicts')
const { createProject, declare, empty } = require('../support/project')

const SHOP = {
  'src/index.js': declare('pub mod shop'),
  'src/shop/index.js': declare('mod tax'),
  'src/shop/tax.js': '',
}
const manifest = (fields) => ({ 'package.json': JSON.stringify({ name: 'app', ...fields }) })
const option = (alias) => manifest({ babelMacros: { moddef: { alias } } })
const vite = (alias, head = '') => ({
  'vite.config.ts': `${head}\nexport default defineConfig({ resolve: { alias: ${alias} } })`,
})
const webpack = (resolve, name = 'webpack.config.js') => ({
  [name]: `module.exports = { resolve: ${resolve} }`,
})
const babel = (options) => ({ '.babelrc': `// Babel\n{ plugins: [['module-resolver', ${options}],] }` })
const uses = (name) => manifest({ devDependencies: { [name]: '*' } })
const HERE = "path.resolve(__dirname, 'src/shop')"

test.each([
  ['Vite', '@shop/tax', vite(`{ '@shop': ${HERE} }`)],
  ['a URL', '@/shop/tax', vite("{ '@': fileURLToPath(new URL('./src', import.meta.url)) }")],
  [
    "a folder's URL",
    '@/shop/tax',
    vite("{ '@/': `${top}src/` }", "const top: string = new URL('.', import.meta.url).pathname"),
  ],
  ['from the root', '@/shop/tax?raw', vite("{ '@': '/src' }")],
  ['a list', '@shop/tax', vite(`[{ find: '@shop', replacement: ${HERE} }]`)],
  ['a pattern', '~tax', vite(`[{ find: /^~(.*)$/, replacement: ${HERE} + '/$1' }]`)],
  [
    'a helper and a spread',
    '@shop/tax',
    vite(
      '{ ...own }',
      "const at = (...parts) => join(__dirname, ...parts), own = { '@shop': at('src', 'shop') }",
    ),
  ],
  ['a condition', '@shop/tax', vite(`{ '@shop': isOld ? './old' : ${HERE} }`)],
  ['an alias of an alias', '@shop/tax', vite("{ '@shop': '@/shop', '@': '/src' }")],
  [
    'Vitest',
    '@shop/tax',
    {
      'vitest.config.mts': `const alias = { '@shop': ${HERE} }; export default () => mergeConfig(base, { test: { alias } })`,
    },
  ],
  ['an exact key', 'tax', webpack("{ alias: { tax$: './src/shop/tax.js', fs: false } }")],
  [
    'several targets',
    '@shop/tax',
    webpack(`{ alias: { '@shop': ['./none', ${HERE}] } }`, 'rspack.config.js'),
  ],
  ['modules', 'shop/tax', webpack("{ modules: ['node_modules', 'src'] }", 'webpack.common.js')],
  [
    'a folder of configs',
    '@/shop/tax',
    webpack("{ alias: { '@': path.join(__dirname, '../src') } }", 'build/webpack.base.conf.js'),
  ],
  [
    'an assignment',
    '@shop/tax',
    { 'next.config.js': `exports.webpack = (config) => { config.resolve.alias['@shop'] = ${HERE} }` },
  ],
  [
    'a merge',
    '@shop/tax',
    {
      'next.config.js': `exports.webpack = (c) => { c.resolve.alias = { ...c.resolve.alias, '@shop': ${HERE} } }`,
    },
  ],
  [
    'webpack-chain',
    '@shop/tax',
    { 'vue.config.js': `exports.chainWebpack = (c) => c.resolve.alias.set('a', 'b').set('@shop', ${HERE})` },
  ],
  [
    'Jest',
    '@/shop/tax',
    { 'jest.config.js': "exports.default = { moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' } }" },
  ],
  [
    "Jest's rootDir",
    '@/shop/tax',
    manifest({ jest: { rootDir: 'src', moduleNameMapper: { '^@/(.*)': '<rootDir>/$1' } } }),
  ],
  ['modulePaths', 'shop/tax', { 'jest.config.json': '{ "modulePaths": ["<rootDir>/src"] }' }],
  ['moduleDirectories', 'shop/tax', manifest({ jest: { moduleDirectories: ['node_modules', 'src'] } })],
  ['Babel', '@shop/tax', babel("{ alias: { '@shop': './src/shop' } }")],
  ["Babel's pattern", '@shop-tax', babel(String.raw`{ alias: { '^@shop-(.+)': './src/shop/\\1' } }`)],
  ["Babel's root", 'shop/tax', babel("{ root: ['./src'] }")],
  [
    'Rollup',
    '@shop/tax',
    { 'rollup.config.mjs': `export default { plugins: [alias({ entries: { '@shop': ${HERE} } })] }` },
  ],
  [
    "SvelteKit's own",
    '$shop/tax',
    { 'svelte.config.js': "export default { kit: { alias: { '$shop/*': 'src/shop/*' } } }" },
  ],
  ['$lib', '$lib/../shop/tax', { ...uses('@sveltejs/kit'), 'src/lib/a.js': '' }],
  ['Nuxt', '~~/src/shop/tax', uses('nuxt')],
  ['Docusaurus', '@site/src/shop/tax', uses('@docusaurus/core')],
  ['the option', '@shop/tax', { ...option({ '@shop': './src/shop' }), ...vite("{ '@shop': computed() }") }],
  [
    'the option, from its file',
    '@shop/tax',
    { 'src/.babel-plugin-macrosrc.json': '{ "moddef": { "alias": { "@shop": "./shop" } } }' },
  ],
])('%s: %s leads to the private module', (_, specifier, files) =>
  expectVerdicts({ ...SHOP, ...files, 'src/main.js': `import ‸'${specifier}'` }),
)

describe.each([
  ['unbuilt', {}],
  ['built', empty('dist/shop/tax.js dist/shop/tax.d.ts')],
])('a map into an outDir that is %s', (_, built) => {
  test.each([
    ['#src/shop/tax.js', { imports: { '#src/*': './dist/*' } }, { outDir: 'dist', rootDir: 'src' }],
    ['#tax', { imports: { '#tax': { types: './dist/shop/tax.d.ts' } } }, { declarationDir: 'dist' }],
    ['app/tax', { exports: { './*': './dist/shop/*.js' } }, { outDir: './dist' }],
  ])('%s leads to the source', (specifier, fields, compilerOptions) =>
    expectVerdicts({
      ...SHOP,
      ...built,
      ...manifest(fields),
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'src/main.js': `import ‸'${specifier}'`,
    }),
  )
})

describe('precedence', () => {
  const FILES = empty('src/main.js src/own.js src/typed.js src/chosen.js node_modules/thing/index.js')
  const OWN = vite("{ thing: '/src/own.js' }")
  const PATHS = { 'tsconfig.json': '{ "compilerOptions": { "paths": { "thing": ["./src/typed.js"] } } }' }
  const HOST = { name: 'babel-jest' }

  test.each([
    ["a bundler's alias before a package", OWN, {}, 'src/own.js'],
    ['but not in a build', OWN, HOST, 'node_modules/thing/index.js'],
    ['tsconfig before it', { ...OWN, ...PATHS }, {}, 'src/typed.js'],
    [
      'the option first',
      { ...OWN, ...PATHS, ...option({ thing: './src/chosen.js' }) },
      HOST,
      'src/chosen.js',
    ],
    ['and last, if it says `false`', { ...OWN, ...option({ thing: false }) }, {}, undefined],
    [
      'a package before a mock',
      manifest({ jest: { moduleNameMapper: { thing: '<rootDir>/src/own.js' } } }),
      {},
      'node_modules/thing/index.js',
    ],
    [
      'an alias is not applied to its own target',
      option({ thing: 'thing/index.js' }),
      {},
      'node_modules/thing/index.js',
    ],
    ['whole segments only', vite("{ th: '/src/own.js' }"), {}, 'node_modules/thing/index.js'],
  ])('%s', (_, files, caller, expected) => {
    const root = createProject({ ...FILES, ...files })
    const found = resolveSpecifier(
      createContext({ cwd: root, caller }),
      importedBy(path.join(root, 'src/main.js'), 'thing'),
    )
    expect(found).toBe(expected && path.join(root, expected))
  })

  test('a build reads a config only for what nothing else resolves', () => {
    const root = createProject({ ...FILES, ...vite("{ '@': '/src' }") })
    const { context, inputs } = createRecordingContext({ cwd: root, caller: HOST })
    const resolve = (specifier) =>
      resolveSpecifier(context, importedBy(path.join(root, 'src/main.js'), specifier))
    ;['thing', './own', './missing'].forEach(resolve)
    expect(Object.keys(inputs.files)).not.toContain(path.join(root, 'vite.config.ts'))
    expect(resolve('@/own')).toBe(path.join(root, 'src/own.js'))
    expect(Object.keys(inputs.files)).toContain(path.join(root, 'vite.config.ts'))
  })
})

test('globs and contexts get the aliases too', () => {
  const root = createProject({ ...SHOP, ...vite(`{ '@shop': ${HERE} }`) })
  expect(listPlaces(createContext({ cwd: root }), path.join(root, 'src/index.js'), '@shop/a')).toEqual([
    path.join(root, 'src/shop/a'),
  ])
})

test.each([
  ['virtual-thing/a', option({ 'virtual-thing': false }), true],
  ['react', vite("{ react: 'preact/compat' }"), true],
  ['canvas', webpack('{ alias: { canvas: false } }'), true],
  ['$app/state', uses('@sveltejs/kit'), true],
  ['./$types', uses('@sveltejs/kit'), true],
  ['./+types/home', uses('@react-router/dev'), true],
  ['#imports', uses('nuxt'), true],
  ['@theme/Layout', uses('@docusaurus/core'), true],
  ['$app/state', {}, false],
  ['$lib/missing', uses('@sveltejs/kit'), false],
  ['@/missing', vite("{ '@': '/src' }"), false],
])('whether %s is known to be external, case %#', (specifier, files, expected) => {
  const root = createProject({ ...SHOP, ...files })
  expect(isKnownExternal(createContext({ cwd: root }), path.join(root, 'src/index.js'), specifier)).toBe(
    expected,
  )
})

test.each([
  ['a call', vite("{ '@shop': ‸find('shop'), '@': '/src' }")],
  ['a path above an unknown one', vite("{ '@shop': ‸path.join(__dirname, env.TOP, '../shop') }")],
  ['a table from elsewhere', { ...vite('‸aliases', "import aliases from './aliases'"), 'aliases.js': '' }],
  ['a spread of one', vite("{ ...‸aliases, '@': '/src' }")],
  [
    'a config that does not parse',
    { 'tools/vite.config.json': "{ alias: { '@': '/src' ‸'~': '/src' } }", 'tools/a.js': '' },
  ],
])('%s is a warning that names the option', async (_, files) => {
  const [{ message }] = await expectVerdicts({ ...SHOP, ...files }, 'warning unreadable-config')
  expect(message).toContain('the option `alias`')
})

test.each([
  ['the option is set', { ...vite('aliases'), ...option({}) }],
  [
    'tsconfig has the key',
    {
      ...vite("{ '@': find() }"),
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    },
  ],
  [
    'they are copied from tsconfig',
    { 'jest.config.js': 'exports.a = { moduleNameMapper: pathsToModuleNameMapper(paths) }' },
  ],
  [
    '`alias` means something else',
    {
      'cli.config.js': "exports.flag = { alias: 'v' }",
      'src/app.config.js': 'exports.a = { alias: find() }',
    },
  ],
])('no warning where %s', async (_, files) =>
  expect(await diagnosticsIn(createProject({ ...SHOP, ...files }))).toEqual([]),
)
