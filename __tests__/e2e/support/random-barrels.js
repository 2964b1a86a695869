// Random trees of barrels, each with a Vitest file that uses one in some way and writes down what it saw.
const path = require('node:path').posix
const fc = require('fast-check')
const { barrel } = require('./inline-project')

const LEAVES = 7
const leafIndex = fc.nat(LEAVES - 1)
const rarely = fc.nat(4).map((number) => number === 0)

const leaf = fc.record({
  place: fc.constantFrom('top', 'top', 'flat', 'named', 'byHand'),
  isPicked: fc.boolean(),
  isEager: fc.nat(9).map((number) => number === 0),
  uses: fc.array(fc.record({ target: leafIndex, isDirect: fc.boolean(), isAtLoad: rarely }), {
    maxLength: 2,
  }),
  isAlone: fc.boolean(),
})

const ACTIONS = ['none', 'factory', 'original', 'automock', 'spy', 'reset', 'reset, then spy', 'doMock']

const tree = fc.record({
  leaves: fc.array(leaf, { minLength: LEAVES, maxLength: LEAVES }),
  ownCode: fc.constantFrom('none', 'inert', 'effect'),
  wanted: fc.uniqueArray(leafIndex, { minLength: 1, maxLength: 2 }),
  asNamespace: fc.boolean(),
  action: fc.constantFrom(...ACTIONS),
  actsOn: fc.constantFrom('barrel', 'between', 'leaf'),
})

const FOLDERS = { top: 'lib', flat: 'lib/inner', named: 'lib/named', byHand: 'lib/byHand' }

function filesOf({ leaves, ownCode, wanted, asNamespace, action, actsOn }, output) {
  const fileOf = (index) => `${FOLDERS[leaves[index].place]}/m${index}.js`
  const specifier = (from, to) => `./${path.relative(path.dirname(from), to)}`
  const namesOf = (index) => [`count${index}`, `bump${index}`, `tell${index}`]
  const throughBarrel = (index, name) => (leaves[index].place === 'named' ? `named.${name}` : name)

  function leafText({ uses, isAlone, isEager }, index) {
    const used = isAlone ? [] : uses.filter(({ target }) => target !== index)
    const lines = used.flatMap(({ target, isDirect, isAtLoad }, position) => {
      const [taken, member] = (isDirect ? `count${target}` : throughBarrel(target, `count${target}`)).split(
        '.',
      )
      const from = specifier(fileOf(index), isDirect ? fileOf(target) : 'lib/index.js')
      const value = member ? `used${position}.${member}` : `used${position}`
      return [
        `import { ${taken} as used${position} } from '${from}'`,
        isAtLoad
          ? `const early${position} = ${value}.toFixed(); const read${position} = () => early${position}`
          : `const read${position} = () => ${value}`,
      ]
    })
    return [
      ...lines,
      `globalThis.loaded.push(${index})`,
      isEager ? `globalThis.effects.push(${index})` : '',
      `export let count${index} = ${index * 10}`,
      `export const bump${index} = () => ++count${index}`,
      `export function tell${index}() { return [${index}, ${used.map((_, position) => `read${position}()`)}] }`,
    ].join('\n')
  }

  const indicesIn = (place) => leaves.flatMap((each, index) => (each.place === place ? index : []))
  function declare(index) {
    const { isPicked, isEager } = leaves[index]
    const attributes = isEager ? ' for eager' : ''
    return isPicked
      ? `mod m${index}${attributes}, pub use m${index}::{ ${namesOf(index).join(', ')} }`
      : `flat(pub) mod m${index}${attributes}`
  }
  const declarationsIn = (place) => ['flat(pub) mod filler', ...indicesIn(place).map(declare)]
  const own = {
    none: '',
    inert: 'export const own = () => filler',
    effect: "globalThis.effects.push('own'); export const own = () => filler",
  }[ownCode]
  const top = [...declarationsIn('top'), 'flat(pub) mod { inner, byHand }', 'pub mod named']

  const imports = asNamespace
    ? '* as lib'
    : `{ ${[...new Set(wanted.flatMap((index) => namesOf(index).map((name) => throughBarrel(index, name).split('.')[0])))]} }`
  const looks = wanted.flatMap((index) => {
    const [count, bump, tell] = namesOf(index).map(
      (name) => (asNamespace ? 'lib.' : '') + throughBarrel(index, name),
    )
    return [count, `${bump}()`, count, `${tell}()`].map((each) => `() => ${each}`)
  })

  const [first] = wanted
  const { place } = leaves[first]
  const between = place === 'top' ? 'lib/index.js' : `${FOLDERS[place]}/index.js`
  const target = `./${{ barrel: 'lib/index.js', between, leaf: fileOf(first) }[actsOn]}`
  const isInNamed = place === 'named' && actsOn === 'barrel'
  const standIn = isInNamed ? `named: { tell${first}: () => 'mock' }` : `tell${first}: () => 'mock'`
  const spy = `vi.spyOn(target${isInNamed ? '.named' : ''}, 'tell${first}').mockReturnValue('spy')`
  const again = "seen.push((await import('./subject.js')).look())"
  const [before = '', during = ''] = {
    none: [],
    factory: [`vi.mock('${target}', () => ({ ${standIn} }))`],
    original: [`vi.mock('${target}', async (original) => ({ ...(await original()), ${standIn} }))`],
    automock: [`vi.mock('${target}')`],
    spy: [`import * as target from '${target}'`, spy],
    reset: ['', `vi.resetModules(); ${again}`],
    'reset, then spy': [
      `import * as target from '${target}'`,
      `vi.resetModules(); ${again}; ${spy}; ${again}`,
    ],
    doMock: ['', `vi.resetModules(); vi.doMock('${target}', () => ({ ${standIn} })); ${again}`],
  }[action]

  const files = {
    ...Object.fromEntries(leaves.map((each, index) => [fileOf(index), leafText(each, index)])),
    'lib/index.js': barrel(top.join(', '), own),
    'lib/filler.js': 'export const filler = 1',
    'lib/inner/index.js': barrel(['flat(pub) mod more', ...indicesIn('flat').map(declare)].join(', ')),
    'lib/inner/more.js': 'export const more = 1',
    'lib/named/index.js': barrel(declarationsIn('named').join(', ')),
    'lib/named/filler.js': 'export const filler = 2',
    'lib/byHand/index.js': [
      'export {}',
      ...indicesIn('byHand').map((index) =>
        leaves[index].isPicked
          ? `export { ${namesOf(index)} } from './m${index}.js'`
          : `export * from './m${index}.js'`,
      ),
    ].join('\n'),
    'subject.js': `
      import ${imports} from './lib/index.js'
      const attempt = (look) => { try { return look() ?? 'nothing' } catch { return 'throws' } }
      export const look = () => [${looks}].map(attempt)`,
    'tree.test.js': `
      import fs from 'node:fs'
      import { test, vi } from 'vitest'
      import { look } from './subject.js'
      ${before}
      vi.hoisted(() => Object.assign(globalThis, { loaded: [], effects: [] }))
      test('writes down what it sees', async () => {
        const seen = [look()]
        ${during}
        seen.push(look())
        const record = { seen, effects: effects.sort(), loaded: loaded.length }
        fs.writeFileSync(\`\${process.env.RECORDS}/${output}.json\`, JSON.stringify(record))
      })`,
  }
  // A hand-written barrel cannot mark a module `eager`.
  for (const index of indicesIn('byHand'))
    files[fileOf(index)] = leafText({ ...leaves[index], isEager: false }, index)
  return files
}

/** By name, each with its files. */
function sampleTrees(numRuns, seed) {
  return fc.sample(tree, { numRuns, seed, unbiased: true }).map((each, index) => {
    const name = `tree${index}`
    const files = Object.entries(filesOf(each, name)).map(([file, text]) => [`${name}/${file}`, text])
    return { name, files: Object.fromEntries(files) }
  })
}

module.exports = { sampleTrees }
