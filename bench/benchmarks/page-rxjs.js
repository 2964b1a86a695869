module.exports = require('../projects/vite-runs').pageBenchmark('rxjs')
