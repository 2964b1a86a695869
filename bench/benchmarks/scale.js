const assert = require('node:assert/strict')
const { compile } = require('../harness/compile')

const SMALL = 500
const LARGE = 5000
const WARM_UP = 20

/** What follows the macro's import in the declaring file, for each shape of declaration. */
const SHAPES = {
  listed: (names) => `moddef\`pub mod { ${names.join(',\n')} }\``,
  star: () => 'moddef`flat(pub) mod *`',
  members: (names) =>
    `moddef\`flat mod { ${names.join(',\n')} }\`\nexport const all = [${names.map((name) => `${name}Value`)}]`,
}

function folderFiles(folder, shape, count) {
  const names = Array.from({ length: count }, (_, index) => `part${index}`)
  return Object.fromEntries([
    [`${folder}/index.js`, `import moddef from 'moddef.macro'\n${SHAPES[shape](names)}\n`],
    ...names.map((name) => [`${folder}/${name}.js`, `export const ${name}Value = '${name}'\n`]),
  ])
}

function contender(shape, count) {
  return {
    files: () => ({ ...folderFiles('src', shape, count), ...folderFiles('warm-up', shape, WARM_UP) }),
    // Loading Babel and the macro costs the same at any size, and would flatter the ratio.
    warmUp: () => compile('warm-up/index.js'),
    run: () => compile('src/index.js'),
    check(code) {
      assert.equal(new Set(code.match(/\.\/part\d+/g)).size, count)
      if (shape === 'members') assert.equal(code.match(/import \{ part\d+Value \}/g).length, count)
    },
  }
}

const shapes = Object.keys(SHAPES)

module.exports = {
  description: `compiling one file that declares ${LARGE} modules, against ${SMALL}`,
  rounds: 7,
  contenders: Object.fromEntries(
    shapes.flatMap((shape) => [SMALL, LARGE].map((count) => [`${shape} ${count}`, contender(shape, count)])),
  ),
  ratios: shapes.flatMap((shape) =>
    ['cpu', 'allocated', 'peak'].map((metric) => ({
      of: `${shape} ${LARGE}`,
      to: `${shape} ${SMALL}`,
      metric,
      atMost: 12,
    })),
  ),
}
