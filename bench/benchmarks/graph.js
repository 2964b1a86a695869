const assert = require('node:assert/strict')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const { moddef } = require('../harness/command')
const { filesIn, installed } = require('../harness/packages')

const MADGE = installed('madge', '8.0.0', { typescript: '5' })
const CRUISER = installed('dependency-cruiser', '17')
const THREE = { folder: installed('three', '0.187.0'), files: 757, edges: 3110 }
const RXJS = { folder: installed('rxjs', '7.8.2'), files: 252, edges: 1213 }

const sourcesOf = ({ folder }) => filesIn(folder, 'src/**/*.{js,ts}')
const runModdef = () => moddef('dependencies', '--format', 'json')

async function runMadge() {
  const result = await require(MADGE)('src', { baseDir: '.', fileExtensions: ['js', 'ts'] })
  return JSON.stringify(result.obj())
}

async function runCruiser() {
  const { cruise } = await import(pathToFileURL(path.join(CRUISER, 'src/main/index.mjs')))
  return (await cruise(['src'], { outputType: 'json' })).output
}

async function checkAgainstMadge(input, output) {
  const { nodes, edges } = JSON.parse(output)
  const theirs = JSON.parse(await runMadge())
  const files = new Set(nodes.flatMap(({ file }) => file ?? []))
  const imports = edges.filter(({ kind, to }) => kind === 'imports' && files.has(to))
  assert.deepEqual(files, new Set(Object.keys(theirs)))
  assert.deepEqual(
    new Set(imports.map(({ from, to }) => `${from} ${to}`)),
    new Set(Object.entries(theirs).flatMap(([from, targets]) => targets.map((to) => `${from} ${to}`))),
  )
  assert.deepEqual([files.size, imports.length], [input.files, input.edges])
}

const contender = (input, run, check) => ({
  files: () => sourcesOf(input),
  run,
  check: (output) => check(input, output),
})

module.exports = {
  description: 'the import graph of three and rxjs as JSON, against madge and dependency-cruiser',
  rounds: 3,
  contenders: {
    moddef: contender(THREE, runModdef, checkAgainstMadge),
    madge: contender(THREE, runMadge, ({ files }, output) =>
      assert.equal(Object.keys(JSON.parse(output)).length, files),
    ),
    'dependency-cruiser': contender(THREE, runCruiser, ({ files }, output) =>
      assert.ok(JSON.parse(output).modules.length >= files),
    ),
    'moddef on rxjs': contender(RXJS, runModdef, checkAgainstMadge),
  },
  ratios: ['madge', 'dependency-cruiser'].flatMap((to) => [
    { of: 'moddef', to, metric: 'wall', atMost: 0.5 },
    { of: 'moddef', to, metric: 'cpu', atMost: 0.5 },
    { of: 'moddef', to, metric: 'peak', atMost: 1 },
  ]),
}
