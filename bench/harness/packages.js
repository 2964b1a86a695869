const { execSync } = require('node:child_process')
const { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { globSync } = require('tinyglobby')
const { installNewerNode } = require('../../__tests__/e2e/support/newer-node')

const CACHE = path.join(realpathSync(os.tmpdir()), 'moddef-bench-packages')

/** The folder of an npm package, which is installed with its `peers` when it is first asked for. */
function installed(name, version, peers = {}) {
  const cwd = path.join(CACHE, `${name}-${version}`)
  const marker = path.join(cwd, 'complete')
  if (!existsSync(marker)) {
    mkdirSync(cwd, { recursive: true })
    const dependencies = { [name]: version, ...peers }
    writeFileSync(path.join(cwd, 'package.json'), JSON.stringify({ private: true, dependencies }))
    execSync('npm install --ignore-scripts --no-audit --no-fund', { cwd, stdio: 'pipe' })
    writeFileSync(marker, '')
  }
  return path.join(cwd, 'node_modules', name)
}

/** A Node 24, which Vitest 5 needs. */
async function newerNode() {
  const folder = path.join(CACHE, 'node-24')
  const binary = path.join(folder, 'bin/node')
  if (!existsSync(binary)) await installNewerNode(folder)
  return binary
}

/** `{ path: text }` for the files of a folder that match a pattern. */
function filesIn(cwd, pattern) {
  const names = globSync(pattern, { cwd })
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(cwd, name), 'utf8')]))
}

module.exports = { filesIn, installed, newerNode }
