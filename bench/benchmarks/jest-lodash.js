module.exports = require('../projects/jest-runs').jestBenchmark('lodash-es')
