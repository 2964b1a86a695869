const assert = require('node:assert/strict')

/** Runs the built `moddef` command in this process and folder, and gives what it printed. */
async function moddef(...args) {
  const printed = { stdout: '', stderr: '' }
  const streamFor = (name) => ({ write: (text) => (printed[name] += text) })
  const status = await require('../../dist/cli/program').runCommand(args, {
    stdout: streamFor('stdout'),
    stderr: streamFor('stderr'),
    cwd: process.cwd(),
    env: {},
    signal: new AbortController().signal,
  })
  assert.equal(status, 0, printed.stderr)
  return printed.stdout
}

module.exports = { moddef }
