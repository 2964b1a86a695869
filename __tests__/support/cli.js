const { spawn } = require('node:child_process')
const path = require('node:path')
const { setTimeout: sleep } = require('node:timers/promises')
const { runCommand } = require('../../src/cli/program')
const { CHECKOUT } = require('./project')

const MAIN = path.join(CHECKOUT, 'dist/cli/main.js')
const STREAMS = ['stdout', 'stderr']
const PATIENCE_MS = 10_000

/**
 * Starts the command in this process, with only the variables in `env`. `terminals` names the streams that are one.
 * `result` fills as it runs: `stdout`, `stderr` and, once `finished`, `status`.
 */
function startCli(cwd, args, { env = {}, terminals = [] } = {}) {
  const result = { stdout: '', stderr: '', status: undefined }
  const streamFor = (name) => ({ isTTY: terminals.includes(name), write: (text) => (result[name] += text) })
  const controller = new AbortController()
  const streams = Object.fromEntries(STREAMS.map((name) => [name, streamFor(name)]))
  const running = runCommand(args, { ...streams, cwd, env, signal: controller.signal })
  const finished = running.then((status) => Object.assign(result, { status }))
  function stop() {
    controller.abort()
    return finished
  }
  return { result, finished, stop }
}

/** Runs the command in this process, and gives `{ status, stdout, stderr }`. */
const runCli = (cwd, args, options) => startCli(cwd, args, options).finished

/** Like `startCli`, but as a process of the built command. Nobody reads the streams named in `closed`. */
function spawnCli(cwd, args, { env = {}, closed = [] } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env })
  const result = { stdout: '', stderr: '', status: undefined }
  for (const name of STREAMS) {
    if (closed.includes(name)) child[name].destroy()
    else child[name].setEncoding('utf8').on('data', (text) => (result[name] += text))
  }
  const finished = new Promise((resolve) => {
    child.on('close', (code, signal) => resolve(Object.assign(result, { status: code ?? signal })))
  })
  function stop() {
    child.kill('SIGINT')
    return finished
  }
  return { result, finished, stop }
}

/** Repeats `check` until it stops throwing. */
async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS
  for (;;) {
    try {
      return check()
    } catch (failure) {
      if (Date.now() > deadline) throw failure
      await sleep(20)
    }
  }
}

module.exports = { eventually, runCli, spawnCli, startCli }
