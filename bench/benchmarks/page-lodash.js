module.exports = require('../projects/vite-runs').pageBenchmark('lodash-es')
