const { spawn } = require('node:child_process')
const { once } = require('node:events')
const path = require('node:path')
const readline = require('node:readline')

/** Marks, in a piece of a file's text, where the cursor stands. */
const CURSOR = '‸'

/** Talks to a project's own tsserver, as an editor does. `typescript` is the package's name in that project. */
class Editor {
  #pending = new Map()
  #sequence = 0

  constructor(project, typescript) {
    this.project = project
    const script = project.path(`node_modules/${typescript}/lib/tsserver.js`)
    const flags = ['--disableAutomaticTypingAcquisition', '--suppressDiagnosticEvents']
    this.server = spawn(process.execPath, [script, ...flags], { stdio: ['pipe', 'pipe', 'inherit'] })
    this.closed = once(this.server, 'close')
    this.closed.then(() => this.#pending.forEach((answer) => answer({ message: 'tsserver ended' })))
    readline.createInterface(this.server.stdout).on('line', (line) => {
      const message = line.startsWith('{') ? JSON.parse(line) : {}
      this.#pending.get(message.request_seq)?.(message)
    })
  }

  async request(command, parameters) {
    const seq = ++this.#sequence
    this.server.stdin.write(`${JSON.stringify({ seq, type: 'request', command, arguments: parameters })}\n`)
    const { success, message, body } = await new Promise((resolve) => this.#pending.set(seq, resolve))
    if (!success) throw new Error(`${command}: ${message}`)
    return body
  }

  /** Opens `file` and sends a command about it. `place` is a piece of its text, with the cursor in it. */
  async ask(command, file, place = CURSOR, parameters = {}) {
    const text = this.project.read(file)
    const start = text.indexOf(place.replace(CURSOR, ''))
    if (start < 0) throw new Error(`${file} has no ${place}`)
    const lines = text.slice(0, start + place.indexOf(CURSOR)).split('\n')
    const position = { file: this.project.path(file), line: lines.length, offset: lines.at(-1).length + 1 }
    await this.request('updateOpen', { openFiles: [{ file: position.file }] })
    return this.request(command, { ...position, ...parameters })
  }

  /** The files of some places in an answer, relative to the project, sorted, each once. */
  filesOf(places) {
    return [...new Set(places.map(({ file }) => path.relative(this.project.root, file)))].sort()
  }

  close() {
    this.server.stdin.end()
    return this.closed
  }
}

module.exports = { Editor }
