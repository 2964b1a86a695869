const { spawnSync } = require('node:child_process')

const SCRIPT = `const babel = require(${JSON.stringify(require.resolve('@babel/core'))})
const plugins = [${JSON.stringify(require.resolve('babel-plugin-macros'))}]
try {
  process.stdout.write(babel.transformFileSync(process.argv[1], { plugins }).code)
} catch (error) {
  process.stderr.write(error.name + ': ' + error.message)
  process.exitCode = 1
}`

/** Compiles one file with the built macro, in a process of its own. A signal that ends it stands as its `status`. */
function buildInProcess(cwd, file, { env = {} } = {}) {
  const options = { cwd, env, encoding: 'utf8', maxBuffer: Infinity }
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, ['-e', SCRIPT, file], options)
  return { status: status ?? signal, stdout, stderr }
}

module.exports = { buildInProcess }
