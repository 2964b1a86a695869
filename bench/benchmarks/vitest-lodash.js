module.exports = require('../projects/vite-runs').vitestBenchmark('lodash-es')
