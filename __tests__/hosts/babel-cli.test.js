const { spawnSync } = require('node:child_process')
const { createProject, declare } = require('../support')

const BABEL = require.resolve('@babel/cli/bin/babel.js')
const TO_COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')

/** Each module's default export is its own file's name. */
function textOf(name) {
  const value = JSON.stringify(name)
  return name.endsWith('.json')
    ? value
    : `${name.endsWith('.cjs') ? 'module.exports =' : 'export default'} ${value}`
}

/** `format` is the package's type, or `typeless` for ES modules in a package with none. */
function build(format, names, flags) {
  const root = createProject({
    'package.json': JSON.stringify(format === 'typeless' ? {} : { type: format }),
    'babel.config.json': JSON.stringify({
      plugins: [require.resolve('babel-plugin-macros'), ...(format === 'commonjs' ? [TO_COMMONJS] : [])],
      presets: [require.resolve('@babel/preset-typescript')],
    }),
    'src/index.js': declare('default mod a', 'console.log(a)'),
    ...Object.fromEntries(names.split(' ').map((name) => [`src/${name}`, textOf(name)])),
  })
  const node = (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
  const { status, stderr } = node(BABEL, 'src', '--out-dir', 'lib', ...flags.split(' ').filter(Boolean))
  const entry = `lib/index${/--out-file-extension[ =](\S+)/.exec(flags)?.[1] ?? '.js'}`
  return { status, stderr, load: () => node(entry).stdout.trim() }
}

test.each([
  ['module', 'a.mjs', ''],
  ['module', 'a/index.mjs', ''],
  ['module', 'a.mjs', '--keep-file-extension'],
  ['module', 'a.cjs', '--keep-file-extension'],
  ['module', 'a.cjs', '-x .js -D'],
  ['module', 'a.js a.mjs', '--keep-file-extension'],
  ['module', 'a.mts', '--extensions .js,.mts'],
  ['module', 'a.ts', '-x .js -x .ts --out-file-extension=.mjs'],
  ['module', 'a.json', '--copy-files'],
  ['commonjs', 'a.mjs', ''],
  ['commonjs', 'a.cjs', ''],
  ['commonjs', 'a.cjs', '--keep-file-extension'],
  ['commonjs', 'a.jsx', '--keep-file-extension'],
  ['commonjs', 'a.js', '--out-file-extension .cjs'],
  ['commonjs', 'a.ts a.json', '--extensions .js,.ts --copy-files'],
  ['typeless', 'a.js', '--out-file-extension .mjs'],
  ['typeless', 'a.json', '--out-file-extension .mjs --copy-files'],
])('as %s, the first of %s loads after `babel %s`', (format, names, flags) => {
  const { status, stderr, load } = build(format, names, flags)
  expect([status, stderr, load()]).toEqual([0, '', names.split(' ')[0]])
})

test.each([
  ['module', 'a.cjs', '', /ES module of `a.cjs`[^]*use `--keep-file-extension`/],
  ['typeless', 'a.cjs', '--out-file-extension .mjs', /ES module of `a.cjs`[^]*`--keep-file-extension`/],
  ['module', 'a.jsx', '--keep-file-extension', /`a.jsx`[^]*drop `--keep-file-extension`/],
  ['module', 'a.ts', '', /not compile `a.ts`[^]*--extensions \S*\.js,\S*\.ts`/],
  ['commonjs', 'a.ts a.js', '--copy-files', /not compile `a.ts`[^]*--extensions/],
  ['commonjs', 'a.json', '', /not copy `a.json`[^]*--copy-files/],
  ['module', 'a.js a.mjs', '', /`a.js` and `a.mjs` to one file[^]*--keep-file-extension/],
  ['commonjs', 'a.ts a.js', '-x .js,.ts', /`a.ts` and `a.js` to one file[^]*--ignore/],
])('as %s, %s with `babel %s` builds, and a warning names the flag', (format, names, flags, warning) => {
  expect(build(format, names, flags)).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) })
})
