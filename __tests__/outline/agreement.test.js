// Every command and the macro read a module as @babel/parser does.
const { parse } = require('@babel/parser')
const { compile, createProject, declare, errorFrom } = require('../support')
const { buildInProcess } = require('../support/builds')
const { runCli, spawnCli } = require('../support/cli')

const PLUGINS = { js: ['jsx'], ts: ['typescript'], tsx: ['typescript', 'jsx'] }
const EVERY = Object.keys(PLUGINS)
const COMMANDS = ['check', 'orphans', 'dependencies', 'structure']
const C = "'./lib/c.js'"
const A = 'export const A = 1\n'

const inEach = (extensions, rows) =>
  extensions.flatMap((extension) => rows.map((row) => [extension, row].flat()))
const parseAs = (extension, text) => parse(text, { sourceType: 'module', plugins: PLUGINS[extension] })

/** A text, the names that it exports, and whether it imports lib/c.js. */
const SOUND = [
  ...inEach(EVERY, [
    ['export const A = new\nMap(), B = 2', 'A B', false],
    ['export const A = typeof\nx, B = 2', 'A B', false],
    ['export const A = await\nx, B = 2', 'A B', false],
    ['export const A = x\ninstanceof Y, B = 2', 'A B', false],
    ['export const A = x\n.y, B = 2', 'A B', false],
    ['export const A = f\n`x`, B = 2', 'A B', false],
    ['export const A = class\nextends Y {}, B = 2', 'A B', false],
    ['export const A = function ()\n{}, B = 2', 'A B', false],
    ['export const A = 1 // one\n, B = 2', 'A B', false],
    ['export let A\n, B', 'A B', false],
    ['export let A = 1\nx, B = 2', 'A', false],
    ['export const A = /[,;]/, B = x / 2, D = y / 3', 'A B D', false],
    ['export const { A = f(1, 2), x: [B], ...D } = y', 'A B D', false],
    ['export const A = `${`\nexport const B = 2`}`', 'A', false],
    [`${A}if (x) /export const B = 2/.test(y)`, 'A', false],
    ['export const \\u0041 = 1', 'A', false],
    [`export const A = { ...import(${C}) }`, 'A', true],
    [`export const A = [...import(${C})]`, 'A', true],
    [`export const A = f(...await import(${C}))`, 'A', true],
    [`export const A = { ...require(${C}) }`, 'A', true],
    [`export const A = \`\${import(${C})}\``, 'A', true],
    [`export const A = import /* late */ (\n${C},\n)`, 'A', true],
    [`export const A = import((${C}))`, 'A', true],
    ['export const A = import(`./lib/c.js`)', 'A', true],
    [`${A}import './lib/\\x63.js'`, 'A', true],
    [`${A}x++ / import(${C}) / 2`, 'A', true],
    [`${A}x = {} / import(${C}) / 2`, 'A', true],
    [`export const A = x.import(${C}) + x?.import(${C})`, 'A', false],
    [`export class A { #import() {} f() { this.#import(${C}) } }`, 'A', false],
    [`${A}for (const x of /import('c')/.exec(y)) "import(${C})"`, 'A', false],
  ]),
  ...inEach(
    ['js', 'tsx'],
    [
      [`export const A = <p>import(${C})</p>`, 'A', false],
      [`export const A = <p {...import(${C})}>it's</p>, B = 2`, 'A B', true],
    ],
  ),
  ...inEach(
    ['ts', 'tsx'],
    [
      ['export const A = new Map<X, Y>(), B = 2', 'A B', false],
      ['export const A: Map<X, Y> = x as\nZ, B = 2', 'A B', false],
      [`${A}namespace N { export const B = 2 }`, 'A', false],
      [`export let A: typeof import(${C})`, 'A', true],
    ],
  ),
]

const BROKEN = [
  ...inEach(EVERY, [
    'export default f(), g',
    'export default 1, 2',
    'export default () => {}, g',
    'export default class {}.name',
    `${A}f() = x`,
    `${A}f() += 1`,
    `${A}f()++`,
    `${A}for (f() of x);`,
    `${A}import.meta = x`,
    `${A}import.meta++`,
    `${A};[import.meta] = x`,
    `${A}for (import.meta in x);`,
    `${A}new.target`,
    `${A}function f() { await x }`,
    `${A}{ export const B = 2 }`,
    `${A}function f() { import ${C} }`,
    `${A}export const A = 2`,
    `${A}let await`,
    `${A}with (x) {}`,
    `${A}x = 010`,
    `${A}} {`,
    `${A}}}; {{`,
    `${A}--> comment`,
  ]),
  ...inEach(
    ['js'],
    [`${A}import { default } from ${C}`, `${A}export { if }`, `${A}export { A as B, A as B }`],
  ),
]

const projectWith = (extension, text, files) => ({
  'src/index.js': `import './m.${extension}'`,
  [`src/m.${extension}`]: text,
  'src/lib/c.js': '',
  ...files,
})
const LISTING = { 'src/index.js': declare('mod m, pub mod all { pub use super::m::* }') }

/** The members of an inline module that takes a glob of the file. */
function membersOf(extension, text) {
  const { code } = compile(projectWith(extension, text, LISTING))
  return code.match(/(?<=get )\w+/g) ?? []
}

test.each(SOUND)('one outline of m.%s: %j', async (extension, text, names, hasEdge) => {
  parseAs(extension, text)
  const file = `src/m.${extension}`
  const root = createProject(projectWith(extension, text))
  const json = async (folder, command) =>
    JSON.parse((await runCli(folder, [command, '--format', 'json'])).stdout)
  const below = (node) => [node, ...node.children.flatMap(below)]
  const sorted = (list) => list.sort().join(' ')

  const { nodes, edges } = await json(root, 'dependencies')
  const tree = (await json(root, 'structure')).crates.flatMap(below)
  const orphans = await runCli(root, ['orphans'])
  // Here `check` must find each name, and has a private module to defend.
  const strict = {
    'src/index.js': declare(`mod m, pub mod lib, use m::{ ${names.split(' ')} }`),
    'src/lib/index.js': declare('mod c'),
  }
  const { diagnostics } = await json(createProject(projectWith(extension, text, strict)), 'check')

  expect({
    macro: sorted(membersOf(extension, text)),
    structure: sorted(
      tree.filter((node) => node.file === file && node.kind !== 'mod').map(({ name }) => name),
    ),
    items: sorted(nodes.flatMap(({ id }) => id.split(`${file}#`).slice(1))),
    edge: edges.some(({ from, to }) => from === file && to === 'src/lib/c.js'),
    orphans: orphans.stdout,
    check: diagnostics.map(({ code }) => code),
  }).toEqual({
    macro: names,
    structure: names,
    items: names,
    edge: hasEdge,
    // A path that is handed to any call keeps its file live, though it is no import.
    orphans: hasEdge || /[.#]import\('/.test(text) ? 'No orphans.\n' : 'Found 1 orphan.\n',
    check: hasEdge ? ['private'] : [],
  })
})

test.each(BROKEN)('one refusal of m.%s: %j', async (extension, text) => {
  const { loc } = errorFrom(() => parseAs(extension, text))
  const root = createProject(projectWith(extension, text))
  const verdicts = {}
  for (const command of COMMANDS) {
    const { status, stderr } = await runCli(root, [command])
    verdicts[command] = [status, /does not parse[^]*?(m\.\w+:\d+:\d+)/.exec(stderr)?.[1]]
  }
  const refusal = [1, `m.${extension}:${loc.line}:${loc.column + 1}`]
  expect(verdicts).toEqual(Object.fromEntries(COMMANDS.map((command) => [command, refusal])))
  expect(errorFrom(() => membersOf(extension, text)).name).toBe('MacroError')
})

describe('as a process', () => {
  const READERS = {
    check: (root, options) => spawnCli(root, ['check'], options).finished,
    orphans: (root, options) => spawnCli(root, ['orphans'], options).finished,
    'the macro': (root, options) => buildInProcess(root, 'src/index.js', options),
  }
  const projectFor = (extension, text) =>
    createProject({
      'src/index.js': declare('flat mod m', 'export const copy = a1'),
      [`src/m.${extension}`]: text,
    })

  function expectResultOrRefusal(reader, { status, stdout, stderr }, mentions) {
    expect(['0', '1', '2']).toContain(String(status))
    if (status !== 0) for (const mention of mentions) expect(stderr.slice(0, 2000)).toMatch(mention)
    else if (reader === 'the macro') expect(stdout).toMatch(/import \{ a1 \} from/)
  }

  describe('with a heap of 512 MB', () => {
    const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=512' } }
    const PATIENCE_MS = 300_000

    function linesOf21Mb(lineAt) {
      let text = ''
      for (let index = 1; text.length < 21 * 2 ** 20; index++) text += `${lineAt(index)}\n`
      return text
    }
    const record = (index) => `{ id: ${index}, name: 'n${index}', tags: [1, 2, 3] }`
    const GENERATED = {
      'many exports': () => linesOf21Mb((index) => `export const a${index} = ${record(index)}`),
      'one array': () => `export const a1: object[] = [\n${linesOf21Mb((index) => `${record(index)},`)}]`,
    }

    test.each(inEach(['check', 'the macro'], Object.keys(GENERATED)))(
      '%s reads 21 MB of %s, or names the file and the limit',
      async (reader, shape) => {
        const result = await READERS[reader](projectFor('ts', GENERATED[shape]()), SMALL_HEAP)
        expectResultOrRefusal(reader, result, ['m.ts', /limit/, /MB/])
      },
      PATIENCE_MS,
    )
  })

  const deep = (text) => text.repeat(100_000)
  const NESTED = {
    'brackets on one line': `${deep('[')}${deep(']')}`,
    'brackets on many lines': `${deep('[\n')}${deep(']\n')}`,
    'brackets that never close': deep('('),
    objects: `${deep('{ a: ')}1${deep(' }')}`,
    templates: `${deep('`${')}1${deep('}`')}`,
    '`+` terms': `1${deep(' + x')}`,
    'calls of members': `x${deep('.f()')}`,
    arrows: `${deep('a => ')}1`,
    negations: `${deep('!')}x`,
    '`else if` branches': `1\nif (x) {}${deep('\nelse if (x) {}')}`,
  }

  test.each(inEach(['js', 'ts'], Object.keys(NESTED)))(
    'no reader dies of m.%s with 100,000 %s',
    async (extension, shape) => {
      const root = projectFor(extension, `export const a1 = ${NESTED[shape]}`)
      for (const [reader, read] of Object.entries(READERS))
        expectResultOrRefusal(reader, await read(root), [`m.${extension}`])
    },
  )
})
