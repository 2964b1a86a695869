const fs = require('node:fs')
const path = require('node:path')
const { compileFile, entryOf } = require('./compile')

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.json', '.native.js']
const ENDINGS = ['', ...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)]
const TO_COMMONJS = require.resolve('@babel/plugin-transform-modules-commonjs')
const DYNAMIC_IMPORT = require.resolve('@babel/plugin-transform-dynamic-import')
const REACT = [require.resolve('@babel/preset-react'), { pragma: 'h' }]
const TYPESCRIPT = require.resolve('@babel/preset-typescript')

function resolve(specifier, importer) {
  const base = path.resolve(path.dirname(importer), specifier)
  const isFile = (file) => fs.existsSync(file) && fs.statSync(file).isFile()
  const file = ENDINGS.map((ending) => base + ending).find(isFile)
  if (!file) throw new Error(`${importer} imports ${specifier}, which does not exist`)
  return fs.realpathSync(file)
}

/**
 * Compiles `entry` and all that it imports to CommonJS, and runs it. A JSX element evaluates to its type, and a
 * file that is no script to its name. `loaded` lists the other files in load order, relative to the entry.
 */
function runFile(entry, settings = {}) {
  const modules = new Map()
  const loaded = []
  const babel = {
    presets: [REACT, TYPESCRIPT],
    ...settings.babel,
    plugins: [...(settings.babel?.plugins ?? []), DYNAMIC_IMPORT, TO_COMMONJS],
  }

  function load(file) {
    if (modules.has(file)) return modules.get(file).exports
    const module = { exports: {} }
    modules.set(file, module)
    if (file !== entry) loaded.push(path.relative(path.dirname(entry), file).replaceAll(path.sep, '/'))
    if (file.endsWith('.json')) module.exports = JSON.parse(fs.readFileSync(file, 'utf8'))
    else if (!/\.[cm]?[jt]sx?$/.test(file)) module.exports = path.basename(file)
    else {
      const code = compileFile(file, { ...settings, babel }).code.replace(/^#!.*/, '')
      const requireHere = (specifier) => load(resolve(specifier, file))
      new Function('module', 'exports', 'require', 'h', code)(
        module,
        module.exports,
        requireHere,
        (type) => type,
      )
    }
    return module.exports
  }

  const exports = load(entry)
  return { exports, names: Object.keys(exports).sort(), result: exports.result, loaded }
}

/** Runs the first of `files`. Returns its `exports`, their sorted `names`, the export `result`, and `loaded`. */
const run = (files, settings) => runFile(entryOf(files), settings)

module.exports = { run, runFile }
