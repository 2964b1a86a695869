const assert = require('node:assert/strict')
const { moddef } = require('../harness/command')

const SMALL = 1000
const LARGE = 10_000

function chainOf(count) {
  const links = Array.from({ length: count }, (_, index) => [
    `src/${index === 0 ? 'index' : `link${index}`}.js`,
    `import { value as next } from './link${index + 1}.js'\nexport const value = next + 1\n`,
  ])
  return { ...Object.fromEntries(links), [`src/link${count}.js`]: 'export const value = 0\n' }
}

const contender = (count) => ({
  files: () => chainOf(count),
  warmUp: () => require('../../dist/cli/commands/dependencies'),
  run: () => moddef('dependencies', '--acyclic', '--format', 'json'),
  async check(output) {
    assert.equal(JSON.parse(output).edges.filter(({ kind }) => kind === 'imports').length, count)
    await moddef('check')
    await moddef('orphans', '--deny')
  },
})

module.exports = {
  description: `the graph of a chain of ${LARGE} imports, against ${SMALL}`,
  rounds: 3,
  contenders: { large: contender(LARGE), small: contender(SMALL) },
  ratios: ['cpu', 'allocated', 'peak'].map((metric) => ({ of: 'large', to: 'small', metric, atMost: 12 })),
}
