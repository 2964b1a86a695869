const fs = require('node:fs')
const path = require('node:path')
const { createProject, declare, empty } = require('../support')
const { runCli } = require('../support/cli')

const manifest = (fields) => ({ 'package.json': JSON.stringify({ name: 'app', ...fields }) })
const script = (line) => manifest({ scripts: { go: line } })
const config = (name, body) => ({ [name]: `export default ${body}` })

async function orphansIn(files, ...flags) {
  const { status, stderr } = await runCli(createProject(files), ['orphans', ...flags])
  expect(status).toBe(0)
  return Array.from(stderr.matchAll(/nothing declares or imports `(.*)`/g), ([, file]) => file)
}

const BASE = empty('src/index.ts src/x/a.ts src/dead.ts')

test.each([
  [
    'a set-up file',
    config('vite.config.ts', "defineConfig(() => ({ test: { setupFiles: './src/x/a.ts' } }))"),
  ],
  ['<rootDir>', config('jest.config.js', "{ globalSetup: '<rootDir>/src/x/a' }")],
  ['another rootDir', manifest({ jest: { rootDir: 'src', globalSetup: '<rootDir>/x/a.ts' } })],
  ['a joined path', config('any.conf.js', "{ thing: path.join(__dirname, 'src', 'x', 'a.ts') }")],
  ['an unknown folder', config('any.config.js', '{ thing: `${top()}/src/x/a.ts` }')],
  ['a glob of entries', config('tsdown.config.ts', "{ entry: ['src/**/*.ts', '!src/dead.ts'] }")],
  ['a name with a gap', config('rollup.config.js', 'names.map((name) => ({ input: `src/x/${name}.ts` }))')],
  ['an entry with a passive name', config('vite.config.js', "{ input: { content: 'src/x/a.ts' } }")],
  ['a glob of tests', config('vitest.workspace.ts', "[{ test: { include: ['src/x/*.ts'] } }]")],
  ['a glob from a dot-folder', config('.storybook/main.ts', "{ stories: ['../src/x/*.@(js|ts)'] }")],
  ['an import in a dot-folder', { 'docs/.vitepress/theme/index.ts': "import '../../../src/x/a'" }],
  ['a dotfile', { '.eslintrc.cjs': "require('./src/x/a')" }],
  [
    'what a config imports',
    { 'vite.config.js': "import './tools/base'", ...config('tools/base.js', "{ setup: 'src/x/a.ts' }") },
  ],
  ['JSON with comments', { 'tsconfig.json': '\ufeff// Why\n{ "files": ["src/x/a.ts",], }' }],
  ['TOML', { 'wrangler.toml': '# main = "src/dead.ts"\nmain = "src/x/a.ts"' }],
  ['a handler in YAML', { 'serverless.yml': 'functions:\n  a:\n    role: !Ref b\n    handler: src/x/a.get' }],
  [
    'a workflow',
    { '.github/workflows/ci.yml': 'jobs:\n  lint:\n    steps:\n      - run: |\n          tsx src/x/a.ts' },
  ],
  ['a Dockerfile', { Dockerfile: 'CMD ["node", "dist/x/a.js"]' }],
  ["an extension's manifest", { 'public/manifest.json': '{ "content_scripts": [{ "js": ["x/a.js"] }] }' }],
  ['a script', script('eslint src/dead.ts && node --watch dist/x/a')],
  ['a quoted script', script('concurrently "prettier src/dead.ts" "tsx src/x/a.ts"')],
  ["a runner's glob", script('node --test "src/x/*.ts"')],
  ["a builder's glob", script('tsup src/x/*.ts')],
  ['a forked path', { 'src/index.ts': "fork(path.join(__dirname, 'x', 'a.js')) // './dead.ts'" }],
  ['a path among words', { 'src/index.ts': "exec(`node ${path.join(__dirname, 'x/a.js')} --fast`)" }],
  ['a path in a test', { 'src/b.test.ts': "vi.importActual('./x/a'); go('dead', '/dead')" }],
  ['a component', { 'src/Unused.vue': "<script>import './x/a'</script>" }],
  ['ambient types', { 'src/env.d.ts': "import './x/a'" }],
  ["a page's built script", { 'demo.html': '<script src="dist/x/a.js"></script>' }],
])('%s keeps a file live', async (_, files) => {
  expect(await orphansIn({ ...BASE, ...files })).toEqual(['src/dead.ts'])
})

test.each([
  ["a linter's glob", script('eslint "src/**/*.ts" && prettier --write src/x/a.ts')],
  ['a watched glob', script('nodemon --watch "src/**/*.ts" --ignore src/x/a.ts')],
  ['an alias for a folder', manifest({ imports: { '#src/*': './src/*' } })],
  ['lint-staged', manifest({ 'lint-staged': { '*.ts': 'tsc src/x/a.ts' }, sideEffects: ['src/x/a.ts'] })],
  ['an override', config('eslint.config.js', "[{ files: ['src/x/a.ts', 'src/**'] }]")],
  ['coverage', config('vitest.config.js', "{ test: { coverage: { include: ['src/**', 'src/x/a.ts'] } } }")],
  [
    'an excluded variable',
    { 'a.config.js': "const list = ['src/x/a.ts']; export default { exclude: list }" },
  ],
  ["Tailwind's content", config('tailwind.config.js', "{ content: ['./src/**/*.ts'] }")],
  ["tsconfig's include", { 'tsconfig.test.json': '{ "include": ["src/**/*.ts", "src/x/a.ts"] }' }],
  ["a task's inputs", { 'turbo.json': '{ "tasks": { "test": { "inputs": ["src/**/*.ts"] } } }' }],
  ['a lock file', { 'package-lock.json': '{ "bin": { "a": "src/x/a.ts" } }' }],
  ['an ignored folder', { '.gitignore': '.made', '.made/a.js': "import '../src/x/a'" }],
  ['a string in dead code', { 'src/dead.ts': "new Worker('./x/a.ts')" }],
])('%s does not', async (_, files) => {
  expect(await orphansIn({ ...BASE, ...files })).toEqual(['src/dead.ts', 'src/x/a.ts'])
})

test("the workspace's configs count for its members", async () => {
  const files = {
    ...manifest({ workspaces: ['p/*'] }),
    ...config('vitest.config.js', "{ test: { setupFiles: ['p/a/src/prepare.js'] } }"),
    'knip.json': '{ "workspaces": { "p/a": { "entry": ["src/extra.js"] } } }',
    'p/a/package.json': '{ "name": "a" }',
    ...empty('p/a/src/index.js p/a/src/prepare.js p/a/src/extra.js p/a/src/dead.js'),
  }
  expect(await orphansIn(files, '--workspace')).toEqual(['p/a/src/dead.js'])
})

test.each([
  [
    'next',
    'src/instrumentation-client.ts src/mdx-components.tsx src/app/icon1.tsx src/app/a/opengraph-image.tsx src/app/forbidden.tsx src/pages/a.tsx',
    'src/app/a/card.tsx',
  ],
  ['@sveltejs/kit', 'src/routes/a/+page.server.ts src/hooks.client.ts src/params/id.ts', 'src/routes/a/b.ts'],
  [
    'astro',
    'src/pages/rss.xml.js src/middleware/index.ts src/content/config.ts src/actions/index.ts',
    'src/a.ts',
  ],
  [
    'nuxt',
    'app/composables/a.ts server/api/b.get.ts shared/utils/c.ts app/router.options.ts',
    'app/lib/a.ts',
  ],
  ['@react-router/dev', 'app/root.tsx app/entry.server.tsx app/routes.ts app/home.tsx', 'app/other.tsx'],
  ['expo-router', 'src/app/_layout.tsx', 'src/a.ts'],
  ['expo', 'App.tsx', 'Other.tsx'],
  ['gatsby', 'src/pages/a.js src/api/b.js src/html.js', 'src/templates/a.js'],
  ['@docusaurus/core', 'src/pages/a.js src/theme/Footer/index.js', 'src/a.js'],
  ['vitepress', 'posts.data.ts [id].paths.js', 'a.js'],
  ['@solidjs/start', 'src/app.tsx src/entry-client.tsx src/routes/a.tsx', 'src/a.ts'],
  ['@tanstack/react-start', 'src/router.tsx src/routes/__root.tsx', 'src/a.ts'],
])('%s loads %s', async (name, live, dead) => {
  const files = { ...manifest({ dependencies: { [name]: '*' } }), ...empty(`${live} ${dead}`) }
  if ('app/routes.ts' in files) files['app/routes.ts'] = "export default [index('home.tsx')]"
  expect(await orphansIn(files)).toEqual([dead])
})

test.each([
  ["a bundler's entry", config('webpack.config.js', "{ entry: './src/start' }")],
  ['a page', { 'pages/a.html': '<script type="module" src="../src/start.js"></script>' }],
])('%s is enough to start from', async (_, files) => {
  expect(await orphansIn({ ...files, ...empty('src/start.js src/dead.js') })).toEqual(['src/dead.js'])
})

test('tests under other names are no orphans, and `*` leaves out only the sure ones', async () => {
  const sure = 'src/a.test-d.ts src/b.spec-d.ts src/c.e2e-spec.ts'
  const likely = 'src/d.bench.ts src/e.cy.ts src/f.e2e.ts src/g.story.tsx src/h_test.ts'
  expect(await orphansIn(empty(`src/index.ts src/dead.ts ${sure} ${likely}`))).toEqual(['src/dead.ts'])
  const root = createProject({ 'src/index.ts': declare('pub mod *'), ...empty(`${sure} src/messages.cy.ts`) })
  const { stdout } = await runCli(root, ['expand', 'src/index.ts'])
  expect(stdout.match(/\.\/[\w.-]+/g)).toEqual(['./messages.cy'])
})

test('--verbose says what names each entry point', async () => {
  const files = {
    ...BASE,
    ...script('tsx src/dead.ts'),
    ...config('a.config.js', "{ b: { c: 'src/x/a.ts' } }"),
  }
  const { stderr } = await runCli(createProject(files), ['orphans', '--verbose'])
  expect(stderr).toContain('entry point src/index.ts: the root of the crate\n')
  expect(stderr).toContain('entry point src/dead.ts: `scripts.go` in package.json\n')
  expect(stderr).toContain('entry point src/x/a.ts: `b.c` in a.config.js\n')
})

describe('--fix', () => {
  async function fix(files) {
    const root = createProject({ ...empty('src/index.js src/lost.js'), ...files })
    const { stderr } = await runCli(root, ['orphans', '--fix'])
    return { stderr, text: fs.readFileSync(path.join(root, 'src/index.js'), 'utf8') }
  }

  test.each([
    ['a page', { 'index.html': '<script type="module" src="/src/index.js"></script>' }],
    ['a route', { ...manifest({ dependencies: { next: '*' } }), 'src/pages/a.js': "import '../index'" }],
    ['a bin', { ...manifest({ bin: 'cli.js' }), 'cli.js': "import './src/index'" }],
    ['a script', manifest({ main: 'src/index.js', scripts: { start: 'node src/index.js' } })],
    ['a bundle', config('webpack.config.js', "{ entry: './src/index.js' }")],
    ['Create React App', manifest({ dependencies: { 'react-scripts': '*' } })],
  ])('adds nothing to what %s loads', async (_, files) => {
    expect(await fix(files)).toEqual({
      text: '',
      stderr: expect.stringMatching(/would make the application load it.*add `mod lost` to src\/index.js/),
    })
  })

  test.each([
    ["Vite's", config('vite.config.js', "{ build: { lib: { entry: 'src/index.js' } } }")],
    ["tsup's", script('tsup src/index.js')],
    [
      'a published',
      { ...manifest({ main: 'dist/index.js' }), ...config('rollup.config.js', "{ input: 'src/index.js' }") },
    ],
  ])('declares in %s library', async (_, files) => {
    expect(await fix(files)).toEqual({ stderr: '', text: expect.stringContaining('`mod lost`') })
  })

  const NAMES = ['${a}.js', ...(path.sep === '/' ? ['b\\s.js'] : [])]
  test.each(NAMES)('leaves %s alone, and says why', async (name) => {
    expect(await fix(empty(`src/${name}`))).toEqual({
      text: '',
      stderr: expect.stringContaining('no declaration of this name leads to the file'),
    })
  })
})
