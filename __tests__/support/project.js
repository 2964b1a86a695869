const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')

const CHECKOUT = path.resolve(__dirname, '../..')
/** Marks, in a fixture, where an error must point. It is never written to disk. */
const CARET = '‸'
const IMPORT = "import moddef from 'moddef.macro'\n"

const roots = []
afterAll(() => roots.forEach((root) => fs.rmSync(root, { recursive: true, force: true })))

/** The text of a file that holds one template, which starts on line 2, and then `rest`. */
const declare = (template, rest = '') => `${IMPORT}moddef\`${template}\`;\n${rest}`

/** Empty files, from names separated by spaces. */
const empty = (names) => Object.fromEntries(names.split(' ').map((name) => [name, '']))

/** Writes `{ path: text }` under `root`. A value `{ link: target }` makes a symbolic link. */
function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name)
    fs.mkdirSync(path.dirname(file), { recursive: true })
    if (typeof content === 'string') fs.writeFileSync(file, content.replaceAll(CARET, ''))
    else if (Buffer.isBuffer(content)) fs.writeFileSync(file, content)
    else fs.symlinkSync(content.link, file, 'junction')
  }
}

/** Makes a package that has this checkout installed, and returns its folder. It lasts until the test file ends. */
function createProject(files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'moddef-test-')))
  roots.push(root)
  writeFiles(root, {
    'package.json': '{ "name": "app" }',
    'node_modules/moddef.macro': { link: CHECKOUT },
    ...files,
  })
  return root
}

module.exports = { CARET, CHECKOUT, IMPORT, createProject, declare, empty, writeFiles }
