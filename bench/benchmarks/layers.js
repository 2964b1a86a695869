const assert = require('node:assert/strict')
const { compile } = require('../harness/compile')

const declare = (body) => `import moddef from 'moddef.macro'\nmoddef\`${body}\`\n`
const layerFile = (folder, level) => `${folder}/${'inner/'.repeat(level)}index.js`

/** A chain of layers that share the names out evenly. Every name is in `prelude`, so it climbs to the top. */
function chainFiles(folder, depth, count) {
  const layerAt = (level) => {
    const names = Array.from({ length: count / depth }, (_, index) => `name${level}_${index}`)
    const below = level < depth - 1 ? ', layer inner' : ''
    const declarations = names.map((name) => `export const ${name} = 0\n`).join('')
    return [layerFile(folder, level), declare(`prelude use { ${names} }${below}`) + declarations]
  }
  return Object.fromEntries(Array.from({ length: depth }, (_, level) => layerAt(level)))
}

function contender(depth, count, fileCount = 1) {
  return {
    files: () => ({ ...chainFiles('src', depth, count), ...chainFiles('warm-up', 2, 10) }),
    warmUp: () => compile(layerFile('warm-up', 0)),
    run: () => Array.from({ length: fileCount }, (_, level) => compile(layerFile('src', level))),
    // Each of the four tiers has a getter for every name.
    check: ([top]) => assert.equal(top.match(/get name\d+_\d+\(/g).length, 4 * count),
  }
}

const growth = (of, to, atMost) => ['cpu', 'allocated'].map((metric) => ({ of, to, metric, atMost }))

module.exports = {
  description: 'compiling the top of 10 nested layers with 1,000 names, against fewer names and less depth',
  rounds: 5,
  contenders: {
    '10 deep, 100 names': contender(10, 100),
    '10 deep, 1000 names': contender(10, 1000),
    '10 deep, 10000 names': contender(10, 10_000),
    '2 deep, 1000 names': contender(2, 1000),
    'all 10 files, 100 names': contender(10, 100, 10),
    'all 10 files, 1000 names': contender(10, 1000, 10),
  },
  ratios: [
    ...growth('10 deep, 1000 names', '10 deep, 100 names', 12),
    ...growth('10 deep, 10000 names', '10 deep, 1000 names', 12),
    ...growth('10 deep, 1000 names', '2 deep, 1000 names', 6),
    ...growth('all 10 files, 1000 names', 'all 10 files, 100 names', 12),
  ],
}
