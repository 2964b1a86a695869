module.exports = require('../projects/graph-runs').graphBenchmark('three', {
  rounds: 9,
  fileCount: 757,
  entries: ['src/Three*.js'],
  innerFile: 'src/renderers/webgl/WebGLState.js',
})
