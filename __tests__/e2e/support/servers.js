const { once } = require('node:events')
const net = require('node:net')
const { setTimeout: sleep } = require('node:timers/promises')

const HOST = '127.0.0.1'
const START_TIMEOUT_MS = 120_000
const PATIENCE_MS = 60_000

async function freePort() {
  const probe = net.createServer().listen(0, HOST)
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}

/**
 * Starts a server in a project, and waits until its output matches `ready`. It gets its address in HOST and PORT;
 * for a server that wants flags, `args` may be a function of `{ host, port }`. It ends with the test file at the latest.
 */
async function startServer(project, command, args, { ready, env }) {
  const port = await freePort()
  const flags = typeof args === 'function' ? args({ host: HOST, port }) : args
  const { result, stop } = project.start(command, flags, { HOST, PORT: port, ...env })
  const deadline = Date.now() + START_TIMEOUT_MS
  while (!ready.test(result.output)) {
    if (result.status !== undefined || Date.now() > deadline) {
      await stop()
      throw new Error(`\`${[command, ...flags].join(' ')}\` never printed ${ready}:\n${result.output}`)
    }
    await sleep(100)
  }
  return { url: `http://${HOST}:${port}/`, result, stop }
}

const serveFolder = (project, folder) =>
  startServer(project, process.execPath, [require.resolve('./static-server'), folder], { ready: /Serving/ })

const startVite = (project, more = []) =>
  startServer(
    project,
    'node',
    ({ host, port }) => ['node_modules/vite/bin/vite.js', '--host', host, '--port', port, ...more],
    { ready: /ready in/ },
  )

/** Waits until what a running command prints from now on matches. */
async function expectOutput(result, pattern, action) {
  const { length } = result.output
  action?.()
  const deadline = Date.now() + PATIENCE_MS
  while (!pattern.test(result.output.slice(length)) && Date.now() < deadline) await sleep(50)
  expect(result.output.slice(length)).toMatch(pattern)
}

/** Waits until a file of the project matches. */
async function expectFile(project, file, pattern) {
  const deadline = Date.now() + PATIENCE_MS
  while (!pattern.test(project.read(file)) && Date.now() < deadline) await sleep(50)
  expect(project.read(file)).toMatch(pattern)
}

module.exports = { PATIENCE_MS, expectFile, expectOutput, freePort, serveFolder, startServer, startVite }
