const { spawn } = require('node:child_process')
const path = require('node:path')
const { stripVTControlCharacters } = require('node:util')

const CHECKOUT = path.resolve(__dirname, '../../..')
const SET_BY_THIS_RUN = /^(NODE_ENV|NODE_PATH|BABEL_ENV|CI|JEST_.*|MODDEF_.*|REACT_APP_.*|GIT_.*)$/
const CHEAP_INSTALLS = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
}
const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: '1', STORYBOOK_DISABLE_TELEMETRY: '1', DO_NOT_TRACK: '1' }

const running = new Set()

/** The environment of a user's shell: without Jest's variables, and without this checkout's tools on PATH. */
function userEnvironment() {
  const inherited = Object.entries(process.env).filter(([name]) => !SET_BY_THIS_RUN.test(name))
  const folders = process.env.PATH.split(path.delimiter)
  const PATH = folders.filter((folder) => !folder.startsWith(CHECKOUT + path.sep)).join(path.delimiter)
  return { ...Object.fromEntries(inherited), ...CHEAP_INSTALLS, ...NO_TELEMETRY, PATH }
}

function killGroup(pid) {
  try {
    process.kill(-pid, 'SIGKILL')
  } catch (error) {
    if (error.code !== 'ESRCH') throw error
  }
}

/**
 * Starts a command in a process group of its own, so that `stop` ends its children too.
 * `result` fills as it runs: `stdout`, `output` (both streams) and, once `finished`, `status`.
 */
function start(command, args, { cwd, env }) {
  const child = spawn(command, args, { cwd, env: { ...userEnvironment(), ...env }, detached: true })
  const result = { stdout: '', output: '', status: undefined }
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk) => {
      const text = stripVTControlCharacters(chunk)
      result.output += text
      if (stream === child.stdout) result.stdout += text
    })
  }
  child.on('error', (error) => (result.output += error.message))

  const finished = new Promise((resolve) => {
    child.on('close', (code, signal) => {
      running.delete(stop)
      result.status = code ?? signal
      resolve(result)
    })
  })
  async function stop() {
    if (running.has(stop) && child.pid) killGroup(child.pid)
    await finished
  }
  running.add(stop)
  return { result, finished, stop }
}

/** Runs a command to its end. Unless `mayFail` is set, a failure throws with the command's output. */
async function run(command, args, { mayFail = false, ...options }) {
  const result = await start(command, args, options).finished
  if (result.status === 0 || mayFail) return result
  throw new Error(`\`${[command, ...args].join(' ')}\` ended with ${result.status}:\n${result.output}`)
}

const stopAll = () => Promise.all([...running].map((stop) => stop()))

module.exports = { CHECKOUT, run, start, stopAll, userEnvironment }
