const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { installed } = require('../harness/packages')
const { MODDEF, adoptedOf, originalOf } = require('../projects/real')

const MADGE = [
  path.join(installed('madge', '8.0.0', { typescript: '5' }), 'bin/cli.js'),
  '--json',
  '--extensions=js,ts',
  '--basedir=.',
  'src',
]
const CRUISER = [
  path.join(installed('dependency-cruiser', '17'), 'bin/dependency-cruise.mjs'),
  '--no-config',
  '--output-type=json',
  'src',
]
const DEPENDENCIES = [MODDEF, 'dependencies', '--format=json']
const THREE = { files: 757, edges: 3110 }
const RXJS = { files: 252, edges: 1213 }

function importsIn(output) {
  const { nodes, edges } = JSON.parse(output)
  const files = new Set(nodes.flatMap(({ file }) => file ?? []))
  const imports = edges.filter(({ kind, to }) => kind === 'imports' && files.has(to))
  return { files, edges: new Set(imports.map(({ from, to }) => `${from} ${to}`)) }
}

function checkSize({ files, edges }, expected) {
  assert.deepEqual({ files: files.size, edges: edges.size }, expected)
}

function checkAgainstMadge(output, expected) {
  const theirs = JSON.parse(execFileSync(process.execPath, MADGE))
  assert.deepEqual(importsIn(output), {
    files: new Set(Object.keys(theirs)),
    edges: new Set(Object.entries(theirs).flatMap(([from, targets]) => targets.map((to) => `${from} ${to}`))),
  })
  checkSize(importsIn(output), expected)
}

const checkVerdict = (output) => assert.equal(output, `Checked ${THREE.files} files: 0 errors, 0 warnings.\n`)

const contender = (command, check, files = () => originalOf('three')) => ({
  files,
  command,
  check: ({ stdout }) => check(stdout),
})
const adopted = () => adoptedOf('three')

module.exports = {
  description: "`dependencies` and `check` on three's source, against madge and dependency-cruiser",
  rounds: 9,
  contenders: {
    dependencies: contender(DEPENDENCIES, (output) => checkAgainstMadge(output, THREE)),
    check: contender([MODDEF, 'check'], checkVerdict),
    madge: contender(MADGE, (output) => assert.equal(Object.keys(JSON.parse(output)).length, THREE.files)),
    'dependency-cruiser': contender(CRUISER, (output) =>
      assert.ok(JSON.parse(output).modules.length >= THREE.files),
    ),
    'dependencies, adopted': contender(
      DEPENDENCIES,
      (output) => checkSize(importsIn(output), THREE),
      adopted,
    ),
    'check, adopted': contender([MODDEF, 'check'], checkVerdict, adopted),
    'dependencies, rxjs': contender(
      DEPENDENCIES,
      (output) => checkAgainstMadge(output, RXJS),
      () => originalOf('rxjs'),
    ),
  },
  ratios: ['dependencies', 'check'].flatMap((of) => [
    ...['madge', 'dependency-cruiser'].flatMap((to) => [
      { of, to, metric: 'wall', atMost: 0.2 },
      { of, to, metric: 'peak', atMost: 1 },
    ]),
    { of: `${of}, adopted`, to: 'madge', metric: 'wall' },
  ]),
}
