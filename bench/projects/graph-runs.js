const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { OFFLINE, PEERS } = require('./peers')
const { MODDEF, adoptedOf, manifestOf, originalOf } = require('./real')
const { TRESPASS, checkTrespass } = require('./trespass')

const ENV = { ...OFFLINE, NODE_DISABLE_COMPILE_CACHE: '1' }
const CHECK = [MODDEF, 'check']
const ACYCLIC = [MODDEF, 'dependencies', '--acyclic']
/** Outside src/, since both packages publish their files by a wildcard, which makes each an entry point. */
const DEAD_FILE = 'dead.js'
/** A peer that calls a larger share of the files unused has lost its way from the entry points. */
const MOST_UNUSED = 0.02

const contender = (files, command, check) => ({
  files,
  warmUp: () => fs.rmSync('node_modules/.cache', { recursive: true, force: true }),
  command,
  env: ENV,
  check,
})

/**
 * Whole runs of `check` and `dependencies --acyclic` on a package, and of what each peer has in their place.
 * `entries` are the peers' entry points. Faults are planted in `innerFile`, which those reach only through other files.
 */
function graphBenchmark(name, { rounds, fileCount, entries, innerFile }) {
  let adoptedSources
  const original = () => ({ ...originalOf(name), ...manifestOf(name) })
  const adopted = () => ({ ...(adoptedSources ??= adoptedOf(name)), ...manifestOf(name) })

  const cycleFile = innerFile.replace(/\w+(?=\.\w+$)/, 'cycle')
  const importOf = (file) => `import './${path.basename(file)}'\n`
  const withImport = (files, file) => ({ ...files, [innerFile]: `${files[innerFile]}\n${importOf(file)}` })
  const withCycle = (files) => ({ ...withImport(files, cycleFile), [cycleFile]: importOf(innerFile) })
  const withFaults = (files) => ({
    ...withImport(files, 'missing.js'),
    [DEAD_FILE]: 'export const dead = 0\n',
  })

  const checkCycle = (files) => assert.deepEqual(new Set(files), new Set([innerFile, cycleFile]))
  function checkGraph({ status, stdout, stderr }) {
    assert.equal(status, 1, stderr)
    checkCycle(stderr.match(/src\/[\w/.-]+\.[jt]s/g))
    const drawn = new Set(stdout.match(/(?<=^ *")src\/[^"#]+\.[jt]s(?=" \[)/gm))
    assert.equal(drawn.size, fileCount + 1)
  }
  function checkFaults({ unused, unresolved }) {
    assert.ok(unresolved.includes(innerFile), 'The unresolved import was missed.')
    assert.ok(unused.includes(DEAD_FILE), 'The dead file was missed.')
    assert.ok(unused.length <= fileCount * MOST_UNUSED, `${unused.length} files were called unused.`)
  }

  function contendersOf(label, { bin, isWrapper, configFor, analysis, cycles }) {
    const run = ({ args, read }, plant, check) => ({
      ...contender(
        () => ({ ...plant(original()), ...configFor(entries) }),
        [bin, ...args],
        (result) => check(read(result)),
      ),
      // fallow verifies its binary on the first run after it is installed.
      warmUp: () => execFileSync(process.execPath, [bin, '--version'], { env: { ...process.env, ...ENV } }),
      isWrapper,
    })
    return [
      [label, run(analysis, withFaults, checkFaults)],
      [`${label}, cycles`, run(cycles, withCycle, checkCycle)],
    ]
  }

  const ratios = (check, acyclic, peer, atMost) => [
    { of: check, to: peer, metric: 'wall', atMost },
    { of: acyclic, to: `${peer}, cycles`, metric: 'wall', atMost },
  ]
  return {
    description: `\`check\` and \`dependencies --acyclic\` on adopted ${name}, against other tools on its original source`,
    rounds,
    contenders: {
      check: contender(
        () => ({ ...adopted(), ...TRESPASS }),
        CHECK,
        (result) => checkTrespass(result, fileCount + Object.keys(TRESPASS).length),
      ),
      acyclic: contender(() => withCycle(adopted()), ACYCLIC, checkGraph),
      'check, original': contender(original, CHECK, ({ stdout }) =>
        assert.equal(stdout, `Checked ${fileCount} files: 0 errors, 0 warnings.\n`),
      ),
      'acyclic, original': contender(() => withCycle(original()), ACYCLIC, checkGraph),
      ...Object.fromEntries(Object.entries(PEERS).flatMap(([label, peer]) => contendersOf(label, peer))),
    },
    ratios: [
      ...ratios('check', 'acyclic', 'knip', 1),
      ...ratios('check', 'acyclic', 'fallow', 1),
      ...ratios('check', 'acyclic', 'fallow, graph only'),
      ...ratios('check', 'acyclic', 'rev-dep'),
      ...ratios('check, original', 'acyclic, original', 'fallow'),
    ],
  }
}

module.exports = { graphBenchmark }
