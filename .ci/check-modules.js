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

// `--acyclic` passes over imports of types, which the source may not have in a cycle either.
const { stronglyConnectedGroups } = require('../dist/support/collections')
const flags = ['dependencies', '--no-items', '--no-owns', '--no-externs', '--format=json']
const { edges } = JSON.parse(spawnSync(process.execPath, [command, ...flags], { cwd: root }).stdout)
const successors = new Map()
for (const { from, to } of edges) successors.set(from, [...(successors.get(from) ?? []), to])
const cycles = stronglyConnectedGroups(successors).filter((group) => group.length > 1)
console.log(`import cycles among ${successors.size} files, types included: ${cycles.length}`)
for (const group of cycles) console.log(`  ${group.join(', ')}`)
if (cycles.length > 0) process.exitCode = 1
