const assert = require('node:assert/strict')

const contender = (names) => ({
  files: () => ({}),
  run: () => names.map((name) => require(name)),
  check: (loaded) => assert.ok(loaded.every(Boolean)),
})

// @babel/core loads most of itself when it first compiles, so each contender does that too.
const withBabel = (...more) => {
  const { run, ...rest } = contender(['@babel/core', 'babel-plugin-macros', ...more])
  return { ...rest, run: () => [...run(), require('@babel/core').transformSync('1', { configFile: false })] }
}

module.exports = {
  description: 'loading the macro, on top of @babel/core and babel-plugin-macros',
  rounds: 15,
  contenders: { 'with the macro': withBabel('../..', '../../dist/hosts/babel/macro'), without: withBabel() },
  ratios: [{ of: 'with the macro', to: 'without', metric: 'wall', atMost: 1.1 }],
}
