const { execFileSync, spawnSync } = require('node:child_process')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { globSync } = require('tinyglobby')

const CHECKOUT = path.join(__dirname, '../..')
const PATIENCE_MS = 900_000

function node(cwd, args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  })
  return { status, stdout, stderr }
}

const moddef = (cwd, ...args) => node(cwd, [path.join(CHECKOUT, 'dist/cli/main.js'), ...args])

/** A copy of a package's source in which each module notes that it has run. */
function copyOf(installed, pattern) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'moddef-real-')))
  afterAll(() => fs.rmSync(root, { recursive: true, force: true }))
  for (const name of ['package.json', ...globSync(pattern, { cwd: installed })]) {
    fs.cpSync(path.join(installed, name), path.join(root, name))
    const cast = name.endsWith('.ts') ? '(globalThis as any)' : 'globalThis'
    if (/(?<!\.d)\.[jt]s$/.test(name))
      fs.appendFileSync(path.join(root, name), `\n;ORDER: ${cast}.order?.push(${JSON.stringify(name)});\n`)
  }
  fs.mkdirSync(path.join(root, 'node_modules'))
  fs.symlinkSync(CHECKOUT, path.join(root, 'node_modules/moddef.macro'))
  return root
}

/** For each entry: the order in which modules run, its exports, and the size of its minified bundle. */
const observe = (root, entries) =>
  JSON.parse(
    execFileSync(process.execPath, [path.join(__dirname, 'observe.js'), ...entries], {
      cwd: root,
      maxBuffer: 1 << 28,
    }),
  )

const tsc = (root, ...args) => node(root, [require.resolve('typescript/bin/tsc'), ...args]).stdout

/** Without positions, which move. */
const typeErrorsOf = (root) =>
  tsc(root, '--noEmit')
    .replace(/\(\d+,\d+\)/g, '')
    .split('\n')
    .filter((line) => line.includes('error TS'))
    .sort()

/** Declares the tests that take a package there and back. `compare` gets what `look` gives then, and gave at first. */
function thereAndBack(root, look, compareLooks, flags = []) {
  const compare = (...looks) => compareLooks(...looks.map(withSortedOrders))
  let before
  beforeAll(() => void (before = look('before')), PATIENCE_MS)

  test(
    'adopt converts at least 95% of the re-exports, once, and leaves check clean',
    () => {
      const { status, stdout } = moddef(root, 'adopt', '--write', ...flags)
      const [summary, converted, all] = stdout.match(/^Rewrote.*\nConverted (\d+) of (\d+).*/m)
      process.stdout.write(`${stdout.slice(stdout.indexOf(summary))}\n`)
      mayReorder =
        stdout.includes('`*` will take') && 'sideEffects' in require(path.join(root, 'package.json'))
      expect(status).toBe(0)
      expect(converted / all).toBeGreaterThanOrEqual(0.95)
      expect(moddef(root, 'adopt').stdout).toMatch(/^Nothing to adopt/)
      // A published package does not list what only its tests import.
      const { diagnostics } = JSON.parse(moddef(root, 'check', '--format=json').stdout)
      const own = require(path.join(root, 'package.json')).name
      const isUnlisted = ({ message }) =>
        /^`(?!\.)[^`]+` leads to no file/.test(message) && !message.startsWith(`\`${own}`)
      expect(diagnostics.filter((each) => !isUnlisted(each))).toEqual([])
      if (fs.existsSync(path.join(root, 'tsconfig.json'))) expect(moddef(root, 'types').status).toBe(0)
    },
    PATIENCE_MS,
  )

  test('the adopted source behaves as before', () => compare(look('adopted'), before), PATIENCE_MS)

  test(
    'so it does after expand --write, which leaves no trace',
    () => {
      expect(moddef(root, 'expand', '--write')).toMatchObject({ status: 0, stderr: '' })
      const files = globSync('**/*.{js,ts}', { cwd: root, ignore: ['node_modules', 'out'], absolute: true })
      expect(files.filter((file) => fs.readFileSync(file, 'utf8').includes('moddef'))).toEqual([])
      compare(look('expanded'), before)
    },
    PATIENCE_MS,
  )
}

const behaviourOf = (observations) => observations.map(({ order, exports }) => ({ order, exports }))

/** `*` loads in its own order, which `adopt` allows only where package.json says that nothing has side effects. */
let mayReorder = false
const withSortedOrders = (value) =>
  JSON.parse(JSON.stringify(value), (key, each) => (key === 'order' && mayReorder ? each.sort() : each))

module.exports = { behaviourOf, copyOf, node, observe, thereAndBack, tsc, typeErrorsOf }
