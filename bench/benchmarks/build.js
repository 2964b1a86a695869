const assert = require('node:assert/strict')
const { appFiles } = require('../projects/app')

const handWritten = appFiles('hand')
const sourceFiles = Object.keys(handWritten)

/** A cold build, as `babel src` does it: loading Babel and the macro is part of the time. */
function build(plugins) {
  const { transformFileSync } = require('@babel/core')
  const options = {
    configFile: false,
    babelrc: false,
    plugins: plugins.map((name) => require.resolve(name)),
    presets: [
      [require.resolve('@babel/preset-env'), { targets: 'defaults', modules: 'commonjs' }],
      [require.resolve('@babel/preset-react'), { runtime: 'automatic' }],
      require.resolve('@babel/preset-typescript'),
    ],
  }
  return new Map(sourceFiles.map((file) => [file, transformFileSync(file, options).code]))
}

function checkBarrels(output) {
  const specifiers = (code) => new Set(code.match(/(?<=['"])\.\/\w+/g))
  for (const file of sourceFiles) {
    assert.match(output.get(file), /exports/)
    assert.doesNotMatch(output.get(file), /moddef/)
    assert.deepEqual(specifiers(output.get(file)), specifiers(handWritten[file]))
  }
}

const contender = (style, plugins) => ({
  files: () => appFiles(style),
  run: () => build(plugins),
  check: checkBarrels,
})

module.exports = {
  description: `a cold Babel build of a React application of ${sourceFiles.length} TypeScript files`,
  rounds: 15,
  contenders: {
    macro: contender('macro', ['babel-plugin-macros']),
    'by hand': contender('hand', ['babel-plugin-macros']),
    'by hand, no macros plugin': contender('hand', []),
  },
  ratios: [
    { of: 'macro', to: 'by hand', metric: 'cpu', atMost: 1.05 },
    { of: 'macro', to: 'by hand, no macros plugin', metric: 'cpu' },
  ],
}
