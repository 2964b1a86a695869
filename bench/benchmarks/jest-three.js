module.exports = require('../projects/jest-runs').jestBenchmark('three', 'src/Three.Core.js')
