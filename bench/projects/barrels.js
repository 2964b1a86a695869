// The ways in which names travel through barrels. Each gives a project of about `count` files, whose only error is in
// src/trespass.js.
const { TRESPASS } = require('./trespass')

const FILES_PER_FOLDER = 10
const ROOT = 'src/index.js'

const range = (count) => Array.from({ length: count }, (_, index) => index)
const declare = (...items) => `import moddef from 'moddef.macro'\nmoddef\`\n${items.join(',\n')}\n\`\n`
const define = (name, value) => `export const ${name} = () => ${value}\n`
const folderOf = (index) => `folder${Math.floor(index / FILES_PER_FOLDER)}`
const foldersOf = (count) => [...new Set(range(count).map(folderOf))]
/** The name that a file takes from elsewhere. Each name is taken once, from half the project away. */
const wantedBy = (index, count) => `name${(index + Math.floor(count / 2)) % count}`

const flat = (reach) => () => declare(`flat(${reach}) mod *`)
const importing = (from) => (name, wanted) => `import { ${wanted} } from '${from}'\n${define(name, wanted)}`

/** Folders of files under one root. `folder` makes a barrel from the numbers of its files, and `leaf` a file from two names. */
function tree(count, { root = flat('pub'), folder = flat('pub'), leaf = importing('../index.js') } = {}) {
  const files = { [ROOT]: root(range(count)) }
  for (let first = 0; first < count; first += FILES_PER_FOLDER) {
    const members = range(Math.min(FILES_PER_FOLDER, count - first)).map((offset) => first + offset)
    files[`src/${folderOf(first)}/index.js`] = folder(members)
    for (const index of members)
      files[`src/${folderOf(index)}/file${index}.js`] = leaf(`name${index}`, wantedBy(index, count))
  }
  return files
}

const SECRET = declare('pub(super) use secret') + 'const secret = 0\n'

/** Takes from the root a name that `file` keeps to its parent, which only following the name through the barrels shows. */
const withSecret = (files, file, trespass = "import { secret } from './index.js'\n") => ({
  ...files,
  [file]: `${files[file] ?? ''}${SECRET}`,
  'src/trespass.js': trespass,
})

const treeWithSecret = (count, parts, trespass) =>
  withSecret(tree(count, parts), 'src/folder0/secret.js', trespass)

/** The links are siblings, so the modules nest and the folders do not. */
function chainOfBarrels(count) {
  const links = Math.floor(count / 2)
  const files = range(links).flatMap((index) => [
    [index === 0 ? ROOT : `src/link${index}.js`, declare(`flat(pub) mod { leaf${index}, link${index + 1} }`)],
    [`src/leaf${index}.js`, importing('./index.js')(`name${index}`, wantedBy(index, links))],
  ])
  return withSecret(Object.fromEntries(files), `src/link${links}.js`)
}

function chainOfUses(count) {
  const links = range(count).map((index) => [
    index === 0 ? ROOT : `src/link${index}.js`,
    declare(`pub use crate::link${index + 1}::value`),
  ])
  return {
    ...Object.fromEntries(links),
    [`src/link${count}.js`]: define('value', 0),
    'src/user.js': importing('./index.js')('user', 'value'),
    ...TRESPASS,
  }
}

module.exports = {
  flat: (count) => treeWithSecret(count),
  named: (count) => ({
    ...tree(count, {
      root: (all) => declare('mod *', ...all.map((index) => `pub use ${folderOf(index)}::name${index}`)),
      folder: (members) => declare('mod *', ...members.map((index) => `pub use file${index}::name${index}`)),
    }),
    ...TRESPASS,
  }),
  useGlob: (count) => ({
    ...tree(count, { leaf: (name, wanted) => declare('use crate::*') + define(name, wanted) }),
    ...TRESPASS,
  }),
  useName: (count) =>
    treeWithSecret(
      count,
      { leaf: (name, wanted) => declare(`use crate::${wanted}`) + define(name, wanted) },
      declare('use crate::secret'),
    ),
  namespace: (count) =>
    treeWithSecret(
      count,
      { leaf: (name, wanted) => `import * as lib from '../index.js'\n${define(name, `lib.${wanted}`)}` },
      "import * as lib from './index.js'\nlib.secret\n",
    ),
  layers: (count) => ({
    ...tree(count, {
      root: () => declare(`layer { ${foldersOf(count).join(', ')} }`),
      folder: () => declare('layer *'),
      leaf: (name, wanted) =>
        `${declare(`prelude use ${name}`, 'use crate::prelude::*')}const ${name} = () => ${wanted}\n`,
    }),
    ...TRESPASS,
  }),
  flatChain: chainOfBarrels,
  useChain: chainOfUses,
  restricted: (count) => treeWithSecret(count, { root: flat('pub(crate)'), folder: flat('pub(crate)') }),
  handWritten: (count) =>
    treeWithSecret(count, {
      folder: (members) =>
        [...members.map((index) => `file${index}`), ...(members[0] === 0 ? ['secret'] : [])]
          .map((name) => `export * from './${name}.js'\n`)
          .join(''),
    }),
}
