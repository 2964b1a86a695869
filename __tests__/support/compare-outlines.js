// Prints, for each file named, what the quick reader and the syntax tree say about it. It runs as a process of
// its own, since Jest cannot `require` the quick reader's parser.
const { readFileSync } = require('node:fs')
const { outlineOf } = require('../../dist/resolve/outline')
const { parseModule } = require('../../dist/resolve/parse-module')
const { quickOutlineOf } = require('../../dist/resolve/quick-outline')

function essenceOf({ exports, stars, imports, locals }) {
  const nameOf = ({ name, target, item, span }) => ({ name, target, item, start: span.start })
  const imported = [...locals.values()].filter(({ target }) => target.kind !== 'local')
  return { exports: [...exports.values()].map(nameOf), imported: imported.map(nameOf), stars, imports }
}

const results = process.argv.slice(2).map((file) => {
  const source = { file, text: readFileSync(file, 'utf8') }
  const quick = quickOutlineOf(source)
  return (
    quick && {
      quick: essenceOf(quick),
      full: essenceOf(outlineOf(source, parseModule(source, console.error).program)),
    }
  )
})
console.log(JSON.stringify(results, (key, value) => (key === 'source' ? undefined : value)))
