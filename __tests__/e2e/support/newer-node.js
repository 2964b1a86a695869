const fs = require('node:fs')
const path = require('node:path')
const { run } = require('./commands')

const MAJOR = 24

/** Finds or installs a Node 24, by the first of these ways that the machine has. */
async function provideBinary(folder) {
  if (parseInt(process.versions.node) === MAJOR) return process.execPath
  const prefix = path.join(folder, 'prefix')
  const fromConda = ['create', '--quiet', '--yes', '-p', prefix, '-c', 'conda-forge', `nodejs=${MAJOR}`]
  const { status } = await run('micromamba', fromConda, { cwd: folder, mayFail: true })
  if (status === 0) return path.join(prefix, 'bin/node')
  await run('npm', ['install', '--prefix', folder, `node@${MAJOR}`], { cwd: folder })
  return path.join(folder, 'node_modules/node/bin/node')
}

/** Gives a folder for PATH that holds only `node`, for the hosts whose newest version needs it. */
async function installNewerNode(folder) {
  const bin = path.join(folder, 'bin')
  fs.mkdirSync(bin, { recursive: true })
  fs.symlinkSync(await provideBinary(folder), path.join(bin, 'node'))
  return bin
}

module.exports = { installNewerNode }
