const fs = require('node:fs')
const path = require('node:path')
const { runCli } = require('../support/cli')
const { createProject, declare, writeFiles } = require('../support/project')

const ENV = 'src/moddef-env.ts'
const SIDECAR_LINE = "export * from './index.moddef'\n"

/** A project with one barrel, which `files` add to or replace. File names are relative to its folder. */
function createShop(files) {
  const root = createProject({
    'src/index.ts': declare('flat(pub) mod cart'),
    'src/cart.ts': 'export const total = 3',
    ...files,
  })
  const at = (file) => path.join(root, file)
  return {
    root,
    at,
    has: (file) => fs.existsSync(at(file)),
    read: (file) => fs.readFileSync(at(file), 'utf8'),
    write: (more) => writeFiles(root, more),
    types: (...args) => runCli(root, ['types', ...args]),
  }
}

module.exports = { ENV, SIDECAR_LINE, createShop }
