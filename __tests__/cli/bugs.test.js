const { constants } = require('node:os')
const { eventually, runCli, spawnCli } = require('../support/cli')
const { createProject } = require('../support/project')
const { ENV, createShop } = require('./shop')

const STACK = /^\s+at .*:\d+:\d+/m
const BUG = /bug in moddef\.macro/
const COMMANDS = [
  'types',
  'check',
  'structure',
  'dependencies',
  'orphans',
  'expand src/index.ts',
  'expand --write',
  'adopt',
]
const BY_HAND = { 'src/old/index.ts': "export * from './a'", 'src/old/a.ts': 'export const a = 1' }

/** Starts the built command in a process that runs `script` first. */
function spawnAfter(script, root, line) {
  const preload = `${createProject({ 'preload.js': script })}/preload.js`
  return spawnCli(root, line.split(' '), { env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } })
}

/** A script that makes these functions of `fs` throw `error`, an expression, for a path that matches. */
const failing = (names, pattern, error) => `const fs = require('node:fs')
  for (const name of ${JSON.stringify(names)}) {
    const real = fs[name]
    fs[name] = (path, ...rest) => {
      if (${pattern}.test(String(path))) throw ${error}
      return real(path, ...rest)
    }
  }`

describe('an internal exception is called a bug, with its stack', () => {
  function expectBug({ status, stderr }, message) {
    expect({ status, stderr }).toEqual({ status: 70, stderr: expect.stringMatching(BUG) })
    expect(stderr).toContain(message)
    expect(stderr).toMatch(STACK)
  }

  /** An environment that throws at any variable but those for colour. */
  const envThrowing = (error) =>
    new Proxy(
      {},
      {
        get(_, name) {
          if (!/COLOR|TERM/.test(String(name))) throw error
        },
      },
    )

  test.each(COMMANDS)('in `moddef %s`', async (line) => {
    const env = envThrowing(new TypeError('out of order'))
    expectBug(await runCli(createShop(BY_HAND).root, line.split(' '), { env }), 'TypeError: out of order')
  })

  test.each([
    ['a plain Error', new Error('out of order')],
    ['a RangeError', new RangeError('out of order')],
    ['a SyntaxError', new SyntaxError('out of order')],
    [
      "an error of Node's with a code",
      Object.assign(new TypeError('out of order'), { code: 'ERR_INVALID_ARG_TYPE' }),
    ],
  ])('if it is %s', async (_, error) => {
    expectBug(await runCli(createShop().root, ['check'], { env: envThrowing(error) }), 'out of order')
  })

  test('and what is thrown need not be an Error', async () => {
    const result = await runCli(createShop().root, ['check'], { env: envThrowing('out of order') })
    expect(result).toMatchObject({ status: 70, stderr: expect.stringMatching(BUG) })
    expect(result.stderr).toContain('out of order')
  })

  test.each(['check', 'types', 'dependencies --format json'])('in a process of `moddef %s`', async (line) => {
    const script = "String.prototype.normalize = () => { throw new TypeError('out of order') }"
    expectBug(await spawnAfter(script, createShop().root, line).finished, 'TypeError: out of order')
  })

  test("while a module is read, which is not the module's fault", async () => {
    const script = failing(['readFileSync', 'openSync'], /cart\.ts$/, "new TypeError('out of order')")
    expectBug(await spawnAfter(script, createShop().root, 'check').finished, 'TypeError: out of order')
  })

  test('in a later round of `moddef types --watch`', async () => {
    const shop = createShop()
    const script = `const { normalize } = String.prototype
      String.prototype.normalize = function (form) {
        if (this.includes('trigger')) throw new TypeError('out of order')
        return normalize.call(this, form)
      }`
    const { result, stop } = spawnAfter(script, shop.root, 'types --watch')
    try {
      await eventually(() => expect(result.stdout + result.stderr).toMatch(/watching/i))
      shop.write({ 'src/trigger.ts': '' })
      await eventually(() => expect(result.stderr).toContain('out of order'))
    } finally {
      await stop()
    }
    expect(result.stderr).toMatch(BUG)
    expect(result.stderr).toMatch(STACK)
  })
})

describe('exit status 2, with no stack, is for', () => {
  function expectRefusal(result, mention) {
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(mention) })
    expect(result.stderr).not.toMatch(STACK)
    expect(result.stderr).not.toMatch(BUG)
  }

  test.each([
    ['chekc', 'Did you mean check?'],
    ['check --format yaml', 'yaml'],
    ['check nowhere', 'nowhere'],
    ['check -p absent', 'absent'],
    ['check --bin absent', 'absent'],
    ['structure --max-depth deep', 'deep'],
    ['structure --focus-on absent', 'absent'],
    ['structure --focus-on cart::{', '--focus-on'],
    ['expand', 'name one file'],
    ['expand src/absent.ts', 'absent.ts'],
    ['adopt absent', 'absent'],
  ])('the wrong use in `moddef %s`', async (line, mention) => {
    expectRefusal(await runCli(createShop().root, line.split(' ')), mention)
  })

  const LOOP = { loop: { link: 'loop' } }
  test.each([
    ['a package.json that does not parse', 'check', { 'package.json': '{ "name": ' }, 'package.json'],
    ['options that do not parse', 'check', { '.babel-plugin-macrosrc.json': '{' }, 'macrosrc.json'],
    ['options with a bug of their own', 'types', { 'babel-plugin-macros.config.js': 'null.oops' }, 'oops'],
    ['a folder to expand', 'expand src', {}, 'src'],
    ['a folder as the manifest', 'check --manifest-path src', {}, 'src'],
    ['a folder where the types go', 'types', { [`${ENV}/file`]: '' }, 'moddef-env.ts'],
    ['a path through a file', 'check src/cart.ts/deeper', {}, 'deeper'],
    ['a loop of links as the project', 'check loop', LOOP, 'loop'],
    ['a loop of links as the manifest', 'check --manifest-path loop/package.json', LOOP, 'loop'],
    ['a loop of links to expand', 'expand loop', LOOP, 'loop'],
    ['a loop of links to adopt', 'adopt loop', LOOP, 'loop'],
    ['a loop of links as the declarations', 'types --declarations loop', LOOP, 'loop'],
    ['a name that is too long', `expand ${'long'.repeat(100)}.ts`, {}, 'longlong'],
  ])('%s', async (_, line, files, mention) => {
    expectRefusal(await spawnCli(createShop(files).root, line.split(' ')).finished, mention)
  })

  // Permissions do not bind root and a disk is not full on request, so these errors are made as Node makes them.
  const WRITES = ['writeFileSync', 'renameSync']
  test.each([
    ['EACCES', 'types', WRITES, /moddef-env/, 'moddef-env.ts'],
    ['ENOSPC', 'types', WRITES, /moddef-env/, 'moddef-env.ts'],
    ['EROFS', 'expand --write', WRITES, /moddef-test-\w+.src/, 'index.ts'],
    ['EACCES', 'adopt --write', WRITES, /moddef-test-\w+.src/, 'index.ts'],
    ['EACCES', 'orphans --fix', WRITES, /moddef-test-\w+.src/, 'index.ts'],
    ['EACCES', 'check', ['readFileSync'], /moddef-test-\w+.package\.json/, 'package.json'],
    ['EIO', 'types', ['readFileSync'], /moddef-test-\w+.tsconfig\.json/, 'tsconfig.json'],
  ])('%s in `moddef %s`, from %j on %s', async (code, line, names, pattern, mention) => {
    const fields = JSON.stringify({ code, errno: -constants.errno[code], syscall: 'open' })
    const error = `Object.assign(new Error(\`${code}: refused, open '\${path}'\`), ${fields}, { path })`
    const { root } = createShop({ ...BY_HAND, 'tsconfig.json': '{}' })
    expectRefusal(await spawnAfter(failing(names, pattern, error), root, line).finished, mention)
  })
})
