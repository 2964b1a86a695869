const { runCli } = require('../support/cli')
const { declare } = require('../support/project')
const { ENV, createShop } = require('./shop')

const json = JSON.stringify
const OPTIONS = { moddef: { root: 'app' } }
const WROTE = { status: 0, stdout: `Wrote ${ENV}\n`, stderr: '' }

describe('options', () => {
  test.each([
    ['package.json', json({ babelMacros: OPTIONS })],
    ['.babel-plugin-macrosrc', json(OPTIONS)],
    ['.babel-plugin-macrosrc.json', json(OPTIONS)],
    ['.babel-plugin-macrosrc.yaml', 'moddef:\n  root: app/main.ts'],
    ['.babel-plugin-macrosrc.yml', 'moddef:\n  root: app'],
    ['.babel-plugin-macrosrc.js', `module.exports = ${json(OPTIONS)}`],
    ['babel-plugin-macros.config.js', `module.exports = ${json(OPTIONS)}`],
  ])('are read from %s', async (file, text) => {
    const shop = createShop({ 'app/main.ts': '', [file]: text })
    expect(await shop.types()).toEqual({ ...WROTE, stdout: 'Wrote app/moddef-env.ts\n' })
  })

  test.each([
    [{ rot: 'src' }, /unknown option `rot`[^]*package.json:1:/],
    [{ root: 'gone' }, /the option `root` is `gone`/],
  ])('%j make the project unreadable', async (moddef, message) => {
    const shop = createShop({ 'package.json': json({ babelMacros: { moddef } }) })
    expect(await shop.types()).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
  })

  test('from the environment do not change the file', async () => {
    const shop = createShop({
      'src/index.ts': declare('pub mod cart for cfg(any(feature = "cart", target_os = "ios", test))'),
    })
    await shop.types()
    const env = { NODE_ENV: 'test', MODDEF_FEATURES: 'cart', MODDEF_CFG: 'target_os="ios"' }
    expect(await runCli(shop.root, ['types', '--check'], { env })).toMatchObject({ status: 0, stderr: '' })
  })
})

describe('the project', () => {
  test('is the package that the folder lies in, wherever the command runs', async () => {
    const [first, second] = [createShop(), createShop()]
    expect(await runCli(first.at('src'), ['types'])).toEqual(WROTE)
    expect(await runCli(first.root, ['types', second.root])).toEqual(WROTE)
    expect(second.read(ENV)).toBe(first.read(ENV))
  })

  test('may lie in a folder with an odd name', async () => {
    const odd = "[id] (it's) 商店*"
    const shop = createShop({
      [`${odd}/package.json`]: '{}',
      [`${odd}/tsconfig.json`]: json({ include: ['src'] }),
      [`${odd}/src/index.ts`]: declare('pub mod till'),
      [`${odd}/src/till.ts`]: '',
    })
    expect(await shop.types(odd)).toEqual(WROTE)
    expect(shop.read(`${odd}/${ENV}`)).toContain('./till.js')
  })

  test('leaves out dot folders, other packages and what git ignores', async () => {
    const folders = ['src/.cache', 'src/vendor', 'src/out', 'src/node_modules/x']
    const broken = Object.fromEntries(folders.map((folder) => [`${folder}/index.ts`, declare('mod gone')]))
    const shop = createShop({
      ...broken,
      '.gitignore': 'out/\r\n',
      'src/vendor/package.json': '{"name":"v"}',
    })
    expect(await shop.types()).toEqual(WROTE)
  })
})

describe('tsconfig', () => {
  const vite = (app) => ({
    'tsconfig.json': json({
      files: [],
      references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
    }),
    'tsconfig.node.json': json({ include: ['vite.config.ts'] }),
    'tsconfig.app.json': json(app),
  })

  test.each([
    ['an empty one', { 'tsconfig.json': '{}' }],
    ['one with a BOM and comments', { 'tsconfig.json': '\ufeff{ /* app */ "include": ["src",], }' }],
    ['one that lists it', { 'tsconfig.json': json({ files: ['./src/index.ts', `./${ENV}`] }) }],
    ['references', vite({ include: ['src'] })],
    ['a jsconfig', { 'jsconfig.json': json({ include: ['src'] }) }],
  ])('%s includes the file', async (_, files) => {
    const shop = createShop(files)
    expect(await shop.types()).toEqual(WROTE)
    expect(shop.read(ENV)).toContain('./cart.js')
  })

  test.each([
    ['tsconfig.json', { 'tsconfig.json': json({ files: ['src/index.ts'] }) }],
    ['tsconfig.json', { 'tsconfig.json': json({ exclude: ['**/*-env*'] }) }],
    [
      'tsconfig.json',
      { 'tsconfig.json': json({ extends: './base' }), 'base.json': json({ include: ['src/index.ts'] }) },
    ],
    ['jsconfig.json', { 'jsconfig.json': json({ include: ['src/**/*.js'] }) }],
    ['tsconfig.app.json', vite({ files: ['src/index.ts'] })],
  ])('warns that %s misses the file (%#)', async (name, files) => {
    const { status, stderr } = await createShop(files).types()
    expect(status).toBe(0)
    expect(stderr).toContain(`warning: ${name} does not include \`${ENV}\``)
    expect(stderr).toContain(`help: add "${ENV}" to its "files"`)
  })
})
