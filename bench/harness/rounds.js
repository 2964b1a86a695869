const { execFileSync } = require('node:child_process')
const { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } = require('node:fs')
const os = require('node:os')
const path = require('node:path')

const PACKAGE_ROOT = path.join(__dirname, '..', '..')
const SAMPLER = path.join(__dirname, 'sample.js')

/**
 * Runs each contender of a benchmark file once a round. Returns `{ contender: [sample of each round] }`.
 * Given `profileOf`, there is one round, and each contender leaves a CPU profile in the file that it names.
 */
function collectSamples(benchmarkFile, profileOf) {
  const { contenders } = require(benchmarkFile)
  const rounds = profileOf ? 1 : require(benchmarkFile).rounds
  const names = Object.keys(contenders)
  const samples = Object.fromEntries(names.map((name) => [name, []]))
  const scratch = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'moddef-bench-')))
  const folderOf = (name) => path.join(scratch, String(names.indexOf(name)))
  try {
    for (const name of names) writeProject(folderOf(name), contenders[name].files())
    for (let round = 0; round < rounds; round++) {
      showProgress(`round ${round + 1} of ${rounds}`)
      // Turning the order round keeps a drift in the machine's speed from favouring anyone.
      for (const name of round % 2 === 0 ? names : names.toReversed()) {
        if (round >= contenders[name].rounds) continue
        samples[name].push(
          takeSample(folderOf(name), [benchmarkFile, name, ...(profileOf ? [profileOf(name)] : [])]),
        )
      }
    }
  } finally {
    showProgress('')
    rmSync(scratch, { recursive: true })
  }
  return samples
}

function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`${text.padEnd(20)}\r`)
}

function writeProject(folder, files) {
  mkdirSync(path.join(folder, 'node_modules'), { recursive: true })
  symlinkSync(PACKAGE_ROOT, path.join(folder, 'node_modules', 'moddef.macro'), 'junction')
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    writeFileSync(path.join(folder, name), text)
  }
}

function takeSample(cwd, args) {
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', SAMPLER, ...args], { cwd, encoding: 'utf8' }),
  )
}

module.exports = { collectSamples }
