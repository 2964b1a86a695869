const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { CHECKOUT, run } = require('./commands')

/** Makes the run's scratch folder and packs the built package into it. Test files inherit both variables. */
module.exports = async function globalSetup() {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'moddef-e2e-')))
  const pack = ['pack', '--ignore-scripts', '--silent', '--pack-destination', scratch]
  const { stdout } = await run('npm', pack, { cwd: CHECKOUT })
  process.env.E2E_SCRATCH = scratch
  process.env.E2E_TARBALL = path.join(scratch, stdout.trim().split('\n').at(-1))
}
