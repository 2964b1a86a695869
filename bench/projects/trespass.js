const assert = require('node:assert/strict')

/** One import that is not allowed shows that visibility was checked. */
const TRESPASS = {
  'src/vault/index.js': "import moddef from 'moddef.macro'\nmoddef`mod secret`\n",
  'src/vault/secret.js': '',
  'src/trespass.js': "import './vault/secret.js'\n",
}

/** Throws unless `moddef check` read that many files, and found fault with src/trespass.js alone. */
function checkTrespass({ status, stdout, stderr }, files) {
  const output = stdout + stderr
  assert.ok(output.includes(`Checked ${files} files: 1 error, 0 warnings.`), output)
  assert.match(output, /src[\\/]trespass\.js:\d+/)
  assert.equal(status, 1)
}

module.exports = { TRESPASS, checkTrespass }
