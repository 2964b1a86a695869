const assert = require('node:assert/strict')
const { readFileSync, writeFileSync } = require('node:fs')
const path = require('node:path')
const { promisify } = require('node:util')
const { runInNewContext } = require('node:vm')
const { compile } = require('../harness/compile')
const { installed } = require('../harness/packages')

const WEBPACK = installed('webpack', '5')
const TERSER = installed('terser', '5')
const FUNCTIONS = 100

const declare = (body) => `import moddef from 'moddef.macro'\nmoddef\`${body}\`\n`
const LIBRARY = Array.from(
  { length: FUNCTIONS },
  (_, index) => `export function label${index}(value) { return 'label ${index}: ' + value.toFixed(2) }\n`,
).join('')
const PLAIN = "export * from './labels'"
const TIERED = declare('flat(prelude) mod labels')
const BY_NAME = "import { label7 } from './lib'\nprint(label7(input))"

/** The library's barrel, and a program that calls one of its functions. */
const PROGRAMS = {
  'hand-written': [PLAIN, BY_NAME],
  'tiers unused': [TIERED, BY_NAME],
  'use path': [TIERED, `${declare('use "./lib"::prelude::*')}print(label7(input))`],
  'tier as object': [TIERED, "import { prelude } from './lib'\nprint(prelude.label7(input))"],
  'whole namespace': [PLAIN, "import * as all from './lib'\nprint(all['label' + input](input))"],
}

const BUNDLERS = {
  async rollup() {
    const build = await require('rollup').rollup({ input: 'main.js' })
    const { output } = await build.generate({ format: 'es' })
    return (await require(TERSER).minify(output[0].code, { module: true })).code
  },
  async webpack() {
    const output = { path: path.resolve('out') }
    await promisify(require(WEBPACK))({ mode: 'production', entry: './main.js', output })
    return readFileSync('out/main.js', 'utf8')
  },
}

function contender(bundle, [barrel, main]) {
  const sources = { 'labels.js': LIBRARY, 'lib.js': barrel, 'main.js': main }
  return {
    files: () => Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text])),
    run() {
      for (const name of Object.keys(sources)) writeFileSync(name, compile(`src/${name}`))
      return bundle()
    },
    check: (code) =>
      assert.equal(
        runInNewContext(`let line; const print = (text) => { line = text };\n{${code}}\nline`, { input: 7 }),
        'label 7: 7.00',
      ),
    count: (code) => ({ bytes: Buffer.byteLength(code) }),
  }
}

module.exports = {
  description: `the minified bundle of a program that calls one of a library's ${FUNCTIONS} functions`,
  rounds: 1,
  contenders: Object.fromEntries(
    Object.entries(BUNDLERS).flatMap(([bundler, bundle]) =>
      Object.entries(PROGRAMS).map(([name, program]) => [`${bundler}, ${name}`, contender(bundle, program)]),
    ),
  ),
  ratios: Object.keys(BUNDLERS).flatMap((bundler) =>
    [
      ['tiers unused', 'hand-written', 1],
      ['use path', 'hand-written', 1],
      ['tier as object', 'whole namespace'],
    ].map(([of, to, atMost]) => ({
      of: `${bundler}, ${of}`,
      to: `${bundler}, ${to}`,
      metric: 'bytes',
      atMost,
    })),
  ),
}
