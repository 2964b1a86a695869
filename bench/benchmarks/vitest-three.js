module.exports = require('../projects/vite-runs').vitestBenchmark('three', 'src/Three.Core.js')
