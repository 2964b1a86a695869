const path = require('node:path')
const fc = require('fast-check')
const { checkFile } = require('../../../src/features/check/check')
const { createContext, openProject } = require('../../../src/project')
const { declare } = require('../../support/project')

const visibility = fc.constantFrom('pub(self)', 'pub(super)', 'pub(crate)', 'pub', 'pub(in)')
const trees = fc.array(fc.record({ parent: fc.nat(), own: visibility, flat: visibility }), {
  minLength: 2,
  maxLength: 7,
})

/** A module is the list of names from the root, and so is a scope. */
function grow(rows) {
  const modules = [{ names: [] }]
  for (const [index, row] of rows.entries()) {
    const parent = modules[row.parent % modules.length]
    modules.push({ ...row, parent, names: [...parent.names, `m${index}`] })
  }
  return modules
}

const scopeOf = (written, { names }) =>
  ({ 'pub(self)': names, 'pub(super)': names.slice(0, -1), 'pub(in)': names.slice(0, 1) })[written] ?? []
const sees = (viewer, written, owner) => scopeOf(written, owner).every((name) => viewer.names.includes(name))
const mayImport = (viewer, { own, parent }) =>
  !parent || (sees(viewer, own, parent) && mayImport(viewer, parent))

/** Whether the item of `origin` gets up to `from`, and from there to the viewer. */
function mayTake(viewer, from, origin) {
  if (origin === from) return true
  const { flat, parent } = origin
  const isSeen = flat !== 'pub(self)' && sees(viewer, flat, parent) && sees(from, flat, parent)
  return isSeen && mayTake(viewer, from, parent)
}

function memoryDisk(flavour, texts) {
  const list = (folder) => {
    const below = [...texts.keys()].map((file) => flavour.relative(folder, file).split(flavour.sep))
    const entries = new Map(
      below.filter(([name]) => name && name !== '..').map((parts) => [parts[0], parts.length > 1]),
    )
    return entries.size > 0 ? Array.from(entries, ([name, isFolder]) => ({ name, isFolder })) : undefined
  }
  return { path: flavour, realPath: (file) => file, read: (file) => texts.get(file), list }
}

const itemOf = ({ names }) => `item_${names.at(-1)}`

function barrelOf(module, modules) {
  const spell = (written) => written.replace('in', `in ${['crate', ...module.names.slice(0, 1)].join('::')}`)
  const children = modules.filter(({ parent }) => parent === module)
  const items = children.map(
    ({ own, flat, names }) => `${spell(own)} flat(${spell(flat)}) mod ${names.at(-1)}`,
  )
  return declare(items.join(', '), `export const ${itemOf(module)} = 1`)
}

test.each([
  ['posix', '/code/app'],
  ['win32', 'C:\\My Code\\app'],
])('check agrees with the two rules on random trees, with %s paths', (system, cwd) => {
  const flavour = path[system]
  const property = fc.property(trees, (rows) => {
    const modules = grow(rows)
    const fileIn = ({ names }, name) => flavour.join(cwd, 'src', ...names, name)
    const imports = modules.flatMap((from) =>
      modules
        .filter(({ names }) => from.names.every((name) => names.includes(name)))
        .map((origin) => ({ from, origin })),
    )
    const texts = new Map([[flavour.join(cwd, 'package.json'), '{ "name": "app" }']])
    for (const module of modules) {
      const lines = imports.map(({ from, origin }, index) => {
        const specifier = ['.', ...module.names.map(() => '..'), ...from.names, 'index'].join('/')
        return `import { ${itemOf(origin)} as line${index} } from '${specifier}'`
      })
      texts.set(fileIn(module, 'index.js'), barrelOf(module, modules))
      texts.set(fileIn(module, 'user.js'), lines.join('\n'))
    }
    const context = createContext({ cwd }, { files: memoryDisk(flavour, texts), env: {} })
    const project = openProject(context, cwd)
    for (const viewer of modules) {
      const denied = checkFile(project, fileIn(viewer, 'user.js')).map(
        ({ span }) => span.source.text.slice(0, span.start).split('\n').length - 1,
      )
      const expected = imports.flatMap(({ from, origin }, index) =>
        mayImport(viewer, from) && mayTake(viewer, from, origin) ? [] : index,
      )
      expect(denied).toEqual(expected)
    }
  })
  fc.assert(property, { seed: 4, numRuns: 40 })
})
