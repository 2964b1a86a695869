// Whatever decides where a specifier leads is an input, so a cached barrel notices an edit to it.
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { CHECKOUT, compileFile, createProject, declare, writeFiles } = require('../support')
const { installed } = require('../support/packages')

const TO_COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')
const IN_JEST = { envName: 'test', caller: { name: 'babel-jest' }, babel: { plugins: [TO_COMMONJS] } }
const BARREL = 'src/barrel/index.js'
const OLD = 'export const before = 1'
const NEW = 'export const after = 2'

// The compiled barrel comes on standard input, since a new file in the project could itself count as a change.
// Node knows no aliases, so the project's modules are empty objects.
const LOAD = `const { createRequire, isBuiltin } = require('node:module')
const real = createRequire(require('node:path').resolve('${BARREL}'))
const load = (name) => (isBuiltin(name) || name.includes('moddef.macro') ? real(name) : {})
try {
  const code = require('node:fs').readFileSync(0, 'utf8')
  new Function('module', 'exports', 'require', code)(module, {}, Object.assign(load, real))
  process.stdout.write('runs')
} catch (error) {
  process.stdout.write(error.name)
}`

const json = JSON.stringify
const listing = (specifier) => ({ [BARREL]: declare(`pub mod all { pub use "${specifier}"::* }`) })
const paths = (target, more) => json({ compilerOptions: { paths: { '@x': [target].flat() }, ...more } })
const ALIASED = { ...listing('@x'), 'lib/old.js': OLD, 'lib/new.js': NEW }

const manifest = (fields) => ({ 'node_modules/kit/package.json': json({ name: 'kit', ...fields }) })
const kit = (fields) => ({
  ...listing('kit'),
  ...manifest(fields),
  'node_modules/kit/old.js': OLD,
  'node_modules/kit/new.js': NEW,
})
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [`${folder}/${file}`, text]))

const EXTENDING = { ...ALIASED, 'tsconfig.json': json({ extends: './config/base.json' }) }
const EXTENDED = { ...EXTENDING, 'config/base.json': paths('../lib/old.js') }
const EDITED_BASE = { 'config/base.json': paths('../lib/new.js') }
const STARS_KIT = {
  [BARREL]: declare('flat mod a', 'export const copy = () => after'),
  'src/barrel/a.js': "export * from 'kit'",
}

/** A project, and an edit that changes its barrel's expansion. */
const CHANGES = {
  '`paths` in tsconfig.json': [
    { ...ALIASED, 'tsconfig.json': paths('./lib/old.js') },
    { 'tsconfig.json': paths('./lib/new.js') },
  ],
  '`paths` in the tsconfig that it extends': [EXTENDED, EDITED_BASE],
  '`paths` two tsconfigs up': [
    {
      ...EXTENDING,
      'config/base.json': json({ extends: './root' }),
      'config/root.json': paths('../lib/old.js'),
    },
    { 'config/root.json': paths('../lib/new.js') },
  ],
  '`paths` in the first of an array of `extends`': [
    {
      ...EXTENDED,
      'tsconfig.json': json({ extends: ['./config/base', './config/more'] }),
      'config/more.json': '{}',
    },
    EDITED_BASE,
  ],
  'new `paths` in the last of an array of `extends`': [
    {
      ...EXTENDED,
      'tsconfig.json': json({ extends: ['./config/base', './config/more'] }),
      'config/more.json': '{}',
    },
    { 'config/more.json': paths('../lib/new.js') },
  ],
  '`paths` in a tsconfig from a package': [
    {
      ...ALIASED,
      'tsconfig.json': json({ extends: 'base/tsconfig.json' }),
      'node_modules/base/package.json': json({ name: 'base' }),
      'node_modules/base/tsconfig.json': paths('../../lib/old.js'),
    },
    { 'node_modules/base/tsconfig.json': paths('../../lib/new.js') },
  ],
  '`baseUrl` in the tsconfig that it extends': [
    {
      ...EXTENDING,
      'config/base.json': paths('./x.js', { baseUrl: '../one' }),
      'one/x.js': OLD,
      'two/x.js': NEW,
    },
    { 'config/base.json': paths('./x.js', { baseUrl: '../two' }) },
  ],
  '`paths` in a referenced tsconfig': [
    {
      ...ALIASED,
      'tsconfig.json': json({ files: [], references: [{ path: './tsconfig.app.json' }] }),
      'tsconfig.app.json': paths('./lib/old.js', { allowJs: true }),
    },
    { 'tsconfig.app.json': paths('./lib/new.js', { allowJs: true }) },
  ],
  '`paths` in jsconfig.json': [
    { ...ALIASED, 'jsconfig.json': paths('./lib/old.js') },
    { 'jsconfig.json': paths('./lib/new.js') },
  ],
  '`paths` in the config that jsconfig.json extends': [
    { ...ALIASED, 'jsconfig.json': EXTENDING['tsconfig.json'], 'config/base.json': paths('../lib/old.js') },
    EDITED_BASE,
  ],
  'a nearer tsconfig.json': [EXTENDED, { 'src/tsconfig.json': paths('../lib/new.js', { allowJs: true }) }],
  "a package's `exports`": [kit({ exports: './old.js' }), manifest({ exports: './new.js' })],
  "a package's `main`": [kit({ main: 'old.js' }), manifest({ main: 'new.js' })],
  'the `exports` of a package that a module stars': [
    { ...kit({ exports: './old.js' }), ...STARS_KIT },
    manifest({ exports: './new.js' }),
  ],
  '`imports`': [
    { ...ALIASED, ...listing('#x'), 'package.json': json({ imports: { '#x': './lib/old.js' } }) },
    { 'package.json': json({ imports: { '#x': './lib/new.js' } }) },
  ],
  'a nearer copy of a package': [
    kit({ main: 'old.js' }),
    under('src', installed('kit', { 'index.js': NEW })),
  ],
  'a nearer copy in a node_modules that was there': [
    { ...kit({ main: 'old.js' }), ...under('src', installed('other', { 'index.js': '' })) },
    under('src', installed('kit', { 'index.js': NEW })),
  ],
  'the link to a package': [
    { ...listing('kit'), 'one/index.js': OLD, 'two/index.js': NEW, 'node_modules/kit': { link: '../one' } },
    { 'node_modules/kit': { link: '../two' } },
  ],
  'a missing package that gets installed': [STARS_KIT, installed('kit', { 'index.js': NEW })],
  'a missing package that gets installed in its scope': [
    {
      ...STARS_KIT,
      'src/barrel/a.js': "export * from '@s/kit'",
      ...installed('@s/other', { 'index.js': '' }),
    },
    installed('@s/kit', { 'index.js': NEW }),
  ],
  'a package that gets built': [
    { ...STARS_KIT, ...manifest({ exports: './dist/index.js' }) },
    { 'node_modules/kit/dist/index.js': NEW },
  ],
  'a package that a condition asks for': [
    { [BARREL]: declare('pub mod a for cfg(dependency("kit"))'), 'src/barrel/a.js': '' },
    installed('kit', { 'index.js': '' }),
  ],
  "a file that shadows an alias's folder": [
    { ...listing('@x'), 'tsconfig.json': paths('./lib/x'), 'lib/x/index.js': OLD },
    { 'lib/x.js': NEW },
  ],
  "a file that shadows an alias's target by its extension": [
    { ...listing('@x'), 'tsconfig.json': paths('./lib/x'), 'lib/x.js': OLD },
    { 'lib/x.ts': NEW },
  ],
  "a file at an alias's first target": [
    { ...ALIASED, 'tsconfig.json': paths(['./lib/first/x.js', './lib/old.js']) },
    { 'lib/first/x.js': NEW },
  ],
}

/** A project, and an edit that leaves the expansion as it is. */
const NO_CHANGES = {
  'another option in the tsconfig that it extends': [
    EXTENDED,
    { 'config/base.json': paths('../lib/old.js', { strict: true }) },
  ],
  'a tsconfig that nothing extends': [EXTENDED, { 'config/other.json': paths('../lib/new.js') }],
  "a file beside an alias's target": [EXTENDED, { 'lib/more.js': NEW }],
  "a value in an alias's target": [EXTENDED, { 'lib/old.js': 'export const before = 100' }],
  "a package's version": [kit({ main: 'old.js' }), manifest({ main: 'old.js', version: '2.0.0' })],
  'another package': [kit({ main: 'old.js' }), installed('other', { 'index.js': NEW })],
  'a copy of the package in another folder': [
    kit({ main: 'old.js' }),
    under('src/elsewhere', installed('kit', { 'index.js': NEW })),
  ],
}

/** Compiles the barrel as Jest would cache it, makes the edit, and runs the old code in Node. */
function afterEdit(files, edit) {
  const root = createProject(files)
  const barrel = path.join(root, BARREL)
  const expansion = () => compileFile(barrel, { envName: 'test' }).code
  const [cached, before] = [compileFile(barrel, IN_JEST).code, expansion()]
  // A link cannot be written over.
  for (const [file, { link }] of Object.entries(edit))
    if (typeof link === 'string') fs.rmSync(path.join(root, file))
  writeFiles(root, edit)
  const { stdout } = spawnSync(process.execPath, ['-e', LOAD], { cwd: root, input: cached, encoding: 'utf8' })
  return { expandsAlike: expansion() === before, outcome: stdout }
}

test.each(Object.keys(CHANGES))('the guard notices %s', (name) => {
  expect(afterEdit(...CHANGES[name])).toEqual({ expandsAlike: false, outcome: 'StaleExpansionError' })
})

test.each(Object.keys(NO_CHANGES))('the guard is not disturbed by %s', (name) => {
  expect(afterEdit(...NO_CHANGES[name])).toEqual({ expandsAlike: true, outcome: 'runs' })
})

test('Jest with a warm cache names the extended tsconfig that made a barrel stale', () => {
  const root = createProject({
    ...EXTENDED,
    'babel.config.json': json({ plugins: [require.resolve('babel-plugin-macros'), TO_COMMONJS] }),
    'jest.config.json': json({ moduleNameMapper: { '^@x$': '<rootDir>/lib/old.js' }, watchman: false }),
    'all.test.js': "import { all } from './src/barrel'\ntest('all', () => expect(all.before).toBe(1))",
  })
  const bin = path.join(CHECKOUT, 'node_modules/jest/bin/jest.js')
  const args = [bin, `--cacheDirectory=${createProject({})}`, '--runInBand']
  const runJest = () => spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
  expect(runJest().status).toBe(0)
  writeFiles(root, EDITED_BASE)
  const { status, stderr } = runJest()
  expect(stderr).toMatch(/barrel.index\.js is stale[^]*config.base\.json changed/)
  expect(status).toBe(1)
})
