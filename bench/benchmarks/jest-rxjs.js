module.exports = require('../projects/jest-runs').jestBenchmark('rxjs')
