// Preloaded into a command that is measured, to report what the process used.
const { writeSync } = require('node:fs')
const { isMainThread } = require('node:worker_threads')

// A worker thread preloads this file too, and the process's figures include it.
if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())))
