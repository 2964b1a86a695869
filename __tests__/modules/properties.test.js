// Random graphs of modules, each in several spellings, against what Node links for a twin that is written by hand.
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const fc = require('fast-check')
const { createProject, declare, transform, writeFiles } = require('../support')
const { SEED } = require('../support/arbitraries')
const { AMBIGUOUS, NAMES, SIZE, SPELLINGS, bindingOf, graphs, spell } = require('../support/module-graphs')

const RUNS = 50
const SETTINGS = {
  options: { extension: 'output' },
  babel: { presets: [require.resolve('@babel/preset-typescript')] },
}
const ABSENT = 'absent'
const REFUSED = 'refused'

/** Files that export `name` if the macro holds that m0 has such a value. None leaves the answer to `export *`. */
const PROBES = {
  inline: () => declare('mod m0, mod all { pub use super::m0::* }', `export const { ${NAMES} } = all`),
  free: (name) =>
    declare(
      'flat mod m0',
      `const got = typeof ${name} === 'undefined' ? undefined : ${name}\nexport { got as ${name} }`,
    ),
  use: (name) => declare(`mod m0, pub use m0::${name}`),
}
/** The spellings that the probes are tried on. */
const PROBED = ['twin', 'mixed']

// It imports each name from each file by name, as a real ES module does, and reports the binding.
const LINK = `import { readFileSync } from 'node:fs'
const base = import.meta.url
async function link([file, name]) {
  const url = new URL(file, base)
  try {
    const { value } = await import('data:text/javascript,' + encodeURIComponent(\`export { \${name} as value } from '\${url}'\`))
    if (typeof value !== 'object') return value ?? '${ABSENT}'
    for (let index = 0; index < ${SIZE}; index++)
      if (value === (await import(new URL(\`m\${index}.js\`, url)).catch(() => {}))) return 'm' + index
    return 'another object'
  } catch ({ message }) {
    // A fault of the file itself names a relative specifier.
    if (message.includes(\`'\${url}' does not provide\`)) return '${ABSENT}'
    if (message.includes(\`'\${url}' contains conflicting\`)) return '${AMBIGUOUS}'
    return 'does not link: ' + message
  }
}
const answers = []
for (const question of JSON.parse(readFileSync(0, 'utf8'))) answers.push(await link(question))
process.stdout.write(JSON.stringify(answers))`

const root = createProject({ 'package.json': '{ "type": "module" }', 'out/link.js': LINK })

/** What each text without the macro compiles to, wherever it stands. */
const stripped = new Map()

/** Compiles a file of src/ to out/. Gives the message of a `MacroError`, if there is one. */
function build(file, text) {
  try {
    const code = stripped.get(text) ?? transform(text, path.join(root, 'src', file), SETTINGS).code
    if (!text.includes('moddef')) stripped.set(text, code)
    writeFiles(path.join(root, 'out'), { [file.replace(/ts$/, 'js')]: code })
  } catch (error) {
    if (error.name !== 'MacroError') throw error
    return /error: (.*)/.exec(error.message)[1]
  }
}

/** Builds one spelling with its probes, and gives a reading for each name of each. Node has yet to fill in `got`. */
function readingsOf(graph, number, spelling) {
  const folder = `${number}/${spelling}`
  const files = spell(graph, spelling)
  const write = (more) => writeFiles(path.join(root, 'src', folder), more)
  write(files)
  const refusal = Object.keys(files)
    .map((file) => build(`${folder}/${file}`, files[file]))
    .find(Boolean)
  const reading = (way, file, index, name, error) => {
    const question = [`./${folder}/${file}.js`, name]
    return {
      number,
      graph,
      files,
      spelling,
      way,
      index,
      name,
      question,
      ...(error && { got: REFUSED, error }),
    }
  }
  const exported = graph.flatMap((_, index) =>
    [...NAMES, 'default'].map((name) => reading('exports', `m${index}`, index, name, refusal)),
  )
  if (refusal) return exported

  const errors = new Map()
  function probe(way, name) {
    const file = way === 'inline' ? way : `${way}-${name}`
    if (!errors.has(file)) {
      write({ [`${file}.ts`]: PROBES[way](name) })
      errors.set(file, build(`${folder}/${file}.ts`, PROBES[way](name)))
    }
    return reading(way, file, 0, name, errors.get(file))
  }
  const ways = PROBED.includes(spelling) ? Object.keys(PROBES) : []
  return [...exported, ...ways.flatMap((way) => NAMES.map((name) => probe(way, name)))]
}

let readings

beforeAll(() => {
  const all = fc
    .sample(graphs, { seed: SEED, numRuns: RUNS })
    .flatMap((graph, number) => SPELLINGS.flatMap((spelling) => readingsOf(graph, number, spelling)))
  const open = all.filter(({ got }) => !got)
  const input = JSON.stringify(open.map(({ question }) => question))
  const answers = JSON.parse(execFileSync(process.execPath, ['out/link.js'], { cwd: root, input }))
  open.forEach((reading, place) => (reading.got = answers[place]))

  const keyOf = ({ number, index, name }) => [number, index, name].join()
  const twins = all.filter(({ spelling, way }) => spelling === 'twin' && way === 'exports')
  const linked = new Map(twins.map((twin) => [keyOf(twin), twin.got]))
  // V8 departs from the specification in some cycles. Such a graph has no one right answer.
  const unsettled = twins.filter(
    ({ graph, index, name, got }) => got !== (bindingOf(graph, index, name) ?? ABSENT),
  )
  const withClash = new Set(twins.filter(({ got }) => got === AMBIGUOUS).map(({ number }) => number))
  readings = all
    .filter(({ number }) => !unsettled.some((twin) => twin.number === number))
    .map((reading) => ({
      ...reading,
      right: linked.get(keyOf(reading)),
      hasClash: withClash.has(reading.number),
    }))
}, 180_000)

function isRight({ way, got, right, hasClash }) {
  if (got === right || (got === ABSENT && right === AMBIGUOUS)) return true
  if (got !== REFUSED) return false
  // To export a clash may be an error of the whole file. A path to what is not there is one too.
  return way === 'exports' ? hasClash : right === AMBIGUOUS || (way === 'use' && right === ABSENT)
}

const isBinding = ({ right }) => ![ABSENT, AMBIGUOUS].includes(right)
const isFromAfar = (reading) => isBinding(reading) && !reading.right.startsWith(`m${reading.index}.`)

/** On a failure it shows the smallest graph at fault. */
function expectAllRight(chosen, fewest) {
  const sizeOf = ({ graph }) => graph.flat().length
  const wrong = chosen
    .filter((reading) => !isRight(reading))
    .sort((left, right) => sizeOf(left) - sizeOf(right))
  const [first] = wrong.map(({ files, index, name, got, error, right }) => ({
    files,
    of: `m${index}.${name}`,
    got,
    error,
    right,
  }))
  expect(first).toBeUndefined()
  expect(chosen.filter((reading) => reading.got !== REFUSED && isFromAfar(reading)).length).toBeGreaterThan(
    fewest,
  )
}

test.each(SPELLINGS.slice(1))('the spelling `%s` exports what the twin does', (name) => {
  expectAllRight(
    readings.filter(({ way, spelling }) => way === 'exports' && spelling === name),
    100,
  )
})

test.each([
  ['an inline module lists', 'inline'],
  ['`flat` binds', 'free'],
  ['`use` accepts', 'use'],
])('%s the names that Node links', (_, name) => {
  expectAllRight(
    readings.filter(({ way }) => way === name),
    80,
  )
})

test('the graphs that were compared have each hard shape', () => {
  const twins = readings.filter(({ spelling, way }) => spelling === 'twin' && way === 'exports')
  const starsOf = (graph, index) => graph[index].flatMap(({ kind, from }) => (kind === 'star' ? [from] : []))
  const twoStarsFrom = ({ graph, index }) => starsOf(graph, index).flatMap((from) => starsOf(graph, from))
  const has = ({ graph, index, name }, kind) =>
    graph[index].some((item) => item.kind === kind && item.name === name)
  const SHAPES = {
    cycle: (twin) => twoStarsFrom(twin).includes(twin.index),
    diamond: (twin) => twoStarsFrom(twin).some((far) => starsOf(twin.graph, twin.index).includes(far)),
    clash: ({ right }) => right === AMBIGUOUS,
    'type over a value': (twin) => has(twin, 'type') && isBinding(twin),
    'value over a value': (twin) =>
      has(twin, 'value') &&
      starsOf(twin.graph, twin.index).some((from) => has({ ...twin, index: from }, 'value')),
    're-export': (twin) => has(twin, 'named'),
    namespace: (twin) => has(twin, 'namespace'),
  }
  const countOf = (isOfShape) => new Set(twins.filter(isOfShape).map(({ number }) => number)).size
  expect(Object.keys(SHAPES).filter((shape) => countOf(SHAPES[shape]) < 5)).toEqual([])
  expect(countOf(() => true)).toBeGreaterThan(RUNS * 0.7)
})
