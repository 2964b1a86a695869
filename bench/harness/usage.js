// Preloaded into a command that is measured, to report what the process used.
const { writeSync } = require('node:fs')

process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())))
