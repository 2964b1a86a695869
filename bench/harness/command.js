const assert = require('node:assert/strict')

/** Runs the built `moddef` command in this process and folder, and gives its status and what it printed. */
async function runModdef(...args) {
  const printed = { stdout: '', stderr: '' }
  const streamFor = (name) => ({ write: (text) => (printed[name] += text) })
  const status = await require('../../dist/cli/program').runCommand(args, {
    stdout: streamFor('stdout'),
    stderr: streamFor('stderr'),
    cwd: process.cwd(),
    env: {},
    signal: new AbortController().signal,
  })
  return { status, ...printed }
}

/** The output of a command that has to succeed. */
async function moddef(...args) {
  const { status, stdout, stderr } = await runModdef(...args)
  assert.equal(status, 0, stderr)
  return stdout
}

module.exports = { moddef, runModdef }
