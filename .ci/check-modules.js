// Holds this project and each example to its own rules: visibility, and no import cycle.
const { spawnSync } = require('node:child_process')
const path = require('node:path')
const { globSync } = require('tinyglobby')

const root = path.dirname(__dirname)
const command = path.join(root, 'dist/cli/main.js')

for (const manifest of globSync(['package.json', 'examples/*/package.json'], { cwd: root })) {
  const packages = require(path.join(root, manifest)).workspaces ? ['--workspace', '--all-features'] : []
  for (const words of [['check'], ['dependencies', '--acyclic']]) {
    const flags = [...words, ...packages, '--manifest-path', manifest]
    const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...flags], {
      cwd: root,
      encoding: 'utf8',
      maxBuffer: Infinity,
    })
    console.log(`moddef ${flags.join(' ')}: ${status === 0 ? 'ok' : `failed\n${stdout}`}${stderr}`)
    if (status !== 0) process.exitCode = 1
  }
}
