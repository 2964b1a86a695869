const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { CHECKOUT, run } = require('./commands')
const { installNewerNode } = require('./newer-node')

/** Makes the run's scratch folder, and puts the packed package and Node 24 in it. Test files inherit the variables. */
module.exports = async function globalSetup() {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'moddef-e2e-')))
  const pack = ['pack', '--ignore-scripts', '--silent', '--pack-destination', scratch]
  const { stdout } = await run('npm', pack, { cwd: CHECKOUT })
  process.env.E2E_SCRATCH = scratch
  process.env.E2E_NODE_24 = await installNewerNode(path.join(scratch, 'node-24'))
  process.env.E2E_TARBALL = path.join(scratch, stdout.trim().split('\n').at(-1))
}
