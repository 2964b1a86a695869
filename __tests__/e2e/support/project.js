const fs = require('node:fs')
const path = require('node:path')
const { CHECKOUT, run, start, userEnvironment } = require('./commands')

const INSTALLED_OR_BUILT = new Set(['node_modules', 'package-lock.json', 'dist', 'build'])

const example = (name) => path.join(CHECKOUT, 'examples', name)
const fixture = (name) => path.join(__dirname, '../fixtures', name)

/** A user's project, in a new folder outside the checkout. File names are relative to that folder. */
class Project {
  constructor(name) {
    this.root = fs.mkdtempSync(path.join(process.env.E2E_SCRATCH, `${name}-`))
    this.env = {}
  }

  /** From now on its commands run on Node 24. */
  onNode24() {
    this.env.PATH = [process.env.E2E_NODE_24, userEnvironment().PATH].join(path.delimiter)
    return this
  }

  path(file) {
    return path.join(this.root, file)
  }

  read(file) {
    return fs.readFileSync(this.path(file), 'utf8')
  }

  write(file, text) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true })
    fs.writeFileSync(this.path(file), text)
  }

  /** Writes several files. A value that is no string is written as JSON. */
  writeAll(files) {
    for (const [file, content] of Object.entries(files))
      this.write(file, typeof content === 'string' ? content : JSON.stringify(content))
  }

  /** Replaces a part of a file, which must have it. */
  edit(file, part, replacement) {
    const text = this.read(file)
    expect(text).toMatch(part)
    this.write(file, text.replace(part, replacement))
  }

  remove(...files) {
    for (const file of files) fs.rmSync(this.path(file), { recursive: true, force: true })
  }

  /** The text of every file below `folder` that matches. */
  readAll(folder, pattern = /\.m?js$/) {
    const files = this.list(folder).filter((file) => pattern.test(file))
    return files.map((file) => this.read(path.join(folder, file))).join('\n')
  }

  /** Every file below `folder`, relative to it. */
  list(folder) {
    const names = fs.readdirSync(this.path(folder), { recursive: true })
    return names.filter((name) => fs.statSync(this.path(path.join(folder, name))).isFile()).sort()
  }

  /** Lays a folder's sources over the project. */
  copy(folder) {
    const filter = (file) => !INSTALLED_OR_BUILT.has(path.relative(folder, file))
    fs.cpSync(folder, this.root, { recursive: true, filter })
  }

  run(command, args, options) {
    return run(command, args, { cwd: this.root, ...options, env: { ...this.env, ...options?.env } })
  }

  start(command, args, env) {
    return start(command, args, { cwd: this.root, env: { ...this.env, ...env } })
  }

  /** Runs a line of the shell, with the project's own tools on PATH. */
  shell(line, options) {
    return this.run('sh', ['-c', `PATH="$PWD/node_modules/.bin:$PATH"; ${line}`], options)
  }

  script(name, options) {
    return this.run('npm', ['run', '--silent', name], options)
  }

  /** Installs the project's dependencies, with `packages` added or replaced. The macro is the tarball by default. */
  async install(packages = {}) {
    const manifest = JSON.parse(this.read('package.json'))
    const macro = { 'moddef.macro': `file:${process.env.E2E_TARBALL}` }
    manifest.devDependencies = { ...manifest.devDependencies, ...macro, ...packages }
    this.write('package.json', JSON.stringify(manifest, null, 2))
    await this.run('npm', ['install'])
  }
}

/** Copies an example or a fixture to a new project, and installs it. */
async function installProject(folder, packages) {
  const project = new Project(path.basename(folder))
  project.copy(folder)
  await project.install(packages)
  return project
}

module.exports = { Project, example, fixture, installProject }
