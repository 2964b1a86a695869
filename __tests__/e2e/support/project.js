const fs = require('node:fs')
const path = require('node:path')
const { CHECKOUT, run } = require('./commands')

const INSTALLED_OR_BUILT = new Set(['node_modules', 'package-lock.json', 'dist', 'build'])

const example = (name) => path.join(CHECKOUT, 'examples', name)
const fixture = (name) => path.join(__dirname, '../fixtures', name)

/** A user's project, in a new folder outside the checkout. File names are relative to that folder. */
class Project {
  constructor(name) {
    this.root = fs.mkdtempSync(path.join(process.env.E2E_SCRATCH, `${name}-`))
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
    return run(command, args, { cwd: this.root, ...options })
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
