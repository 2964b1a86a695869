const fs = require('node:fs')
const path = require('node:path')
const { installed } = require('../../bench/harness/packages')
const { behaviourOf, copyOf, observe, thereAndBack, tsc, typeErrorsOf } = require('./support')

const ENTRIES = ['', 'operators/', 'ajax/', 'fetch/', 'testing/', 'webSocket/'].map(
  (folder) => `${folder}index`,
)
const root = copyOf(installed('rxjs', '7.8.2'), 'src/**/*.ts')
const compilerOptions = {
  strict: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  useDefineForClassFields: false,
  types: [],
  rootDir: 'src',
  outDir: 'out',
}
fs.writeFileSync(path.join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }))
fs.writeFileSync(path.join(root, '.gitignore'), 'out\n')

// rxjs re-exports types without saying so, and only tsc knows that such a line loads nothing. So every barrel is adopted.
function look(stage) {
  if (stage === 'before') tsc(root)
  const entries = ENTRIES.map((entry) => (stage === 'before' ? `out/${entry}.js` : `src/${entry}.ts`))
  return { behaviour: behaviourOf(observe(root, entries)), typeErrors: typeErrorsOf(root) }
}

thereAndBack(
  root,
  look,
  (now, before) => {
    expect(Object.keys(before.behaviour[0].exports).length).toBeGreaterThan(150)
    expect(now).toEqual(before)
  },
  ['--all'],
)
