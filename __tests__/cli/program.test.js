const { version } = require('../../package.json')
const { runCli, spawnCli } = require('../support/cli')
const { declare } = require('../support/project')
const { ENV, createShop } = require('./shop')

const hasColor = (text) => text.includes('\u001b[')
const MISSING_MODULE = { 'src/index.ts': declare('flat(pub) mod { cart, gone }') }

test.each([[['--help']], [['types', '--help']], [['help', 'types']]])('%j shows an example', async (args) => {
  const { status, stdout, stderr } = await runCli(createShop().root, args)
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  expect(stdout).toMatch(/^Usage: moddef[^]*\nExamples?:\n {2}moddef /)
})

test('--version is that of the package', async () => {
  const result = await spawnCli(createShop().root, ['--version']).finished
  expect(result).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' })
})

test.each([
  ['', 'Usage: moddef'],
  ['tpyes', 'Did you mean types?'],
  ['types --chek', 'Did you mean --check?'],
  ['types a b', 'too many arguments'],
  ['types nowhere', '`nowhere` is not a folder'],
  ['types src/cart.ts', '`src/cart.ts` is not a folder'],
  ['types --watch --check', 'cannot be used with'],
  ['types --declarations', 'argument missing'],
  ['types --declarations=', 'needs a folder'],
  ['types --declarations dist', 'run `tsc --declaration` first'],
  ['types --declarations dist --target amiga', 'Expected a Rust triple'],
  ['types --features charts', 'only with --declarations'],
  ['types --no-default-features', 'only with --declarations'],
])('`moddef %s` is wrong use', async (line, message) => {
  const shop = createShop()
  const result = await runCli(shop.root, line.match(/\S+/g) ?? [])
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
  expect(shop.has(ENV)).toBe(false)
})

test('results go to standard output, and findings to standard error', async () => {
  expect(await createShop(MISSING_MODULE).types()).toEqual({
    status: 1,
    stdout: `Wrote ${ENV}\n`,
    stderr: expect.stringMatching(/^error: .*`gone`.*\n {2}--> src\/index.ts:2:30\n/),
  })
})

test.each([
  [[], {}, []],
  [['stdout'], {}, ['stdout']],
  [['stderr'], {}, ['stderr']],
  [['stdout', 'stderr'], { NO_COLOR: '1' }, []],
  [['stdout', 'stderr'], { NO_COLOR: '' }, ['stdout', 'stderr']],
  [['stdout', 'stderr'], { TERM: 'dumb' }, []],
  [['stdout', 'stderr'], { FORCE_COLOR: '0' }, []],
  [[], { FORCE_COLOR: '1' }, ['stdout', 'stderr']],
])('with the terminals %j and %j, colour goes to %j', async (terminals, env, colored) => {
  const result = await runCli(createShop(MISSING_MODULE).root, ['types', '--check'], { terminals, env })
  expect(['stdout', 'stderr'].filter((name) => hasColor(result[name]))).toEqual(colored)
})

describe('as a process', () => {
  test.each([
    [['types'], ['stdout'], 0],
    [['--help'], ['stdout'], 0],
    [['types', '--check'], ['stdout', 'stderr'], 1],
  ])('%j keeps its status when %j is closed', async (args, closed, status) => {
    const result = await spawnCli(createShop().root, args, { closed }).finished
    expect(result).toEqual({ status, stdout: '', stderr: '' })
  })

  test.each([
    ['a broken package.json', { 'package.json': '{ "name": ' }, 'package.json'],
    ['options that throw', { 'babel-plugin-macros.config.js': "throw new Error('oh no')" }, 'oh no'],
    ['options that lack a package', { 'babel-plugin-macros.config.js': "require('absent')" }, 'absent'],
    ['a tsconfig that extends nothing', { 'tsconfig.json': '{ "extends": "./base" }' }, 'tsconfig.json'],
    [
      'a tsconfig in UTF-16 with no mark',
      { 'tsconfig.json': Buffer.from('{}', 'utf16le') },
      'save it as UTF-8',
    ],
    ['a folder in the way', { [`${ENV}/file`]: '' }, 'cannot write'],
  ])('it explains %s without a stack trace', async (_, files, message) => {
    const result = await spawnCli(createShop(files).root, ['types']).finished
    expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
    expect(result.stderr).toMatch(/^error: /)
    expect(result.stderr).not.toMatch(/^\s+at |Require stack/m)
  })
})
