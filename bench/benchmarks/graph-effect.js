module.exports = require('../projects/graph-runs').graphBenchmark('effect', {
  rounds: 5,
  fileCount: 904,
  entries: ['src/**/index.ts'],
  innerFile: 'src/internal/core.ts',
})
