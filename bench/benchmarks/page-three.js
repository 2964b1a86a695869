module.exports = require('../projects/vite-runs').pageBenchmark('three', 'src/Three.Core.js')
