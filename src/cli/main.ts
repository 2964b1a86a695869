#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8'
import { runCommand } from './program'
import { EXIT } from './terminal'

// A command is over in about a second: too soon for inlining to earn back its compiling, and nobody minds a pause.
setFlagsFromString('--no-turbo-inlining --no-incremental-marking')

const { stdout, stderr, env, argv } = process

for (const stream of [stdout, stderr]) {
  stream.on('error', (cause: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early, which changes nothing about the result.
    if (cause.code === 'EPIPE') return
    if (stream === stdout) stderr.write(`error: cannot write the output: ${cause.message}\n`)
    process.exit(EXIT.wrongUse)
  })
}

void runCommand(argv.slice(2), { stdout, stderr, env, cwd: process.cwd() }).then((status) => {
  process.exitCode = status
})
