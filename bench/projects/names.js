const path = require('node:path')
const { originalOf } = require('./real')

const IMPORTERS = 20
const REEXPORT = /^export \{ (default as )?(\w+) \} from '(.+)'/gm

/** Two names for each importer, spread evenly over a barrel's plain re-exports, each with the import of its own file. */
function pairsOf(name, listFile) {
  const files = originalOf(name)
  const all = [...files[listFile].matchAll(REEXPORT)].flatMap(([, isDefault, exported, from]) => {
    const file = path.posix.join(path.posix.dirname(listFile), from)
    const isType = new RegExp(`export (interface|type) ${exported}\\b`).test(files[`${file}.ts`] ?? '')
    return isType || exported === 'default'
      ? []
      : { exported, file, direct: `import ${isDefault ? exported : `{ ${exported} }`} from './${file}'` }
  })
  const nameAt = (index) => all[Math.floor((index * all.length) / (IMPORTERS * 2))]
  return Array.from({ length: IMPORTERS }, (_, index) => [nameAt(index), nameAt(index + IMPORTERS)])
}

const directImports = (pair) => pair.map(({ direct }) => direct).join('\n')

const importsFrom = (file) => (pair) =>
  `import { ${pair.map(({ exported }) => exported).join(', ')} } from './${file}'`

module.exports = { IMPORTERS, directImports, importsFrom, pairsOf }
