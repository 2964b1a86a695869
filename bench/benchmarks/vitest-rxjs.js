module.exports = require('../projects/vite-runs').vitestBenchmark('rxjs')
