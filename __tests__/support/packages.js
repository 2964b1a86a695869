const { execFileSync } = require('node:child_process')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const { compileFile } = require('./compile')
const { createProject, writeFiles } = require('./project')

const TO_COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')
const ES_PACKAGE = { 'package.json': '{ "name": "app", "type": "module" }' }

/** The files of an installed package, whose entry is `index.js`. */
function installed(name, files, fields = {}) {
  const all = { 'package.json': JSON.stringify({ name, exports: './index.js', ...fields }), ...files }
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`node_modules/${name}/${file}`, text]))
}

/** The package's own scripts among `files`, compiled. */
function compileAll(root, files, settings) {
  const scripts = Object.keys(files).filter(
    (file) => file.endsWith('.js') && !file.startsWith('node_modules/'),
  )
  return Object.fromEntries(scripts.map((file) => [file, compileFile(path.join(root, file), settings).code]))
}

/** A package that was written with the macro and published as `module` or `commonjs`. */
function published(name, files, type) {
  const root = createProject({ 'package.json': JSON.stringify({ name, type }), ...files })
  const plugins = type === 'commonjs' ? [TO_COMMONJS] : []
  return installed(name, compileAll(root, files, { babel: { plugins } }), { type })
}

/** Compiles `files` in an ES package and has Node itself load the first. Returns its `result`, through JSON. */
function runNatively(files, settings) {
  const root = createProject({ ...ES_PACKAGE, ...files })
  writeFiles(root, compileAll(root, files, settings))
  const entry = JSON.stringify(pathToFileURL(path.join(root, Object.keys(files)[0])))
  const script = `import(${entry}).then(({ result }) => process.stdout.write(JSON.stringify(result)))`
  return JSON.parse(execFileSync(process.execPath, ['--no-warnings', '-e', script], { encoding: 'utf8' }))
}

module.exports = { installed, published, runNatively }
