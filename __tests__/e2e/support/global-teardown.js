const fs = require('node:fs')

module.exports = function globalTeardown() {
  if (process.env.E2E_KEEP) console.log(`The projects are kept in ${process.env.E2E_SCRATCH}`)
  else fs.rmSync(process.env.E2E_SCRATCH, { recursive: true, force: true })
}
