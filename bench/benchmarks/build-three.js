const assert = require('node:assert/strict')
const { globSync } = require('tinyglobby')
const { adoptedOf, originalOf } = require('../projects/real')

function build(plugins) {
  const { transformFileSync } = require('@babel/core')
  const presets = [[require.resolve('@babel/preset-env'), { targets: 'defaults', modules: false }]]
  const options = { configFile: false, babelrc: false, envName: 'production', presets, plugins }
  return new Map(globSync('src/**/*.js').map((file) => [file, transformFileSync(file, options).code]))
}

function check(outputs) {
  assert.equal([...outputs.values()].filter((code) => !code.includes('moddef')).length, 757)
  assert.match(outputs.get('src/Three.Core.js'), /export \{ Vector3 \} from/)
}

const contender = (sources, plugins) => ({ files: () => sources('three'), run: () => build(plugins), check })
const MACROS = require.resolve('babel-plugin-macros')

module.exports = {
  description: 'a cold Babel build of three, adopted against the original',
  rounds: 9,
  contenders: {
    adopted: contender(adoptedOf, [MACROS]),
    original: contender(originalOf, [MACROS]),
    'original, no macros plugin': contender(originalOf, []),
  },
  ratios: [
    { of: 'adopted', to: 'original', metric: 'cpu', atMost: 1.05 },
    { of: 'adopted', to: 'original, no macros plugin', metric: 'cpu' },
  ],
}
