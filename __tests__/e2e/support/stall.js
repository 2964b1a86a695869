const fs = require('node:fs')

// A few modules whose `summary` shows what their barrels expanded to, and changes that leave the barrels' text alone.

const FILES = {
  'src/stall/index.js': `import moddef, { cfg } from 'moddef.macro'
    const { goods, keeper, gift } = moddef\`mod goods, flat mod { early, late }, mod gift for cfg(feature = "gift")\`
    const price = cfg\`feature = "sale"\` ? 'sale' : 'full price'
    export const summary = [Object.keys(goods).sort().join('+'), keeper, gift?.wrap ?? 'bare', price].join(', ')`,
  'src/stall/early.js': "export const opens = 6\nexport const keeper = 'early'",
  'src/stall/late.js': 'export const closes = 22',
  'src/stall/gift.js': "export const wrap = 'wrapped'",
  'src/stall/goods/index.js': "import moddef from 'moddef.macro'\nmoddef`pub mod *`",
  'src/stall/goods/apple.js': 'export const cents = 40',
  'src/stall/goods/pear.js': 'export const cents = 50',
  'src/stall.test.js': `import { summary } from './stall'
    test('summary', () => console.log('<' + summary + '>'))`,
}
const FIRST_SUMMARY = 'apple+pear, early, bare, full price'

function editManifest(project, fields) {
  project.write('package.json', JSON.stringify({ ...JSON.parse(project.read('package.json')), ...fields }))
}

function setDefaultFeatures(project, names) {
  editManifest(project, { babelMacros: { moddef: { features: { default: names, gift: [], sale: [] } } } })
}

const removeStall = (project) =>
  ['src/stall', 'src/stall.test.js'].forEach((each) =>
    fs.rmSync(project.path(each), { recursive: true, force: true }),
  )

/** Writes the stall, or puts it back as it was at first. */
function writeStall(project) {
  removeStall(project)
  for (const [file, text] of Object.entries(FILES)) project.write(file, text)
  setDefaultFeatures(project, [])
}

/** Each builds on the one before. `cause` is how the guard names it. */
const EDITS = [
  {
    name: 'an added file',
    make: (project) => project.write('src/stall/goods/plum.js', 'export const cents = 20'),
    cause: 'a file was added to or removed from src/stall/goods/',
    summary: 'apple+pear+plum, early, bare, full price',
  },
  {
    name: 'a deleted file',
    make: (project) => fs.rmSync(project.path('src/stall/goods/apple.js')),
    cause: 'a file was added to or removed from src/stall/goods/',
    summary: 'pear+plum, early, bare, full price',
  },
  {
    name: 'an export moved to a sibling',
    make(project) {
      project.write('src/stall/early.js', 'export const opens = 6')
      project.write('src/stall/late.js', "export const closes = 22\nexport const keeper = 'late'")
    },
    cause: 'src/stall/late.js changed',
    summary: 'pear+plum, late, bare, full price',
  },
  {
    name: 'a feature switched in package.json',
    make: (project) => setDefaultFeatures(project, ['gift']),
    cause: 'package.json changed',
    summary: 'pear+plum, late, wrapped, full price',
  },
]

/** It comes after the edits, and takes a new process. */
const BY_VARIABLE = {
  name: 'a feature switched by a variable',
  env: { MODDEF_FEATURES: 'sale' },
  cause: 'the variable MODDEF_FEATURES is set now',
  summary: 'pear+plum, late, wrapped, sale',
}

/** The last summary that the stall's test printed. */
const summaryIn = (output) => [...output.matchAll(/^\s*<(.*)>$/gm)].at(-1)?.[1]

/** Jest's usual cache is shared by every project on the machine. */
const ownJestCache = (project) => `--cacheDirectory=${project.path('node_modules/.cache/jest')}`

module.exports = {
  BY_VARIABLE,
  EDITS,
  FIRST_SUMMARY,
  editManifest,
  ownJestCache,
  removeStall,
  summaryIn,
  writeStall,
}
